//! Saturated sets: the results of expanding a set of nodes within one state of a model.

use super::Purpose;
use crate::logic::automaton::{NodeId, burden};

/// The worst path from one node to another, where both are in the same tracked component.
///
/// The order of the fields makes a sorted list group its traces by their targets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Trace {
    pub target: NodeId,
    pub source: NodeId,
    /// The highest priority on the path.
    pub priority: u32,
}

impl Trace {
    /// Whether the sorted `traces` have one between the same nodes that is at least as bad for Even.
    pub(super) fn is_dominated_in(self, traces: &[Trace]) -> bool {
        let ends = |trace: &Trace| (trace.target, trace.source);
        traces
            .binary_search_by_key(&ends(&self), ends)
            .is_ok_and(|index| burden(traces[index].priority) >= burden(self.priority))
    }
}

/// What is left of a set of nodes once an operand has been chosen in every disjunction. Each list
/// is sorted.
pub(crate) struct SaturatedSet {
    /// To find a model, only the positive literals are kept.
    pub literals: Box<[NodeId]>,
    pub modals: Box<[NodeId]>,
    /// The paths from the nodes of the expanded set to the modalities.
    pub traces: Box<[Trace]>,
}

impl SaturatedSet {
    /// Whether this set demands no more than `other`, which is then redundant.
    pub(super) fn subsumes(&self, other: &SaturatedSet, purpose: Purpose) -> bool {
        is_subset(&self.modals, &other.modals)
            && (!purpose.keeps_all_models() || is_subset(&self.literals, &other.literals))
            && self.traces.iter().all(|trace| trace.is_dominated_in(&other.traces))
    }

    pub(super) fn traces_to(&self, modal: NodeId) -> impl Iterator<Item = &Trace> {
        let first = self.traces.partition_point(|trace| trace.target < modal);
        self.traces[first..].iter().take_while(move |trace| trace.target == modal)
    }

    /// An estimate of the memory that it takes.
    pub(super) fn memory_words(&self) -> usize {
        20 + (self.literals.len() + self.modals.len()) / 2 + 2 * self.traces.len()
    }
}

/// Both lists are sorted.
pub(crate) fn is_subset(part: &[NodeId], whole: &[NodeId]) -> bool {
    part.len() <= whole.len() && part.iter().all(|node| whole.binary_search(node).is_ok())
}
