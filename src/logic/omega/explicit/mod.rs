//! An automaton as HOA has it: any branching, marks on its edges, and any acceptance condition.

pub(crate) mod acceptance;
pub(crate) mod export;
pub(crate) mod import;
pub(crate) mod weak;

use biodivine_lib_bdd::Bdd;

use crate::base::budget::Budget;
use crate::base::collections::{Adjacency, Interner};
use crate::base::text::{Error, Span, named_options};
use crate::logic::omega::alphabet::letters::{Guard, Letters, NONE};
use crate::logic::omega::explicit::acceptance::Acceptance;
use crate::logic::omega::table::components;

#[derive(Clone, Debug)]
pub(crate) struct WordAutomaton {
    pub name: Option<String>,
    /// Each with where it is declared.
    pub atoms: Vec<(String, Span)>,
    pub guards: Interner<Bdd>,
    /// Alternatives, each a conjunction.
    pub starts: Vec<Vec<u32>>,
    pub transitions: Adjacency<u32, Transition>,
    /// Empty, or one for each state.
    pub state_names: Vec<Option<String>>,
    pub acceptance: Acceptance,
    /// Whether a mark counts once it occurs, and not only if it recurs.
    pub goes_by_occurrence: bool,
    /// The atoms that a synthesis tool may set.
    pub controllable: Option<Vec<u32>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Transition {
    pub guard: Guard,
    /// All must accept. Both lists are sorted.
    pub targets: Vec<u32>,
    pub marks: Vec<u32>,
}

/// Who has choices in an automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Branching {
    /// Both of the next two.
    Alternating,
    /// Some run must accept.
    Nondeterministic,
    /// Every run must accept.
    Universal,
    /// There is at most one run.
    Deterministic,
}

named_options!(Branching, "a kind of branching", Alternating => "alternating", Nondeterministic => "nondeterministic", Universal => "universal", Deterministic => "deterministic");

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
    /// Whether it is weak, and its only cycles are loops.
    pub linear: bool,
}

impl WordAutomaton {
    pub(crate) fn successors(&self) -> Adjacency {
        let mut graph = Adjacency::default();
        self.transitions
            .rows()
            .for_each(|row| graph.push_row(row.iter().flat_map(|edge| &edge.targets).copied()));
        graph
    }

    pub fn state_name(&self, state: u32) -> Option<&str> {
        self.state_names.get(state as usize)?.as_deref()
    }

    pub fn has_marks_on_states(&self) -> bool {
        self.transitions.rows().all(|row| row.iter().all(|edge| edge.marks == row[0].marks))
    }

    pub fn summary(&self, budget: &Budget) -> Result<AutomatonSummary, Error> {
        let letters = &mut Letters::new(self.atoms.len(), budget)?;
        letters.bdds = self.guards.clone();
        let (mut complete, mut has_choices) = (!self.starts.is_empty(), self.starts.len() > 1);
        for row in self.transitions.rows() {
            let (gap, overlap) = letters.gaps(row.iter().map(|edge| edge.guard))?;
            (complete, has_choices) = (complete && gap == NONE, has_choices || overlap);
        }
        let mut sets =
            self.starts.iter().chain(self.transitions.items().iter().map(|edge| &edge.targets));
        let branching = match (has_choices, sets.any(|states| states.len() > 1)) {
            (true, true) => Branching::Alternating,
            (true, false) => Branching::Nondeterministic,
            (false, true) => Branching::Universal,
            (false, false) => Branching::Deterministic,
        };
        let (rows, component) = components(&self.successors(), letters)?;
        let weak = rows.rows().zip(0..).all(|(members, number)| {
            let edges = members.iter().flat_map(|&state| &self.transitions[state]);
            let mut inner = edges.filter(|edge| {
                edge.targets.iter().any(|&target| component[target as usize] == number)
            });
            inner.next().is_none_or(|first| inner.all(|edge| edge.marks == first.marks))
        });
        let (name, formula) = self.acceptance.describe(budget)?;
        Ok(AutomatonSummary {
            states: self.transitions.row_count() as u64,
            edges: self.transitions.items().len() as u64,
            atoms: self.atoms.iter().map(|(name, _)| name.clone()).collect(),
            acceptance_sets: self.acceptance.sets.into(),
            acceptance: name.unwrap_or(formula),
            branching,
            complete,
            weak,
            linear: weak && rows.row_count() == component.len(),
        })
    }
}
