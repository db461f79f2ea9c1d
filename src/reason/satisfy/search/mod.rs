//! The satisfiability game, which is built from its initial position and solved as it grows.
//!
//! At a state of the tableau, Even picks a saturated set, which is her *move*. Odd picks one of its
//! *obligations*: a diamond or, on trees, a direction. Even then picks a step that meets the obligation,
//! and the trace automaton gives that step its priority. Even wins just if the property has a model.
//!
//! Each round builds the game on the nearest states, with a few moves for each, and sends all that it
//! leaves out to one frontier vertex. What Even wins although the frontier is lost, she wins in the whole
//! game, and what she loses although it is won, she loses there. The winner of a state depends on its set
//! alone, and not on the trace automaton, so later rounds stop at every set that is decided. The rounds
//! grow by a constant factor, so together they cost little more than the last one.

mod arena;
mod moves;
mod strategy;

use rustc_hash::FxHashMap;

use super::Structure;
use super::tableau::{Expansion, NodeSetId, State, Tableau, TraceStateId};
use crate::base::budget::Meter;
use crate::base::collections::{IdVec, Interner};
use crate::base::text::Error;
use crate::game::{Game, Solution, Solver};
use arena::Bounds;
use moves::{Obligation, ObligationId};
use strategy::WinningMove;

const FIRST_BOUNDS: Bounds = Bounds { states: 32, moves_per_state: 1 };
const STATES_GROWTH: usize = 4;
const MOVES_GROWTH: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Open,
    /// A winning move is known for the set with this state of the trace automaton.
    Satisfiable(TraceStateId),
    Unsatisfiable,
}

/// What is known of one set of nodes. It is kept from round to round.
struct Knowledge {
    /// Its saturated sets are the moves.
    expansion: Expansion,
    /// The obligations of each of the first few moves.
    obligations: Vec<Box<[ObligationId]>>,
    verdict: Verdict,
}

pub(super) struct Search<'a> {
    tableau: Tableau<'a>,
    /// It has an entry for every set of the tableau.
    known: IdVec<NodeSetId, Knowledge>,
    obligations: Interner<Obligation>,
    strategy: FxHashMap<State, WinningMove>,
}

impl<'a> Search<'a> {
    pub fn new(tableau: Tableau<'a>) -> Self {
        Search {
            tableau,
            known: IdVec::default(),
            obligations: Interner::default(),
            strategy: FxHashMap::default(),
        }
    }

    /// A model of the tableau's property, if there is one.
    pub fn run(mut self, meter: &mut Meter) -> Result<Option<Structure>, Error> {
        let start = self.tableau.initial_state();
        self.register_new_sets();
        let mut bounds = FIRST_BOUNDS;
        let mut round = 0u32;
        loop {
            match self.known[start.set].verdict {
                Verdict::Open => bounds = self.play_round(round, start, bounds, meter)?,
                Verdict::Satisfiable(_) => return Ok(Some(self.model(start))),
                Verdict::Unsatisfiable => return Ok(None),
            }
            round += 1;
        }
    }

    /// Builds and solves the game within `bounds`, and returns the bounds for the next round.
    fn play_round(
        &mut self,
        round: u32,
        start: State,
        mut bounds: Bounds,
        meter: &mut Meter,
    ) -> Result<Bounds, Error> {
        let mut arena = self.build_arena(start, bounds, meter)?;
        let pessimistic = solve(&arena.game, meter)?;
        self.record_wins(&arena, &pessimistic);
        if !arena.reaches_frontier() {
            self.record_losses(&arena, &pessimistic);
        } else if self.known[start.set].verdict == Verdict::Open {
            arena.let_even_win_frontier();
            let optimistic = solve(&arena.game, meter)?;
            self.record_losses(&arena, &optimistic);
        }

        // While states are lacking, the moves grow only in every other round: a model more often
        // needs a long path than an unlikely move.
        if arena.has_used_all_states {
            bounds.states = bounds.states.saturating_mul(STATES_GROWTH);
        }
        if !arena.has_used_all_states || round % 2 == 1 {
            bounds.moves_per_state = bounds.moves_per_state.saturating_mul(MOVES_GROWTH);
        }
        Ok(bounds)
    }

    /// Adds an entry for each set that the tableau has made since the last call.
    fn register_new_sets(&mut self) {
        while self.known.len() < self.tableau.sets.len() {
            self.known.add(Knowledge {
                expansion: Expansion::not_started(),
                obligations: Vec::new(),
                verdict: Verdict::Open,
            });
        }
    }
}

fn solve<'g>(game: &'g Game, meter: &mut Meter) -> Result<Solution<'g>, Error> {
    let solution = game.solve(Solver::Auto, meter.budget())?;
    meter.spend(solution.steps() as usize)?;
    Ok(solution)
}
