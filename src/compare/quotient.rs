//! The quotient of a model's reachable states under strong bisimulation.

use super::observations::{canonical_labels, column, split_classes};
use crate::base::budget::{Budget, Meter};
use crate::base::collections::{Adjacency, DenseReachable, IdVec};
use crate::base::graph::{BlockId, Partition};
use crate::base::text::Error;
use crate::data::Literals;
use crate::model::{Edge, LabelId, Labels, Model, Parameter, StateId};

impl Model {
    /// The smallest bisimilar model: one state for each class of reachable states, numbered as a
    /// search from the initial one finds them. States whose parameters differ stay apart, so see
    /// [`Self::without_parameters`].
    pub fn minimized(&self, budget: &Budget) -> Result<Model, Error> {
        let meter = &mut Meter::new(budget);
        let canonical = canonical_labels(self.labels(), meter)?;
        let partition = coarsest_bisimulation(self, &canonical, meter)?;
        Quotient::new(self, &partition, canonical).build(meter)
    }
}

fn coarsest_bisimulation(
    model: &Model,
    canonical: &IdVec<LabelId, LabelId>,
    meter: &mut Meter,
) -> Result<Partition<StateId>, Error> {
    let mut values = Literals::default();
    let mut classes = vec![0; model.stored_states()];
    for parameter in &model.parameters {
        split_classes(&mut classes, &column(parameter, &mut values), meter)?;
    }
    // `Model::incoming` would keep these edges in memory for as long as the model.
    let incoming = model.outgoing.reversed(meter.budget().thread_count());
    Partition::coarsest(&incoming, |edge| canonical[edge.label].to_u32(), &classes, meter)
}

/// A quotient under construction. Its states are the reachable blocks of the partition.
struct Quotient<'a> {
    model: &'a Model,
    partition: &'a Partition<StateId>,
    canonical: IdVec<LabelId, LabelId>,
    blocks: DenseReachable<BlockId, StateId>,
    /// For each state of the quotient, the state of the model at which its block was first reached.
    representatives: IdVec<StateId, StateId>,
    labels: Labels,
    /// The quotient's label for each canonical label of the model, once it has one.
    new_labels: IdVec<LabelId, Option<LabelId>>,
}

impl<'a> Quotient<'a> {
    fn new(
        model: &'a Model,
        partition: &'a Partition<StateId>,
        canonical: IdVec<LabelId, LabelId>,
    ) -> Self {
        Self {
            model,
            partition,
            new_labels: IdVec::filled(None, canonical.len()),
            canonical,
            blocks: DenseReachable::below(partition.block_count()),
            representatives: IdVec::default(),
            labels: Labels::default(),
        }
    }

    fn build(mut self, meter: &mut Meter) -> Result<Model, Error> {
        let model = self.model;
        let mut outgoing = Adjacency::default();
        let mut row = Vec::new();
        self.state_for(model.initial);
        while let Some((state, _)) = self.blocks.next_to_expand() {
            for edge in &model.outgoing[self.representatives[state]] {
                let target = self.state_for(edge.state);
                row.push(Edge { label: self.label_for(edge.label), state: target });
            }
            meter.spend(row.len() + 1)?;
            row.sort_unstable_by_key(|edge| (edge.state, edge.label));
            row.dedup();
            outgoing.push_row(row.drain(..));
        }
        let parameters = model.parameters.iter().map(|own| self.parameter_for(own)).collect();
        Ok(Model::from_parts(model.name.clone(), outgoing, self.labels, parameters))
    }

    /// The quotient's state for a state of the model.
    fn state_for(&mut self, original: StateId) -> StateId {
        let state = self.blocks.number(self.partition.block_of(original));
        let is_new = state.index() == self.representatives.len();
        if is_new {
            self.representatives.add(original);
        }
        state
    }

    /// The quotient's label for a label of the model.
    fn label_for(&mut self, original: LabelId) -> LabelId {
        let canonical = self.canonical[original];
        let add = || self.labels.add(self.model.labels.text(canonical));
        *self.new_labels[canonical].get_or_insert_with(add)
    }

    /// The quotient's parameter for a parameter of the model.
    fn parameter_for(&self, original: &Parameter) -> Parameter {
        let representatives = self.representatives.items().iter();
        Parameter {
            name: original.name.clone(),
            sort: original.sort.clone(),
            domain: original.domain.clone(),
            values: representatives.map(|state| original.values[state.index()]).collect(),
        }
    }
}
