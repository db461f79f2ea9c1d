//! Weak bisimulation, as strong bisimulation of the *saturated* model, which has a step wherever the model
//! has one with any internal steps around it. That can be quadratic, so callers saturate only a quotient
//! under branching bisimulation.

use super::quotient::{Classes, coarsest_bisimulation, quotient};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, IdVec};
use crate::base::graph::Partition;
use crate::base::text::Error;
use crate::model::{Edge, LabelId, Model, StateId};

/// The model's labels are canonical. Every state of the result has an internal step to itself.
pub(super) fn saturate(model: &Model, meter: &mut Meter) -> Result<Model, Error> {
    let mut labels = model.labels.clone();
    let tau = labels.add("tau");
    let mut closure = Closure::new(model, Some(tau));
    let mut outgoing = Adjacency::default();
    let mut visible = Vec::new();
    for state in model.outgoing.row_ids() {
        visible.clear();
        for &source in closure.of([state], meter)? {
            outgoing.push_item(Edge { label: tau, state: source });
            visible.extend(model.outgoing[source].iter().filter(|edge| edge.label != tau));
        }
        visible.sort_unstable_by_key(|edge: &Edge| edge.label);
        for run in visible.chunk_by(|one, other| one.label == other.label) {
            for &target in closure.of(run.iter().map(|edge| edge.state), meter)? {
                outgoing.push_item(Edge { label: run[0].label, state: target });
            }
            meter.budget().check_size(outgoing.items().len() as u64, "weak steps")?;
        }
        outgoing.push_row([]);
        meter.budget().check_size(outgoing.items().len() as u64, "weak steps")?;
    }
    Ok(Model::from_parts(model.name.clone(), outgoing, labels, Vec::new()))
}

/// The quotient of a model that is minimal under branching bisimulation.
pub(super) fn minimize(model: &Model, meter: &mut Meter) -> Result<Model, Error> {
    let saturated = saturate(model, meter)?;
    let labels: IdVec<LabelId, LabelId> = (0..saturated.labels().len()).map(LabelId::new).collect();
    let partition = coarsest_bisimulation(&saturated, &labels, &[], meter)?;
    quotient(model, &WeakClasses { model, partition }, model.initial, meter)
}

struct WeakClasses<'m> {
    model: &'m Model,
    partition: Partition<StateId>,
}

impl Classes for WeakClasses<'_> {
    fn partition(&self) -> &Partition<StateId> {
        &self.partition
    }

    fn steps(&self, member: StateId, steps: &mut Vec<Edge>) {
        let class = self.partition.block_of(member);
        let tau = self.model.labels.find("tau");
        let is_inert =
            |edge: &&Edge| Some(edge.label) == tau && self.partition.block_of(edge.state) == class;
        for &state in self.partition.members(class) {
            steps.extend(self.model.outgoing[state].iter().filter(|edge| !is_inert(edge)));
        }
    }
}

/// Finds the states that internal steps lead to.
pub(super) struct Closure<'m> {
    model: &'m Model,
    tau: Option<LabelId>,
    states: Vec<StateId>,
    is_reached: IdVec<StateId, bool>,
}

impl<'m> Closure<'m> {
    /// Without a label for `tau`, no step is internal.
    pub fn new(model: &'m Model, tau: Option<LabelId>) -> Self {
        Closure {
            model,
            tau,
            states: Vec::new(),
            is_reached: IdVec::filled(false, model.stored_states()),
        }
    }

    /// Each state once, with the `starts` among them.
    pub fn of(
        &mut self,
        starts: impl IntoIterator<Item = StateId>,
        meter: &mut Meter,
    ) -> Result<&[StateId], Error> {
        for state in self.states.drain(..) {
            self.is_reached[state] = false;
        }
        for state in starts {
            self.reach(state);
        }
        let mut next = 0;
        while let Some(&state) = self.states.get(next) {
            next += 1;
            let edges = &self.model.outgoing[state];
            meter.spend(1 + edges.len())?;
            for edge in edges {
                if Some(edge.label) == self.tau {
                    self.reach(edge.state);
                }
            }
        }
        Ok(&self.states)
    }

    fn reach(&mut self, state: StateId) {
        if !self.is_reached[state] {
            self.is_reached[state] = true;
            self.states.push(state);
        }
    }
}
