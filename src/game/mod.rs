//! Parity games, and the one set of solvers for them.
//!
//! The largest priority that recurs decides a play: Even wins if it is even. A player who
//! cannot move loses. Solvers see a game only through [`Arena`], so they run unchanged on an
//! explicit graph and on a product that is never built. They write into [`Regions`], which
//! records strategies on request.

mod explicit;
mod lasso;
mod solution;
mod solvers;
mod summary;
mod verify;

pub use explicit::Game;
pub(crate) use explicit::Ids;
pub use solution::Solution;
pub(crate) use solution::{NO_MOVE, UNKNOWN_MOVE};
pub use solvers::Solver;
pub(crate) use solvers::{
    Biparity, Level, NEUTRAL, Regions, Strategies, all_decided, iterate, maxima, solve_parity,
    solve_solitaire,
};
pub use summary::GameSummary;
pub use verify::Flaw;

use std::fmt;

use crate::base::collections::Id;
use crate::base::graph::Graph;

/// What a [`VertexId`] numbers.
pub(crate) enum Vertex {}

/// A vertex of a game, by its index in the arrays. [`Game::id`] is the number that a file gives it.
pub(crate) type VertexId = Id<Vertex>;

/// One of the two players of a parity game.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Player {
    /// Player 0, who wins a play whose largest recurring priority is even.
    Even,
    /// Player 1, who wins the other plays.
    Odd,
}

impl Player {
    /// The other player.
    #[must_use]
    pub fn opponent(self) -> Player {
        match self {
            Player::Even => Player::Odd,
            Player::Odd => Player::Even,
        }
    }

    /// The least priority from `least` on that favours this player.
    pub(crate) fn least_priority_from(self, least: u32) -> u32 {
        least + u32::from(Player::favoured_by(least) != self)
    }

    pub(crate) fn favoured_by(priority: impl Into<u64>) -> Player {
        if priority.into().is_multiple_of(2) { Player::Even } else { Player::Odd }
    }
}

impl fmt::Display for Player {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Player::Even { "Even" } else { "Odd" })
    }
}

/// The board of a game. An edge that occurs twice forwards occurs twice backwards.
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
