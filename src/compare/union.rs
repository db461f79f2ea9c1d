//! The disjoint union of two models, with its coarsest bisimulation.

use super::observations::{Column, canonical_labels, column, split_classes};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, IdVec};
use crate::base::graph::Partition;
use crate::base::text::Error;
use crate::data::Literals;
use crate::model::{Edge, LabelId, Model, StateId};

/// A parameter that both models have.
pub(super) struct SharedParameter<'a> {
    pub name: &'a str,
    /// Its value in each state of the union.
    pub column: Column,
}

/// The states and labels of the left model come first, and those of the right one after them.
pub(super) struct Union<'a> {
    pub left: &'a Model,
    pub right: &'a Model,
    pub left_initial: StateId,
    pub right_initial: StateId,
    /// These edges have only canonical labels.
    pub outgoing: Adjacency<StateId, Edge>,
    pub labels: IdVec<LabelId, &'a str>,
    /// The values in the columns of `parameters`.
    pub values: Literals,
    pub parameters: Vec<SharedParameter<'a>>,
    pub partition: Partition<StateId>,
}

impl<'a> Union<'a> {
    pub fn new(left: &'a Model, right: &'a Model, meter: &mut Meter) -> Result<Self, Error> {
        let budget = meter.budget();
        let state_count = left.stored_states() + right.stored_states();
        budget.check_size(state_count as u64, "states")?;
        budget.check_size(left.transition_count() + right.transition_count(), "transitions")?;

        let labels: IdVec<LabelId, &str> = left.labels().chain(right.labels()).collect();
        let canonical = canonical_labels(labels.items().iter().copied(), meter)?;
        let (left_labels, right_labels) = canonical.items().split_at(left.labels().len());
        let mut outgoing = Adjacency::default();
        append_model(&mut outgoing, left, left_labels);
        append_model(&mut outgoing, right, right_labels);

        let mut values = Literals::default();
        let parameters = shared_parameters(left, right, &mut values);
        let mut classes = vec![0; state_count];
        for parameter in &parameters {
            split_classes(&mut classes, &parameter.column, meter)?;
        }
        let incoming = outgoing.reversed(budget.thread_count());
        let partition =
            Partition::coarsest(&incoming, |edge| edge.label.to_u32(), &classes, meter)?;

        Ok(Union {
            left,
            right,
            left_initial: left.initial,
            right_initial: StateId::new(left.stored_states() + right.initial.index()),
            outgoing,
            labels,
            values,
            parameters,
            partition,
        })
    }

    pub fn are_bisimilar(&self) -> bool {
        self.partition.block_of(self.left_initial) == self.partition.block_of(self.right_initial)
    }
}

/// Adds the states of `model` to the union. `labels` has the union's label for each of the model's.
fn append_model(outgoing: &mut Adjacency<StateId, Edge>, model: &Model, labels: &[LabelId]) {
    let offset = outgoing.row_count();
    for edges in model.outgoing.rows() {
        outgoing.push_row(edges.iter().map(|edge| Edge {
            label: labels[edge.label.index()],
            state: StateId::new(offset + edge.state.index()),
        }));
    }
}

fn shared_parameters<'a>(
    left: &'a Model,
    right: &Model,
    values: &mut Literals,
) -> Vec<SharedParameter<'a>> {
    let mut shared = Vec::new();
    for in_left in left.compared_parameters() {
        if let Some(in_right) = right.compared_parameter(&in_left.name) {
            let mut in_both = column(in_left, values);
            in_both.append(&mut column(in_right, values));
            shared.push(SharedParameter { name: &in_left.name, column: in_both });
        }
    }
    shared
}
