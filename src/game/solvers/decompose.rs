//! Solves any parity game, one strongly connected component at a time, from the bottom up.
//!
//! The work on a component depends on that component and its edges alone, so a game with
//! bounded components takes linear time.
//!
//! Solvers work in *turns* of counted steps, which double now and then. If a turn wins part of a
//! component, the rest is split again: often a few vertices held it together. [`Solver::Auto`]
//! gives the turns to each solver in rotation, so it costs a small multiple of the best one's work.

use super::strategy_improvement::Improvement;
use super::subgame::Subgame;
use super::tangle_learning::TangleLearning;
use super::zielonka::Zielonka;
use super::{Arena, Regions, all_decided};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, IdRange};
use crate::base::graph::ComponentSearch;
use crate::base::text::{Error, named_options};
use crate::game::VertexId;

/// The steps of a first turn, for each vertex and edge.
const FIRST_TURN: u64 = 16;

/// An algorithm for parity games. All give the same regions, and winning strategies for both players.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Solver {
    /// Zielonka's algorithm, recursive tangle learning and strategy improvement in turn, for growing numbers of counted steps.
    #[default]
    Auto,
    /// Zielonka's recursive algorithm.
    Zielonka,
    /// Van Dijk's tangle learning.
    TangleLearning,
    /// Van Dijk's recursive tangle learning.
    RecursiveTangleLearning,
    /// Strategy improvement.
    StrategyImprovement,
}

named_options!(Solver, "a solver", Auto => "auto", Zielonka => "zielonka", TangleLearning => "tangle-learning", RecursiveTangleLearning => "recursive-tangle-learning", StrategyImprovement => "strategy-improvement");

impl Solver {
    /// Who has turn number `turn`, and how often the allowance has doubled by then.
    fn schedule(self, turn: u32) -> (Solver, u32) {
        const ROTATION: [Solver; 3] =
            [Solver::Zielonka, Solver::RecursiveTangleLearning, Solver::StrategyImprovement];
        if self == Solver::Auto { (ROTATION[turn as usize % 3], turn / 3) } else { (self, turn) }
    }
}

/// Components that wait, bottom ones first.
struct Batch {
    components: Adjacency<u32, VertexId>,
    next: u32,
    /// The turn that their parent had come to.
    turn: u32,
}

/// Decides the `wanted` vertices. Every vertex without a successor must already be claimed, and
/// `regions` must record strategies.
///
/// `all`, if given, are all the vertices. They then get a first turn together, which on most games
/// ends sooner than a search for components would.
pub(crate) fn solve_parity(
    arena: &impl Arena,
    solver: Solver,
    all: Option<IdRange<VertexId>>,
    wanted: impl Iterator<Item = VertexId> + Clone,
    regions: &mut Regions,
    meter: &mut Meter,
) -> Result<(), Error> {
    let mut is_done = all_decided(wanted.clone());
    regions.attract(arena, meter, &mut is_done)?;
    let mut solvers = Solvers::new(arena, solver, regions);
    if let Some(all) = all {
        solvers.game.enter(all);
        solvers.take_turn(0, arena.size(), meter)?;
        if solvers.game.is_solved() {
            return Ok(());
        }
    }
    let (mut search, regions) = (ComponentSearch::default(), &mut *solvers.game.regions);
    let components = search.components(arena, wanted, |vertex| regions.is_open(vertex), meter)?;
    regions.hide_all_open();
    let mut batches = vec![Batch { components, next: 0, turn: 0 }];

    while let Some(batch) = batches.last_mut().filter(|_| !is_done(solvers.game.regions)) {
        if batch.next as usize == batch.components.row_count() {
            batches.pop();
            continue;
        }
        let component = &batch.components[batch.next];
        batch.next += 1;
        // A much smaller component may well be easy.
        let is_large = 2 * component.len() > batch.components.items().len();
        let turn = solvers.work_on(component, if is_large { batch.turn } else { 0 }, meter)?;
        let game = &mut solvers.game;
        if !game.is_solved() {
            let roots = game.order.iter().copied();
            let components = search.components(arena, roots, |v| game.regions.is_open(v), meter)?;
            game.regions.hide(components.items());
            batches.push(Batch { components, next: 0, turn });
        }
    }
    Ok(())
}

/// The solvers, with what they know of the present subgame.
struct Solvers<'a, A: Arena> {
    solver: Solver,
    game: Subgame<'a, A>,
    zielonka: Zielonka<A>,
    tangles: TangleLearning<A>,
    improvement: Option<Improvement>,
}

impl<'a, A: Arena> Solvers<'a, A> {
    fn new(arena: &'a A, solver: Solver, regions: &'a mut Regions) -> Self {
        let (game, tangles) = (
            Subgame::new(arena, regions),
            TangleLearning::new(arena, solver != Solver::TangleLearning),
        );
        Self { solver, game, zielonka: Zielonka::new(), tangles, improvement: None }
    }

    /// Gives out turns from `turn` on, until some of a component is won. Returns the next turn.
    fn work_on(
        &mut self,
        component: &[VertexId],
        mut turn: u32,
        meter: &mut Meter,
    ) -> Result<u32, Error> {
        self.game.enter_component(component, 0, meter)?;
        self.tangles.forget();
        self.improvement = None;
        let size = self.game.size();
        while !self.game.is_solved() && self.game.is_untouched() {
            self.take_turn(turn, size, meter)?;
            turn += 1;
        }
        Ok(turn)
    }

    fn take_turn(&mut self, turn: u32, size: u64, meter: &mut Meter) -> Result<(), Error> {
        let (solver, doublings) = self.solver.schedule(turn);
        let last_step =
            meter.steps().saturating_add(size.saturating_mul(FIRST_TURN << doublings.min(50)));
        let game = &mut self.game;
        match solver {
            Solver::Auto | Solver::Zielonka => self.zielonka.solve(game, last_step, meter),
            // Tangles take memory for every step, so the rotation goes on without them in the end.
            Solver::RecursiveTangleLearning
                if self.solver == Solver::Auto
                    && self.tangles.size() as u64 > 4 * size.max(1 << 22) =>
            {
                Ok(())
            }
            Solver::TangleLearning | Solver::RecursiveTangleLearning => {
                self.tangles.solve(game, last_step, meter)
            }
            Solver::StrategyImprovement => self
                .improvement
                .get_or_insert_with(|| Improvement::new(game))
                .solve(game, last_step, meter),
        }
    }
}
