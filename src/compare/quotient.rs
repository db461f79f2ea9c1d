//! The quotient of a model's reachable states, under strong bisimulation or any other classes.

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
    /// [`Self::without_parameters`]. Those of an `.lts` file are left out.
    pub fn minimized(&self, budget: &Budget) -> Result<Model, Error> {
        minimize(self, self.compared_parameters(), &mut Meter::new(budget))
    }
}

/// The quotient under strong bisimulation that keeps these of the model's `parameters`.
pub(super) fn minimize(
    model: &Model,
    parameters: &[Parameter],
    meter: &mut Meter,
) -> Result<Model, Error> {
    let canonical = canonical_labels(model.labels(), meter)?;
    let partition = coarsest_bisimulation(model, &canonical, parameters, meter)?;
    let classes = StrongClasses { model, canonical, partition };
    Quotient::new(model, &classes).build(model.initial, parameters, meter)
}

/// The classes of an equivalence, with their transitions.
pub(super) trait Classes {
    fn partition(&self) -> &Partition<StateId>;

    /// Adds the transitions of a state's class, with the model's canonical labels. They may repeat.
    fn steps(&self, member: StateId, steps: &mut Vec<Edge>);
}

struct StrongClasses<'m> {
    model: &'m Model,
    canonical: IdVec<LabelId, LabelId>,
    partition: Partition<StateId>,
}

impl Classes for StrongClasses<'_> {
    fn partition(&self) -> &Partition<StateId> {
        &self.partition
    }

    fn steps(&self, member: StateId, steps: &mut Vec<Edge>) {
        for &edge in &self.model.outgoing[member] {
            steps.push(Edge { label: self.canonical[edge.label], ..edge });
        }
    }
}

/// A model with one state for each class that is reachable from that of `initial`, and no parameters.
pub(super) fn quotient(
    model: &Model,
    classes: &impl Classes,
    initial: StateId,
    meter: &mut Meter,
) -> Result<Model, Error> {
    Quotient::new(model, classes).build(initial, &[], meter)
}

pub(super) fn coarsest_bisimulation(
    model: &Model,
    canonical: &IdVec<LabelId, LabelId>,
    parameters: &[Parameter],
    meter: &mut Meter,
) -> Result<Partition<StateId>, Error> {
    let mut values = Literals::default();
    let mut classes = vec![0; model.stored_states()];
    for parameter in parameters {
        split_classes(&mut classes, &column(parameter, &mut values), meter)?;
    }
    // `Model::incoming` would keep these edges in memory for as long as the model.
    let incoming = model.outgoing.reversed(meter.budget().thread_count());
    Partition::coarsest(&incoming, |edge| canonical[edge.label].to_u32(), &classes, meter)
}

/// A quotient under construction. Its states are the reachable blocks of the partition.
struct Quotient<'a, C> {
    model: &'a Model,
    classes: &'a C,
    blocks: DenseReachable<BlockId, StateId>,
    /// For each state of the quotient, the state of the model at which its block was first reached.
    representatives: IdVec<StateId, StateId>,
    labels: Labels,
    /// The quotient's label for each canonical label of the model, once it has one.
    new_labels: IdVec<LabelId, Option<LabelId>>,
}

impl<'a, C: Classes> Quotient<'a, C> {
    fn new(model: &'a Model, classes: &'a C) -> Self {
        Self {
            model,
            classes,
            new_labels: IdVec::filled(None, model.labels().len()),
            blocks: DenseReachable::below(classes.partition().block_count()),
            representatives: IdVec::default(),
            labels: Labels::default(),
        }
    }

    fn build(
        mut self,
        initial: StateId,
        parameters: &[Parameter],
        meter: &mut Meter,
    ) -> Result<Model, Error> {
        let model = self.model;
        let mut outgoing = Adjacency::default();
        let mut row = Vec::new();
        self.state_for(initial);
        while let Some((state, _)) = self.blocks.next_to_expand() {
            self.classes.steps(self.representatives[state], &mut row);
            for edge in &mut row {
                *edge =
                    Edge { state: self.state_for(edge.state), label: self.label_for(edge.label) };
            }
            meter.spend(row.len() + 1)?;
            row.sort_unstable_by_key(|edge| (edge.state, edge.label));
            row.dedup();
            outgoing.push_row(row.drain(..));
        }
        let parameters = parameters.iter().map(|own| self.parameter_for(own)).collect();
        Ok(Model::from_parts(model.name.clone(), outgoing, self.labels, parameters))
    }

    /// The quotient's state for a state of the model.
    fn state_for(&mut self, original: StateId) -> StateId {
        let state = self.blocks.number(self.classes.partition().block_of(original));
        let is_new = state.index() == self.representatives.len();
        if is_new {
            self.representatives.add(original);
        }
        state
    }

    /// The quotient's label for a canonical label of the model.
    fn label_for(&mut self, canonical: LabelId) -> LabelId {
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
