//! The figures that describe a game. Linear, but for sorting the priorities.

use super::Game;
use super::solvers::compress;
use crate::base::budget::{Budget, Meter};
use crate::base::graph::ComponentSearch;
use crate::base::text::Error;

/// The size and shape of a [`Game`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GameSummary {
    /// The vertices at which Even moves.
    pub even_vertices: u64,
    /// The vertices at which Odd moves.
    pub odd_vertices: u64,
    /// The distinct priorities.
    pub priorities: u64,
    /// The largest of them.
    pub highest_priority: u64,
    /// The priorities that remain when neighbours of one parity are merged.
    pub compressed_priorities: u64,
    /// The vertices with an edge to themselves.
    pub self_loops: u64,
    /// The vertices without a successor.
    pub dead_ends: u64,
    /// The strongly connected components.
    pub components: u64,
    /// The vertices in the largest of them.
    pub largest_scc: u64,
}

impl Game {
    /// Describes the game without solving it.
    pub fn summary(&self, budget: &Budget) -> Result<GameSummary, Error> {
        let mut distinct = self.priorities.clone();
        distinct.sort_unstable();
        distinct.dedup();
        let mut levels = compress(&distinct);
        levels.dedup();
        let graph = &self.successors;
        let components = ComponentSearch::default().components(
            graph,
            self.indices(),
            |_| true,
            &mut Meter::new(budget),
        )?;
        let odd_vertices = self.owned_by_odd.len() as u64;
        Ok(GameSummary {
            even_vertices: self.vertex_count() - odd_vertices,
            odd_vertices,
            priorities: distinct.len() as u64,
            highest_priority: distinct.last().copied().unwrap_or(0),
            compressed_priorities: levels.len() as u64,
            self_loops: self.indices().filter(|&vertex| graph[vertex].contains(&vertex)).count()
                as u64,
            dead_ends: graph.rows().filter(|row| row.is_empty()).count() as u64,
            components: components.row_count() as u64,
            largest_scc: components.rows().map(<[_]>::len).max().unwrap_or(0) as u64,
        })
    }
}
