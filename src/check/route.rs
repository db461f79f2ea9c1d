//! Chooses between the global engine and the explicit game, and solves a problem by that route.
//!
//! The global engine makes a pass over the model for each modality, and a quantifier can give
//! thousands of those, of which a play meets few. The explicit game holds only what plays reach, but
//! each of its steps costs tens of times more. `docs/architecture.md` has the table of routes.

use super::global::Engine;
use super::local::{Arena, ExplicitGame};
use super::outcome::{KnownRegions, Solved};
use super::problem::{Problem, Reach};
use super::{Checker, Stats};
use crate::base::budget::{Meter, Metered};
use crate::base::collections::BitSet;
use crate::base::text::Error;
use crate::game::{Game, Player, Solver};
use crate::model::Model;

/// An attempt at the explicit game gets the global engine's steps divided by this, so that an
/// attempt that fails is cheap.
const ATTEMPT_DIVISOR: u64 = 256;
/// An attempt also ends at this multiple of the size of model and equations, which bounds its memory.
const MAX_ATTEMPT_FACTOR: u64 = 32;

enum Route {
    Global,
    Explicit,
    /// The explicit game if it can be built within these steps, and otherwise the global engine.
    ExplicitWithin(u64),
}

fn choose(problem: &Problem, model: &Model) -> Route {
    if problem.reach == Reach::Sparse {
        return Route::Explicit;
    }
    let modalities = problem.equations.modality_count();
    let model_size = model.stored_states() as u64 + model.transition_count();
    let input_size = modalities + model_size;
    let steps = modalities.saturating_mul(model_size) / ATTEMPT_DIVISOR;
    if steps <= input_size {
        return Route::Global;
    }
    Route::ExplicitWithin(steps.min(MAX_ATTEMPT_FACTOR * input_size))
}

/// Decides the property at the checker's roots.
pub(super) fn solve(problem: &Problem, checker: &Checker) -> Result<Solved, Error> {
    let meter = &mut Meter::new(&checker.budget);
    let build_game = |meter: &mut Meter| {
        ExplicitGame::new(Arena::new(checker.model, problem), checker.roots()).into_game(meter)
    };
    let game = match choose(problem, checker.model) {
        Route::Global => None,
        Route::Explicit => Some(build_game(meter)?),
        Route::ExplicitWithin(steps) => meter.attempt_within_limits(steps, build_game)?,
    };
    let mut solved = match game {
        Some(game) => solve_explicit(&game, checker)?,
        None => Engine::new(problem, checker).run()?,
    };
    solved.stats.steps += meter.steps();
    Ok(solved)
}

/// Solves a game whose first vertices are those of the checker's roots.
fn solve_explicit(game: &Game, checker: &Checker) -> Result<Solved, Error> {
    let solution = game.solve(Solver::Auto, &checker.budget)?;
    let mut region = BitSet::empty(checker.model.stored_states());
    for (state, &winner) in checker.roots().zip(&solution.winners) {
        region.set(state, winner == Some(Player::Even));
    }
    let stats = Stats {
        parity_blocks: 1,
        positions: game.vertex_count(),
        steps: solution.steps(),
        ..Stats::default()
    };
    Ok(Solved { region, known: KnownRegions::default(), stats })
}
