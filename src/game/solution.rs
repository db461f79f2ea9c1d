//! Winners and strategies for an explicit game: found by a solver, or merely claimed by a file.

use std::borrow::Cow;
use std::fmt;

use super::{Game, Player, VertexId};

/// In place of a move that a file leaves out.
pub(crate) const NO_MOVE: VertexId = VertexId::NONE;
/// In place of a move to an id that the game lacks.
pub(crate) const UNKNOWN_MOVE: VertexId = VertexId::from_u32(u32::MAX - 1);

/// The two regions of a [`Game`], and a positional strategy for each player.
#[derive(Clone)]
pub struct Solution<'g> {
    game: Cow<'g, Game>,
    pub(super) origin: Origin,
    /// For each vertex. `None` where a file names no winner.
    pub(crate) winners: Vec<Option<Player>>,
    /// For each vertex. A move has a meaning only where the owner wins.
    pub(crate) moves: Vec<VertexId>,
    pub(crate) steps: u64,
}

/// Who is to blame if a solution is wrong.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    Munu,
    File,
}

impl<'g> Solution<'g> {
    /// A solution that munu has found.
    pub(crate) fn new(game: &'g Game, winners: Vec<Option<Player>>, moves: Vec<VertexId>) -> Self {
        Solution { game: Cow::Borrowed(game), origin: Origin::Munu, winners, moves, steps: 0 }
    }

    /// A solution that a file is about to fill in. No vertex has a winner or a move yet.
    pub(crate) fn blank(game: &'g Game) -> Self {
        let count = game.indices().len();
        let blank = Solution::new(game, vec![None; count], vec![NO_MOVE; count]);
        Solution { origin: Origin::File, ..blank }
    }

    /// The same solution with its own copy of the game, so that it can outlive the original.
    pub fn into_owned(self) -> Solution<'static> {
        Solution {
            game: Cow::Owned(self.game.into_owned()),
            origin: self.origin,
            winners: self.winners,
            moves: self.moves,
            steps: self.steps,
        }
    }

    /// The game that this solves.
    pub fn game(&self) -> &Game {
        &self.game
    }

    /// Who wins from the vertex with this id. Only a solution from a file can leave one open.
    pub fn winner(&self, vertex: u64) -> Option<Player> {
        self.winner_at(self.game.vertex(vertex)?)
    }

    /// Where to move from a vertex that its owner wins.
    pub fn strategy(&self, vertex: u64) -> Option<u64> {
        let target = self.winning_move(self.game.vertex(vertex)?)?;
        Some(self.game.id(target))
    }

    /// Each vertex that has a winner, with that winner, by rising id.
    ///
    /// ```
    /// use munu::{Budget, Game, Input, Player, Solver};
    ///
    /// let game = Game::read(Input::text("game", "1 2 0 3,5; 3 1 0 3; 5 0 1 1;"), &Budget::new())?;
    /// let solution = game.solve(Solver::Auto, &Budget::new())?;
    /// assert!(solution.winners().eq([(1, Player::Even), (3, Player::Odd), (5, Player::Even)]));
    /// assert!(solution.moves().eq([(1, 5)]));
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn winners(&self) -> impl Iterator<Item = (u64, Player)> {
        let game = self.game();
        game.indices().filter_map(|vertex| Some((game.id(vertex), self.winner_at(vertex)?)))
    }

    /// The strategies of both players: each vertex that has a [`strategy`](Self::strategy), with the
    /// successor to move to, by rising id.
    pub fn moves(&self) -> impl Iterator<Item = (u64, u64)> {
        let game = self.game();
        game.indices().filter_map(|vertex| {
            let target = self.winning_move(vertex)?;
            Some((game.id(vertex), game.id(target)))
        })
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
    pub(crate) fn winner_at(&self, vertex: VertexId) -> Option<Player> {
        self.winners[vertex.index()]
    }

    /// The move at `vertex`, if its owner wins there and the move leads to a vertex of the game.
    #[inline]
    pub(crate) fn winning_move(&self, vertex: VertexId) -> Option<VertexId> {
        let owner_wins = self.winner_at(vertex) == Some(self.game.owner_at(vertex));
        let target = self.moves[vertex.index()];
        let is_vertex = target != NO_MOVE && target != UNKNOWN_MOVE;
        (owner_wins && is_vertex).then_some(target)
    }
}

impl fmt::Debug for Solution<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solution")
            .field("game", self.game())
            .field("won_by_even", &self.region_size(Player::Even))
            .finish_non_exhaustive()
    }
}
