//! Parity games: the explicit [`Game`], its [`Solution`], the solvers and the verifier.
//!
//! The largest priority that recurs decides a play: Even wins if it is even. A player who
//! cannot move loses.

mod builder;
mod explicit;
mod external_ids;
mod lasso;
mod names;
mod parity;
mod priorities;
mod records;
mod solution;
mod solvers;
mod summary;
mod verify;

pub use builder::GameBuilder;
pub use explicit::Game;
pub use parity::Parity;
pub(crate) use records::{Defect, RecordId, Records};
pub use solution::Solution;
pub(crate) use solution::{NO_MOVE, UNKNOWN_MOVE};
pub use solvers::Solver;
pub(crate) use solvers::{
    Arena, GeneralizedParityGame, Level, NEUTRAL, Regions, Strategies, all_decided, iterate,
    maxima, solve_one_player, solve_parity,
};
pub use summary::GameSummary;
pub use verify::Flaw;

use std::fmt;

use crate::base::collections::Id;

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
        if Player::favoured_by(least) == self { least } else { least + 1 }
    }

    /// Who wins a play in which this is the largest priority that recurs.
    pub(crate) fn favoured_by(priority: impl Into<u64>) -> Player {
        if priority.into().is_multiple_of(2) { Player::Even } else { Player::Odd }
    }
}

impl fmt::Display for Player {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Player::Even => "Even",
            Player::Odd => "Odd",
        })
    }
}
