//! An automaton as HOA has it: any branching, marks on its edges, and any acceptance condition.
//!
//! Its states and its acceptance sets are plain numbers, which are those of the file.

mod acceptance;
mod export;
mod import;
mod weak;
mod zielonka_tree;

use biodivine_lib_bdd::Bdd;

pub(crate) use acceptance::Acceptance;

use super::alphabet::{Guard, Letters, NO_LETTER};
use super::sccs::Sccs;
use crate::base::budget::{Budget, Meter};
use crate::base::collections::{Adjacency, Interner};
use crate::base::text::{Error, Span, named_options};

#[derive(Clone, Debug)]
pub(crate) struct WordAutomaton {
    pub name: Option<String>,
    /// Each with where it is declared.
    pub atoms: Vec<(String, Span)>,
    pub guards: Interner<Bdd>,
    /// The alternatives to start with. Each is a set of states that must all accept.
    pub starts: Vec<Vec<u32>>,
    pub transitions: Transitions,
    /// Empty, or one for each state.
    pub state_names: Vec<Option<String>>,
    pub acceptance: Acceptance,
    /// Whether a mark counts once it occurs, and not only if it recurs.
    pub has_occurrence_acceptance: bool,
    /// The atoms that a synthesis tool may set.
    pub controllable: Option<Vec<u32>>,
}

/// The transitions from each state.
type Transitions = Adjacency<u32, Transition>;

#[derive(Clone, Debug)]
pub(crate) struct Transition {
    pub guard: Guard,
    /// The states that must all accept the rest of the word, rising.
    pub targets: Vec<u32>,
    /// The acceptance sets that it is in, rising.
    pub marks: Vec<u32>,
}

/// Who has choices in an automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Branching {
    /// It has both nondeterministic and universal branching.
    Alternating,
    /// Some run must accept.
    Nondeterministic,
    /// Every run must accept.
    Universal,
    /// There is at most one run.
    Deterministic,
}

named_options!(
    Branching,
    "a kind of branching",
    Alternating => "alternating",
    Nondeterministic => "nondeterministic",
    Universal => "universal",
    Deterministic => "deterministic"
);

/// The size and the shape of an automaton on words. Nothing in it is taken from the file's hints.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AutomatonSummary {
    /// The number of states.
    pub states: u64,
    /// The number of edges.
    pub edges: u64,
    /// The names of the atoms.
    pub atoms: Vec<String>,
    /// The number of sets of edges that the condition can name.
    pub acceptance_sets: u64,
    /// The condition's name in HOA, or else its formula.
    pub acceptance: String,
    /// The narrowest kind that it is of.
    pub branching: Branching,
    /// Whether every state has an edge for every letter.
    pub complete: bool,
    /// Whether the edges within each component have the same marks.
    pub weak: bool,
    /// Whether it is weak, and its only cycles are self-loops.
    pub linear: bool,
}

impl Transition {
    /// Whether one of its targets is in the component of `source`.
    fn is_inner(&self, source: u32, sccs: &Sccs<u32>) -> bool {
        self.targets.iter().any(|&target| sccs.are_together(source, target))
    }
}

fn sccs_of(transitions: &Transitions, meter: &mut Meter) -> Result<Sccs<u32>, Error> {
    let mut graph = Adjacency::default();
    for row in transitions.rows() {
        graph.push_row(row.iter().flat_map(|transition| &transition.targets).copied());
    }
    Sccs::new(&graph, meter)
}

impl WordAutomaton {
    pub fn state_name(&self, state: u32) -> Option<&str> {
        self.state_names.get(state as usize)?.as_deref()
    }

    /// Whether the transitions from each state all have the same marks.
    pub fn has_marks_on_states(&self) -> bool {
        self.transitions.rows().all(|row| have_same_marks(row.iter()))
    }

    /// The transitions from the `members` of a component that have a target among those.
    fn inner_transitions(
        &self,
        members: &[u32],
        sccs: &Sccs<u32>,
    ) -> impl Iterator<Item = &Transition> {
        members.iter().flat_map(move |&state| {
            self.transitions[state]
                .iter()
                .filter(move |transition| transition.is_inner(state, sccs))
        })
    }

    fn has_universal_branching(&self) -> bool {
        self.starts.iter().any(|start| start.len() > 1)
            || self.transitions.items().iter().any(|transition| transition.targets.len() > 1)
    }

    pub fn summary(&self, budget: &Budget) -> Result<AutomatonSummary, Error> {
        let mut letters = Letters::new(self.atoms.len(), budget)?;
        letters.bdds = self.guards.clone();
        let mut complete = !self.starts.is_empty();
        let mut has_choices = self.starts.len() > 1;
        for row in self.transitions.rows() {
            let coverage = letters.coverage(row.iter().map(|transition| transition.guard))?;
            complete &= coverage.missing == NO_LETTER;
            has_choices |= coverage.has_overlap;
        }
        let branching = match (has_choices, self.has_universal_branching()) {
            (true, true) => Branching::Alternating,
            (true, false) => Branching::Nondeterministic,
            (false, true) => Branching::Universal,
            (false, false) => Branching::Deterministic,
        };
        let state_count = self.transitions.row_count();
        let sccs = sccs_of(&self.transitions, &mut letters.meter)?;
        let weak =
            sccs.iter().all(|(_, members)| have_same_marks(self.inner_transitions(members, &sccs)));
        let (name, formula) = self.acceptance.describe(budget)?;
        Ok(AutomatonSummary {
            states: state_count as u64,
            edges: self.transitions.items().len() as u64,
            atoms: self.atoms.iter().map(|(name, _)| name.clone()).collect(),
            acceptance_sets: self.acceptance.sets.into(),
            acceptance: name.unwrap_or(formula),
            branching,
            complete,
            weak,
            linear: weak && sccs.count() == state_count,
        })
    }
}

fn have_same_marks<'a>(mut transitions: impl Iterator<Item = &'a Transition>) -> bool {
    let Some(first) = transitions.next() else { return true };
    transitions.all(|other| other.marks == first.marks)
}
