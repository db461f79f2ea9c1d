//! Solves any parity game, one strongly connected component at a time, from the bottom up.
//!
//! The work on a component depends on that component and its edges alone, so a game with
//! bounded components takes linear time.
//!
//! Solvers work in *turns* of counted steps, which double with each round. If a turn wins part of a
//! component, the rest is split again: often a few vertices held it together. [`Solver::Auto`]
//! gives the turns to each solver in rotation, so it costs a small multiple of the best one's work.

use super::strategy_improvement::StrategyImprovement;
use super::subgame::Subgame;
use super::tangle_learning::{TangleLearning, Variant};
use super::zielonka::Zielonka;
use super::{Arena, Regions, Solver, all_decided};
use crate::base::budget::Meter;
use crate::base::collections::IdRange;
use crate::base::graph::{ComponentSearch, Components};
use crate::base::text::Error;
use crate::game::VertexId;

/// The steps of a first turn, for each vertex and edge.
const FIRST_TURN: u64 = 16;
/// This keeps the length of a turn within 64 bits.
const MAX_DOUBLINGS: u32 = 50;

/// The turns in one round of [`Solver::Auto`].
const ROTATION: [Solver; 3] =
    [Solver::Zielonka, Solver::RecursiveTangleLearning, Solver::StrategyImprovement];

/// Decides the `wanted` vertices. Every vertex without a successor must already be claimed, and
/// `regions` must record strategies.
///
/// `whole_game`, if given, holds all the vertices. They then get a first turn together, which on
/// most games ends sooner than a search for components would.
pub(crate) fn solve_parity(
    arena: &impl Arena,
    solver: Solver,
    whole_game: Option<IdRange<VertexId>>,
    wanted: impl Iterator<Item = VertexId> + Clone,
    regions: &mut Regions,
    meter: &mut Meter,
) -> Result<(), Error> {
    let mut is_done = all_decided(wanted.clone());
    regions.attract(arena, meter, &mut is_done)?;
    let mut solvers = Solvers::new(arena, solver, regions);
    if let Some(vertices) = whole_game {
        solvers.game.enter(vertices);
        solvers.take_turn(0, arena.size(), meter)?;
        if solvers.game.is_solved() {
            return Ok(());
        }
    }
    solvers.solve_by_components(wanted, is_done, meter)
}

/// The components that a part of the game has been split into, bottom ones first.
struct Split {
    components: Components<VertexId>,
    /// The first component that is still to be solved.
    next: u32,
    /// The turn that the part had come to.
    turn: u32,
}

/// The solvers, with what they know of the current subgame.
struct Solvers<'a, A: Arena> {
    solver: Solver,
    game: Subgame<'a, A>,
    zielonka: Zielonka<A>,
    tangle_learning: TangleLearning<A>,
    /// Made at its first turn, because it copies the subgame.
    improvement: Option<StrategyImprovement>,
}

impl<'a, A: Arena> Solvers<'a, A> {
    fn new(arena: &'a A, solver: Solver, regions: &'a mut Regions) -> Self {
        let variant = match solver {
            Solver::TangleLearning => Variant::Plain,
            _ => Variant::Recursive,
        };
        Self {
            solver,
            game: Subgame::new(arena, regions),
            zielonka: Zielonka::new(),
            tangle_learning: TangleLearning::new(arena, variant),
            improvement: None,
        }
    }

    /// Solves the open components that `roots` reach, until `is_done` holds.
    fn solve_by_components(
        &mut self,
        roots: impl Iterator<Item = VertexId>,
        mut is_done: impl FnMut(&Regions) -> bool,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let arena = self.game.arena;
        let mut search = ComponentSearch::default();
        let is_open = |vertex| self.game.regions.is_open(vertex);
        let components = search.components(arena, roots, is_open, meter)?;
        self.game.regions.hide_all_open();

        let mut splits = vec![Split { components, next: 0, turn: 0 }];
        while let Some(split) = splits.last_mut()
            && !is_done(self.game.regions)
        {
            if split.next as usize == split.components.row_count() {
                splits.pop();
                continue;
            }
            let component = &split.components[split.next];
            split.next += 1;
            // A much smaller component may well be easy, so it starts with short turns again.
            let is_large = 2 * component.len() > split.components.items().len();
            let first_turn = if is_large { split.turn } else { 0 };
            let turn = self.work_on(component, first_turn, meter)?;
            if !self.game.is_solved() {
                let rest = self.game.order.iter().copied();
                let is_open = |vertex| self.game.regions.is_open(vertex);
                let components = search.components(arena, rest, is_open, meter)?;
                self.game.regions.hide(components.items());
                splits.push(Split { components, next: 0, turn });
            }
        }
        Ok(())
    }

    /// Gives out turns from `first_turn` on, until some of a component is won. Returns the next turn.
    fn work_on(
        &mut self,
        component: &[VertexId],
        first_turn: u32,
        meter: &mut Meter,
    ) -> Result<u32, Error> {
        self.game.enter_component(component, 0, meter)?;
        self.tangle_learning.forget();
        self.improvement = None;
        let size = self.game.size();
        let mut turn = first_turn;
        while !self.game.is_solved() && self.game.is_untouched() {
            self.take_turn(turn, size, meter)?;
            turn += 1;
        }
        Ok(turn)
    }

    /// Runs one solver for one turn, on a subgame with `size` vertices and edges.
    fn take_turn(&mut self, turn: u32, size: u64, meter: &mut Meter) -> Result<(), Error> {
        let (solver, round) = self.schedule(turn);
        let steps = size.saturating_mul(FIRST_TURN << round.min(MAX_DOUBLINGS));
        let step_limit = meter.steps().saturating_add(steps);
        match solver {
            Solver::Auto | Solver::Zielonka => {
                self.zielonka.solve(&mut self.game, step_limit, meter)
            }
            Solver::TangleLearning | Solver::RecursiveTangleLearning => {
                if self.solver == Solver::Auto && self.has_too_many_tangles(size) {
                    return Ok(());
                }
                self.tangle_learning.solve(&mut self.game, step_limit, meter)
            }
            Solver::StrategyImprovement => {
                let improvement =
                    self.improvement.get_or_insert_with(|| StrategyImprovement::new(&self.game));
                improvement.solve(&mut self.game, step_limit, meter)
            }
        }
    }

    /// Who has turn number `turn`, and to which round it belongs.
    fn schedule(&self, turn: u32) -> (Solver, u32) {
        if self.solver == Solver::Auto {
            (ROTATION[turn as usize % ROTATION.len()], turn / ROTATION.len() as u32)
        } else {
            (self.solver, turn)
        }
    }

    /// Tangles take memory for every step, so in the end the rotation goes on without them.
    fn has_too_many_tangles(&self, game_size: u64) -> bool {
        self.tangle_learning.size() as u64 > 4 * game_size.max(1 << 22)
    }
}
