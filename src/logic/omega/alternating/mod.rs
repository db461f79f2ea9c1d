//! Alternating parity automata on words. Each state has a list of choices, and a choice is a guard
//! and a set of states that must all accept the rest of the word.
//!
//! Priorities are on the steps from a state to one of those. The highest that recurs on a path must
//! be even.

mod build;
mod choices;
mod ltl;
mod s1s;
mod weakness;

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

pub(super) use choices::{Choice, Demand, Strength};
pub(crate) use s1s::to_s1s;

use super::sccs::SccId;
use crate::base::collections::{Adjacency, Id, IdRange, IdVec};
use crate::logic::automaton::burden;

/// A state of an [`Alternating`] automaton.
pub(super) enum AltState {}

pub(super) type AltStateId = Id<AltState>;

/// The strength of a step that has passed no priority of its target's component.
const NO_PRIORITY: Strength = Strength::MIN;

pub(crate) struct Alternating {
    /// All of these must accept.
    pub(super) start: Vec<AltStateId>,
    /// The strength of a demand encodes the priority of its step, which matters within a component.
    /// A step into an eventuality has priority 1 just if it postpones that eventuality once more,
    /// whichever state takes the step.
    pub(super) choices: Adjacency<AltStateId, Choice<AltStateId>>,
    /// The components of the graph from which the automaton was made. Every cycle stays in one.
    pub(super) component: IdVec<AltStateId, SccId>,
    /// An eventuality, such as `F a`, is alone in its component, and every path must leave it.
    pub(super) is_eventuality: IdVec<AltStateId, bool>,
    /// For each state, the other states whose choices are part of each of its own.
    pub(super) implied: Adjacency<AltStateId>,
}

/// A step that stays in its component.
#[derive(Clone, Copy)]
struct InnerStep {
    source: AltStateId,
    target: AltStateId,
    priority: u32,
}

impl<K> Demand<K> {
    /// A step with this priority. A high odd one is the strongest demand, and a high even one the weakest.
    pub(super) fn with_priority(key: K, priority: u32) -> Self {
        Demand { key, strength: burden(priority) }
    }

    /// The priority of a step, which is 0 if it has passed none.
    pub(super) fn priority(&self) -> u32 {
        if self.strength == NO_PRIORITY { 0 } else { self.strength.unsigned_abs() }
    }
}

impl Choice<AltStateId> {
    /// The states that must all accept the rest of the word, rising.
    pub(super) fn targets(&self) -> impl Iterator<Item = AltStateId> {
        self.demands.iter().map(|demand| demand.key)
    }

    fn has_target(&self, state: AltStateId) -> bool {
        self.targets().any(|target| target == state)
    }
}

impl Alternating {
    pub(super) fn state_count(&self) -> usize {
        self.choices.row_count()
    }

    pub(super) fn states(&self) -> IdRange<AltStateId> {
        self.choices.row_ids()
    }

    pub(super) fn in_same_component(&self, one: AltStateId, other: AltStateId) -> bool {
        self.component[one] == self.component[other]
    }

    fn inner_steps(&self) -> impl Iterator<Item = InnerStep> {
        let steps = self.choices.entries().flat_map(|(source, choice)| {
            choice.demands.iter().map(move |demand| InnerStep {
                source,
                target: demand.key,
                priority: demand.priority(),
            })
        });
        steps.filter(|step| self.in_same_component(step.source, step.target))
    }

    /// The priorities of the steps inside each component that has such a step.
    pub(super) fn priorities(&self) -> FxHashMap<SccId, BTreeSet<u32>> {
        let mut priorities = FxHashMap::<SccId, BTreeSet<u32>>::default();
        for step in self.inner_steps() {
            priorities.entry(self.component[step.source]).or_default().insert(step.priority);
        }
        priorities
    }

    fn successors(&self) -> Adjacency<AltStateId> {
        let mut graph = Adjacency::default();
        for choices in self.choices.rows() {
            graph.push_row(choices.iter().flat_map(Choice::targets));
        }
        graph
    }

    /// Whether it has no universal branching, so that a run is one path.
    pub(super) fn is_existential(&self) -> bool {
        self.start.len() <= 1 && self.choices.items().iter().all(|choice| choice.demands.len() <= 1)
    }
}
