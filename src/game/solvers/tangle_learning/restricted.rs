//! The graph that remains of a game when one player keeps to a strategy.

use crate::base::graph::Graph;
use crate::game::{Arena, Player, Regions, VertexId};

/// The game in which `player` has only the moves that `regions` has recorded.
pub(super) struct RestrictedGame<'a, A> {
    pub arena: &'a A,
    pub regions: &'a Regions,
    pub player: Player,
}

#[derive(Clone, Copy, Default)]
pub(super) struct RestrictedCursor<C> {
    /// At a vertex of the opponent: the arena's cursor.
    in_arena: C,
    /// At a vertex of the player: whether the cursor is past the only move.
    is_past_move: bool,
}

impl<A: Arena> Graph for RestrictedGame<'_, A> {
    type Vertex = VertexId;
    type Cursor = RestrictedCursor<A::Cursor>;

    fn vertex_bound(&self) -> usize {
        self.arena.vertex_bound()
    }

    #[inline]
    fn find_successor(
        &self,
        vertex: VertexId,
        cursor: &mut Self::Cursor,
        mut wanted: impl FnMut(VertexId) -> bool,
    ) -> Option<VertexId> {
        if self.arena.owner(vertex) != self.player {
            return self.arena.find_successor(vertex, &mut cursor.in_arena, wanted);
        }
        if cursor.is_past_move {
            return None;
        }
        cursor.is_past_move = true;
        let chosen = self.regions.chosen(vertex);
        wanted(chosen).then_some(chosen)
    }
}
