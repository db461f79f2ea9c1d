//! Satisfiability of the whole mu-calculus, on all models and on binary trees.
//!
//! The decision procedure is a parity game (`search`) on the `tableau` of the property, and takes
//! exponential time at worst. Two cheaper methods often answer first. Most satisfiable properties hold
//! in some tiny random model (`samples`). The Mediator's game refutes many unsatisfiable ones, and where
//! it does not, the conflicts that it finds between nodes prune the tableau.
//!
//! A question starts from a [`Setting`], which fixes the labels and the kind of structure.

mod labels;
mod patterns;
mod samples;
mod search;
mod setting;
mod shrink;
mod structure;
pub(super) mod tableau;
mod trees;

pub(crate) use samples::{Shape, sample};
pub(crate) use setting::{Domain, Setting};
pub(crate) use structure::Structure;
pub(crate) use trees::{on_trees, warnings_on_trees};

use crate::base::budget::{Meter, Metered};
use crate::base::collections::Adjacency;
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node};
use crate::logic::rewrite::simplify;
use crate::reason::mediator::{Mediation, Pair};
use search::Search;
use tableau::{Conflicts, Purpose, Tableau};

/// Whether to simplify, try tiny models and play the Mediator's game before the general procedure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shortcuts {
    Take,
    Skip,
}

// It is not known beforehand which method will answer, so each has a short turn before its long one.
// In its long turn, the search is limited by the budget alone.
const SHORT_SAMPLE_STATES: u32 = 64;
const SHORT_MEDIATOR_STEPS: u64 = 400_000;
const SHORT_SEARCH_STEPS: u64 = 400_000;
const LONG_SAMPLE_STATES: u32 = 2048;
const LONG_MEDIATOR_STEPS: u64 = 20_000_000;

impl Setting {
    /// A structure whose initial state satisfies `automaton`, if there is one.
    pub fn find_model(
        &self,
        automaton: &Automaton,
        shortcuts: Shortcuts,
        meter: &mut Meter,
    ) -> Result<Option<Structure>, Error> {
        match shortcuts {
            Shortcuts::Take => self.take_turns(automaton, meter),
            Shortcuts::Skip => self.search(automaton, None, meter),
        }
    }

    fn take_turns(
        &self,
        automaton: &Automaton,
        meter: &mut Meter,
    ) -> Result<Option<Structure>, Error> {
        // The first samples are so cheap that they come even before simplifying.
        if let Some(model) = self.sample(automaton, SHORT_SAMPLE_STATES, meter)? {
            return Ok(Some(model));
        }
        let automaton = &simplify(automaton, meter)?;
        let mut conflicts = meter.attempt_within_limits(SHORT_MEDIATOR_STEPS, |meter| {
            self.conflicts(automaton, meter)
        })?;
        let answer = meter.attempt(SHORT_SEARCH_STEPS, |meter| {
            self.search(automaton, conflicts.as_ref(), meter)
        })?;
        if let Some(answer) = answer {
            return Ok(answer);
        }

        if let Some(model) = self.sample(automaton, LONG_SAMPLE_STATES, meter)? {
            return Ok(Some(model));
        }
        if conflicts.is_none() {
            conflicts = meter.attempt_within_limits(LONG_MEDIATOR_STEPS, |meter| {
                self.conflicts(automaton, meter)
            })?;
        }
        self.search(automaton, conflicts.as_ref(), meter)
    }

    fn sample(
        &self,
        automaton: &Automaton,
        states: u32,
        meter: &mut Meter,
    ) -> Result<Option<Structure>, Error> {
        sample(automaton, self.shape(), states, &self.source, meter)
    }

    fn search(
        &self,
        automaton: &Automaton,
        conflicts: Option<&Conflicts>,
        meter: &mut Meter,
    ) -> Result<Option<Structure>, Error> {
        let initial = automaton.initial;
        if conflicts.is_some_and(|conflicts| conflicts[initial].contains(&initial)) {
            return Ok(None);
        }
        let tableau = Tableau::new(automaton, self, conflicts, Purpose::Deciding, meter)?;
        Search::new(tableau).run(meter)
    }

    /// The pairs of nodes that the Mediator reaches and wins when he tries to refute `automaton`.
    fn conflicts(&self, automaton: &Automaton, meter: &mut Meter) -> Result<Conflicts, Error> {
        let share_successor = |one: &Node, other: &Node| self.share_successor(one, other);
        let start = Pair::twice(automaton.initial);
        let mediation = Mediation::new(automaton, start, share_successor, meter)?;
        let won = mediation.won_pairs(meter)?;
        Ok(Adjacency::grouped(automaton.nodes.len(), || {
            won.iter().flat_map(|&Pair { first, second }| [(first, second), (second, first)])
        }))
    }

    /// Whether a state that satisfies two modalities has a successor that satisfies both bodies.
    fn share_successor(&self, one: &Node, other: &Node) -> bool {
        if self.is_on_trees() {
            return one.action() == other.action();
        }
        match (one, other) {
            (&Node::Diamond(some, _), &Node::Box(all, _))
            | (&Node::Box(all, _), &Node::Diamond(some, _)) => {
                self.labels.matched_by(some).is_subset(self.labels.matched_by(all))
            }
            _ => false,
        }
    }
}
