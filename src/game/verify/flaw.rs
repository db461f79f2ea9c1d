//! The ways in which a solution can be wrong, and their messages.

use std::fmt;

use crate::game::Player;

/// Why a [`Solution`](crate::Solution) is wrong. Vertices go by their ids, and `winner` is who is said to win.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Flaw {
    /// `vertex` is in neither region.
    Unsolved { vertex: u64 },
    /// `winner` owns `vertex`, and is given no move there.
    MissingMove { vertex: u64, winner: Player },
    /// `winner` owns `vertex`, and is given a move that the game does not have.
    IllegalMove { vertex: u64, winner: Player },
    /// The strategy of `winner` leaves the region, from `vertex` to `successor`.
    StrategyLeaves { vertex: u64, successor: u64, winner: Player },
    /// The opponent of `winner` can leave the region, from `vertex` to `successor`.
    OpponentLeaves { vertex: u64, successor: u64, winner: Player },
    /// The strategy of `winner` allows `cycle`, whose first vertex has its largest `priority`.
    LosingCycle { cycle: Vec<u64>, priority: u64, winner: Player },
    /// The same in a min-parity game, where that is its smallest `priority`.
    LosingMinParityCycle { cycle: Vec<u64>, priority: u64, winner: Player },
}

impl Flaw {
    /// The vertex at which the solution goes wrong.
    pub fn vertex(&self) -> u64 {
        match *self {
            Flaw::Unsolved { vertex }
            | Flaw::MissingMove { vertex, .. }
            | Flaw::IllegalMove { vertex, .. }
            | Flaw::StrategyLeaves { vertex, .. }
            | Flaw::OpponentLeaves { vertex, .. } => vertex,
            Flaw::LosingCycle { ref cycle, .. } | Flaw::LosingMinParityCycle { ref cycle, .. } => {
                cycle.first().copied().unwrap_or_default()
            }
        }
    }
}

/// The vertices of a cycle that its message shows.
const MAX_SHOWN: usize = 1000;

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Flaw::Unsolved { vertex } => write!(f, "vertex {vertex} is given no winner"),
            Flaw::MissingMove { vertex, winner } => {
                write!(f, "vertex {vertex} is given to its owner, {winner}, but without a move")
            }
            Flaw::IllegalMove { vertex, winner } => {
                write!(f, "{winner}'s move at vertex {vertex} is no edge of the game")
            }
            Flaw::StrategyLeaves { vertex, successor, winner } => {
                write!(f, "vertex {vertex} leaves {winner}'s region: ")?;
                write!(f, "{winner}'s own strategy moves to {successor}")
            }
            Flaw::OpponentLeaves { vertex, successor, winner } => {
                write!(f, "vertex {vertex} leaves {winner}'s region: ")?;
                write!(f, "{} can move to {successor}", winner.opponent())
            }
            Flaw::LosingCycle { cycle, priority, winner }
            | Flaw::LosingMinParityCycle { cycle, priority, winner } => {
                let extreme =
                    if let Flaw::LosingCycle { .. } = self { "largest" } else { "smallest" };
                write!(f, "{} wins a cycle in {winner}'s region, ", winner.opponent())?;
                write!(f, "with {extreme} priority {priority}: ")?;
                for vertex in cycle.iter().take(MAX_SHOWN) {
                    write!(f, "{vertex} -> ")?;
                }
                if cycle.len() > MAX_SHOWN {
                    write!(f, "({} more) -> ", cycle.len() - MAX_SHOWN)?;
                }
                write!(f, "{}", self.vertex())
            }
        }
    }
}
