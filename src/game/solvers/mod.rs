//! The algorithms that solve games.
//!
//! | Games | Entry point |
//! |---|---|
//! | any parity game | [`solve_parity`], which runs the algorithms that a [`Solver`] names |
//! | few priorities, as a quick first attempt | [`iterate`] |
//! | only one player has a choice | [`solve_one_player`] |
//! | two parity conditions | [`GeneralizedParityGame::solve`] |
//!
//! The algorithms see a game only through [`Arena`], so they run unchanged on an explicit graph and
//! on a product that is never built. They write into [`Regions`], which records strategies on request.

mod decompose;
mod explicit_arena;
mod fixpoint_iteration;
mod generalized_parity;
mod one_player;
mod regions;
mod strategy_improvement;
mod subgame;
mod tangle_learning;
mod zielonka;

pub(crate) use decompose::solve_parity;
pub(crate) use fixpoint_iteration::{Level, iterate};
pub(crate) use generalized_parity::{GeneralizedParityGame, NEUTRAL, maxima};
pub(crate) use one_player::solve_one_player;
pub(crate) use regions::{Regions, Strategies, all_decided};

use crate::base::budget::{Budget, Meter};
use crate::base::graph::Graph;
use crate::base::text::{Error, named_options};
use crate::game::{Game, Player, Solution, VertexId};
use explicit_arena::ExplicitArena;

/// An algorithm for parity games. All give the same regions, and winning strategies for both players.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Solver {
    /// Zielonka's algorithm, recursive tangle learning and strategy improvement in turn, for growing
    /// numbers of counted steps.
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

named_options!(
    Solver,
    "a solver",
    Auto => "auto",
    Zielonka => "zielonka",
    TangleLearning => "tangle-learning",
    RecursiveTangleLearning => "recursive-tangle-learning",
    StrategyImprovement => "strategy-improvement"
);

/// A game as the solvers see it. An edge that occurs twice forwards occurs twice backwards.
pub(crate) trait Arena: Graph<Vertex = VertexId> {
    fn owner(&self, vertex: VertexId) -> Player;
    fn priority(&self, vertex: VertexId) -> u32;
    /// The number of successors, or a quick bound on it.
    fn degree(&self, vertex: VertexId) -> usize;
    /// A quick bound on the vertices and edges together.
    fn size(&self) -> u64;
    fn for_each_predecessor(&self, vertex: VertexId, visit: impl FnMut(VertexId));
    /// A hint that the predecessors of these vertices are wanted next.
    fn prefetch_predecessors(&self, vertices: &[VertexId]);
}

impl Game {
    /// Finds the winner of every vertex, and a winning strategy for each player.
    pub fn solve(&self, solver: Solver, budget: &Budget) -> Result<Solution<'_>, Error> {
        budget.report("preparing", 0, None);
        budget.check_time()?;
        let arena = ExplicitArena::new(self, budget);

        budget.report("solving", 0, None);
        let mut regions = arena.initial_regions();
        let mut meter = Meter::new(budget);
        let whole_game = (solver == Solver::Auto).then(|| self.indices());
        solve_parity(&arena, solver, whole_game, self.indices(), &mut regions, &mut meter)?;

        let winners = self.indices().map(|vertex| regions.winner(vertex)).collect();
        let mut solution = Solution::new(self, winners, regions.into_moves());
        solution.steps = meter.steps();
        Ok(solution)
    }
}
