//! What a tableau is made of: sets of nodes, the ways to satisfy one in a state, and the steps to successors.

use crate::base::collections::Id;
use crate::logic::automaton::{NodeId, burden};

/// Nodes, rising.
pub(super) type Set = Box<[NodeId]>;

/// The worst path between two nodes of a watched component.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Trace {
    pub target: NodeId,
    pub source: NodeId,
    pub priority: u32,
}

/// Whether `traces`, which are sorted, have this one or a worse one.
pub(super) fn covers(traces: &[Trace], trace: Trace) -> bool {
    let found =
        traces.binary_search_by_key(&(trace.target, trace.source), |own| (own.target, own.source));
    found.is_ok_and(|index| burden(traces[index].priority) >= burden(trace.priority))
}

/// Each list is sorted.
pub(super) struct Move {
    pub literals: Box<[NodeId]>,
    pub modals: Box<[NodeId]>,
    /// From the set's nodes to the modalities.
    pub traces: Box<[Trace]>,
}

impl Move {
    /// Whether it asks for no more than `other`. Literals count only `with_literals`.
    pub fn outdoes(&self, other: &Move, with_literals: bool) -> bool {
        let is_subset = |own: &[NodeId], theirs: &[NodeId]| {
            own.len() <= theirs.len() && own.iter().all(|node| theirs.binary_search(node).is_ok())
        };
        is_subset(&self.modals, &other.modals)
            && (!with_literals || is_subset(&self.literals, &other.literals))
            && self.traces.iter().all(|&trace| covers(&other.traces, trace))
    }
}

/// One successor: its label's class, its nodes, and the paths to them, sorted.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Step {
    pub label: u32,
    pub target: Id<Set>,
    pub traces: Box<[Trace]>,
}
