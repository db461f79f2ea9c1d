//! The figures that describe a game. Linear, apart from sorting the priorities.

use super::Game;
use super::priorities::compress;
use crate::base::budget::{Budget, Meter};
use crate::base::graph::all_components;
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
    /// The deadlocks: vertices without a successor.
    pub dead_ends: u64,
    /// The strongly connected components.
    pub components: u64,
    /// The vertices in the largest of them.
    pub largest_scc: u64,
}

impl Game {
    /// Describes the game without solving it.
    pub fn summary(&self, budget: &Budget) -> Result<GameSummary, Error> {
        let mut priorities = self.priorities.clone();
        priorities.sort_unstable();
        priorities.dedup();
        let mut compressed = compress(&priorities);
        compressed.dedup();

        let graph = &self.successors;
        let components = all_components(graph, &mut Meter::new(budget))?;
        let largest_component = components.rows().map(|component| component.len()).max();
        let self_loops = graph.iter().filter(|(vertex, targets)| targets.contains(vertex)).count();
        let deadlocks = graph.rows().filter(|targets| targets.is_empty()).count();
        let odd_vertices = self.owned_by_odd.len() as u64;
        Ok(GameSummary {
            even_vertices: self.vertex_count() - odd_vertices,
            odd_vertices,
            priorities: priorities.len() as u64,
            highest_priority: priorities.iter().map(|&own| self.as_given(own)).max().unwrap_or(0),
            compressed_priorities: compressed.len() as u64,
            self_loops: self_loops as u64,
            dead_ends: deadlocks as u64,
            components: components.row_count() as u64,
            largest_scc: largest_component.unwrap_or(0) as u64,
        })
    }
}
