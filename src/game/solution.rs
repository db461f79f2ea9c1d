//! Winners and strategies for an explicit game: found by a solver, or merely claimed by a file.

use std::fmt;

use super::{Game, Player};
use crate::game::VertexId;

/// In place of a move that a file leaves out.
pub(crate) const NO_MOVE: VertexId = VertexId::NONE;
/// In place of a move to an id that the game lacks.
pub(crate) const UNKNOWN_MOVE: VertexId = VertexId::from_u32(u32::MAX - 1);

/// The two regions of a [`Game`], and a positional strategy for each player.
#[derive(Clone)]
pub struct Solution<'g> {
    pub(crate) game: &'g Game,
    pub(crate) winners: Vec<Option<Player>>,
    /// They have a meaning only where the owner wins.
    pub(crate) moves: Vec<VertexId>,
    pub(crate) steps: u64,
}

impl Solution<'_> {
    /// Who wins from the vertex with this id. Only a solution from a file can leave one open.
    pub fn winner(&self, vertex: u64) -> Option<Player> {
        self.winners[self.game.vertex(vertex)?.index()]
    }

    /// Where to move from a vertex that its owner wins.
    pub fn strategy(&self, vertex: u64) -> Option<u64> {
        self.winning_move(self.game.vertex(vertex)?).map(|target| self.game.id(target))
    }

    /// The number of vertices that `player` wins.
    pub fn region_size(&self, player: Player) -> u64 {
        self.winners.iter().filter(|&&winner| winner == Some(player)).count() as u64
    }

    /// The elementary steps that solving took, each about one edge visited. They are the same on
    /// every machine, but not in every release.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    #[inline]
    pub(crate) fn winning_move(&self, vertex: VertexId) -> Option<VertexId> {
        let owner_wins = self.winners[vertex.index()] == Some(self.game.owner_at(vertex));
        Some(self.moves[vertex.index()]).filter(|&target| owner_wins && target < UNKNOWN_MOVE)
    }
}

impl fmt::Debug for Solution<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solution")
            .field("game", self.game)
            .field("won_by_even", &self.region_size(Player::Even))
            .finish_non_exhaustive()
    }
}
