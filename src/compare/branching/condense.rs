//! Contracts the cycles of internal steps, whose states are all branching bisimilar. Linear, but for the
//! sorting of each row.

use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, IdVec};
use crate::base::graph::{Components, Graph, all_components, find_from};
use crate::base::text::Error;
use crate::model::{Edge, LabelId, StateId};

/// Whether an endless run of internal steps counts as behaviour.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::compare) enum Divergence {
    Ignored,
    Preserved,
}

/// A graph without cycles of internal steps. Such a step always leads to a lower state.
pub(in crate::compare) struct Condensed {
    /// Rows are sorted and have no repeats. Labels are [`Self::TAU`], [`Self::DIVERGES`], or visible.
    pub outgoing: Adjacency<StateId, Edge>,
    /// For each state of the original graph, the one that stands for it.
    pub state_of: IdVec<StateId, StateId>,
}

impl Condensed {
    pub const TAU: LabelId = LabelId::new(0);
    /// The label of a loop that stands for a cycle of internal steps.
    pub const DIVERGES: LabelId = LabelId::new(1);
    const FIRST_VISIBLE: usize = 2;

    /// `canonical` has for each label the one that stands for it, and `tau` is the internal one of those.
    pub fn new(
        outgoing: &Adjacency<StateId, Edge>,
        canonical: &IdVec<LabelId, LabelId>,
        tau: Option<LabelId>,
        divergence: Divergence,
        meter: &mut Meter,
    ) -> Result<Condensed, Error> {
        let mut new_labels = IdVec::<LabelId, LabelId>::default();
        for &label in canonical.items() {
            let visible = LabelId::new(Self::FIRST_VISIBLE + label.index());
            new_labels.add(if Some(label) == tau { Self::TAU } else { visible });
        }
        let is_internal = |label| new_labels[label] == Self::TAU;
        let components = internal_components(outgoing, &is_internal, meter)?;
        let component_of = components.row_of_each().into_items();
        let state_of: IdVec<StateId, StateId> =
            component_of.into_iter().map(StateId::from_u32).collect();

        let mut condensed = Adjacency::default();
        condensed.reserve(components.row_count(), outgoing.items().len());
        let mut row = Vec::new();
        for (component, members) in components.iter() {
            let mut has_cycle = false;
            for edge in members.iter().flat_map(|&member| &outgoing[member]) {
                let edge = Edge { label: new_labels[edge.label], state: state_of[edge.state] };
                if edge.label != Self::TAU || edge.state.to_u32() != component {
                    row.push(edge);
                } else {
                    has_cycle = true;
                }
            }
            if has_cycle && divergence == Divergence::Preserved {
                row.push(Edge { label: Self::DIVERGES, state: StateId::from_u32(component) });
            }
            meter.spend(1 + row.len())?;
            row.sort_unstable_by_key(|edge| (edge.label, edge.state));
            row.dedup();
            condensed.push_row(row.drain(..));
        }
        Ok(Condensed { outgoing: condensed, state_of })
    }

    /// The canonical label that one of its own stands for. `None` for an internal one.
    pub fn visible_label(label: LabelId) -> Option<LabelId> {
        label.index().checked_sub(Self::FIRST_VISIBLE).map(LabelId::new)
    }

    /// The targets of a state's internal steps.
    #[inline]
    pub fn internal_successors(&self, state: StateId) -> impl Iterator<Item = StateId> {
        self.outgoing[state]
            .iter()
            .take_while(|edge| edge.label == Self::TAU)
            .map(|edge| edge.state)
    }
}

/// The strongly connected components of the internal steps, each after those that it reaches.
pub(in crate::compare) fn internal_components(
    outgoing: &Adjacency<StateId, Edge>,
    is_internal: &impl Fn(LabelId) -> bool,
    meter: &mut Meter,
) -> Result<Components<StateId>, Error> {
    all_components(&InternalSteps { outgoing, is_internal }, meter)
}

struct InternalSteps<'a, F> {
    outgoing: &'a Adjacency<StateId, Edge>,
    is_internal: &'a F,
}

impl<F: Fn(LabelId) -> bool> Graph for InternalSteps<'_, F> {
    type Vertex = StateId;
    type Cursor = u32;

    fn vertex_bound(&self) -> usize {
        self.outgoing.row_count()
    }

    #[inline]
    fn find_successor(
        &self,
        state: StateId,
        cursor: &mut u32,
        mut wanted: impl FnMut(StateId) -> bool,
    ) -> Option<StateId> {
        let is_wanted = |edge: Edge| (self.is_internal)(edge.label) && wanted(edge.state);
        find_from(&self.outgoing[state], |&edge| edge, cursor, is_wanted).map(|edge| edge.state)
    }
}
