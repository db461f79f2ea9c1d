//! Satisfiability of the whole mu-calculus, on all models and on binary trees.
//!
//! The decision is a parity game (`search`), in which Even picks a way to satisfy a set of nodes in one
//! state (`chooser`), Odd picks a successor (`steps`), and a deterministic `watch` looks for a path that
//! unfolds a least fixpoint for ever. It is exponential at worst. Tiny models (`samples`) and the
//! Mediator's game often answer first. The same moves give the `disjunctive` form, and that separators.

#[path = "tableau/expansion/mod.rs"]
mod chooser;
#[path = "../separate/covers.rs"]
mod covers;
#[path = "../separate/disjunctive/mod.rs"]
mod disjunctive;
mod labels;
#[path = "tableau/saturated.rs"]
mod moves;
mod patterns;
mod samples;
mod search;
#[path = "../separate/game.rs"]
mod separate;
mod setting;
#[path = "tableau/steps.rs"]
mod steps;
mod structure;
mod tableau;
#[path = "tableau/traces.rs"]
mod watch;

pub(crate) use samples::{Shape, sample};
pub(crate) use setting::{Setting, on_trees, strangers_to_trees};
pub(crate) use structure::Structure;

use crate::base::budget::{Meter, Metered};
use crate::base::collections::Adjacency;
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId};
use crate::logic::rewrite::simplify;
use crate::reason::mediator::Mediation;
use search::Search;
use tableau::{Purpose, Tableau};

/// Each method first gets a short turn, and then a long one: states of samples, and steps of the games.
const TURNS: [(u32, u64, u64); 2] = [(64, 400_000, 400_000), (2048, 20_000_000, u64::MAX)];

impl Setting {
    /// A structure whose first state satisfies `automaton`, if there is one.
    pub fn satisfy(
        &self,
        automaton: &Automaton,
        takes_shortcuts: bool,
        meter: &mut Meter,
    ) -> Result<Option<Structure>, Error> {
        if !takes_shortcuts {
            return self.search(automaton, None, meter);
        }
        let (mut simple, mut conflicts) = (None, None);
        for (states, steps_to_refute, steps_to_search) in TURNS {
            let automaton = simple.as_ref().unwrap_or(automaton);
            if let Some(found) = sample(automaton, self.shape(), states, &self.source, meter)? {
                return Ok(Some(found));
            }
            let simple = match simple {
                Some(ref simple) => simple,
                None => simple.insert(simplify(automaton, meter)?),
            };
            if conflicts.is_none() {
                conflicts = meter.within(steps_to_refute, |meter| self.conflicts(simple, meter))?;
            }
            if let Some(answer) = meter
                .attempt(steps_to_search, |meter| self.search(simple, conflicts.as_ref(), meter))?
            {
                return Ok(answer);
            }
        }
        Err(Error::internal("the search has run out of steps"))
    }

    fn search(
        &self,
        automaton: &Automaton,
        conflicts: Option<&Adjacency<NodeId>>,
        meter: &mut Meter,
    ) -> Result<Option<Structure>, Error> {
        let initial = automaton.initial;
        if conflicts.is_some_and(|conflicts| conflicts[initial].contains(&initial)) {
            return Ok(None);
        }
        Search::new(Tableau::new(automaton, self, conflicts, Purpose::Deciding, meter)?).run(meter)
    }

    /// For each node, some that no state satisfies along with it: those that the Mediator has met and won.
    fn conflicts(
        &self,
        automaton: &Automaton,
        meter: &mut Meter,
    ) -> Result<Adjacency<NodeId>, Error> {
        let meet = |one: &Node, other: &Node| match (one, other) {
            _ if self.is_tree => one.action() == other.action(),
            (&Node::Diamond(some, _), &Node::Box(all, _))
            | (&Node::Box(all, _), &Node::Diamond(some, _)) => {
                self.labels.of(some).is_subset(self.labels.of(all))
            }
            _ => false,
        };
        let Mediation { game, pairs, .. } =
            Mediation::new(automaton, [automaton.initial; 2], meet, meter)?;
        let winnings = game.solve(meter)?;
        game.strategy(&winnings, meter)?;
        let won =
            || pairs.iter().filter(|(id, _)| winnings.is_won[id.index()]).map(|(_, &pair)| pair);
        Ok(Adjacency::grouped(automaton.nodes.len(), || {
            won().flat_map(|[one, other]| [(one, other), (other, one)])
        }))
    }
}
