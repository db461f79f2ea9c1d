//! An explicit game made ready for the solvers: with predecessors, with compressed priorities,
//! and without self-loops.
//!
//! A self-loop that its owner would win decides the vertex at once. Any other is never worth
//! taking, so it is left out, and if no move remains the owner has lost.

use super::{Arena, Regions, Strategies};
use crate::base::budget::Budget;
use crate::base::collections::{Adjacency, IdVec};
use crate::base::graph::Graph;
use crate::game::priorities::compress;
use crate::game::{Game, Player, VertexId};

pub(super) struct ExplicitArena<'g> {
    game: &'g Game,
    predecessors: Adjacency<VertexId>,
    priorities: IdVec<VertexId, u32>,
}

impl<'g> ExplicitArena<'g> {
    pub fn new(game: &'g Game, budget: &Budget) -> Self {
        Self {
            game,
            predecessors: game.successors.reversed(budget.thread_count()),
            priorities: compress(&game.priorities).into(),
        }
    }

    /// Regions in which the deadlocks are claimed, and so are the vertices that self-loops decide.
    pub fn initial_regions(&self) -> Regions {
        let mut regions = Regions::new(self.vertex_bound(), Strategies::Record);
        for (vertex, successors) in self.game.successors.iter() {
            let self_loops = successors.iter().filter(|&&target| target == vertex).count();
            let owner = self.owner(vertex);
            if self_loops > 0 && Player::favoured_by(self.priority(vertex)) == owner {
                regions.claim_with_move(vertex, owner, vertex);
            } else if self_loops == successors.len() {
                regions.claim(vertex, owner.opponent());
            } else {
                regions.set_escapes(vertex, (successors.len() - self_loops) as u32);
            }
        }
        regions
    }
}

impl Graph for ExplicitArena<'_> {
    type Vertex = VertexId;
    type Cursor = u32;

    fn vertex_bound(&self) -> usize {
        self.priorities.len()
    }

    #[inline]
    fn find_successor(
        &self,
        vertex: VertexId,
        cursor: &mut u32,
        mut wanted: impl FnMut(VertexId) -> bool,
    ) -> Option<VertexId> {
        let successors = &self.game.successors;
        successors.find_successor(vertex, cursor, |target| target != vertex && wanted(target))
    }
}

impl Arena for ExplicitArena<'_> {
    #[inline]
    fn owner(&self, vertex: VertexId) -> Player {
        self.game.owner_at(vertex)
    }

    #[inline]
    fn priority(&self, vertex: VertexId) -> u32 {
        self.priorities[vertex]
    }

    #[inline]
    fn degree(&self, vertex: VertexId) -> usize {
        self.game.successors[vertex].len()
    }

    fn size(&self) -> u64 {
        self.game.vertex_count() + self.game.edge_count()
    }

    #[inline]
    fn prefetch_predecessors(&self, vertices: &[VertexId]) {
        self.predecessors.prefetch(vertices.iter().copied());
    }

    /// Self-loops need no filter here: a vertex that is being settled is not open.
    #[inline]
    fn for_each_predecessor(&self, vertex: VertexId, mut visit: impl FnMut(VertexId)) {
        for &source in &self.predecessors[vertex] {
            visit(source);
        }
    }
}
