//! An explicit game made ready for the solvers: with predecessors, with compressed priorities,
//! and without self-loops.
//!
//! A self-loop that its owner would win decides the vertex at once. Any other is never worth
//! taking, so it is left out, and if no move remains the owner has lost.

use super::{Arena, Game, Player, Regions, Solution, Solver, Strategies, solve_parity};
use crate::base::budget::{Budget, Meter};
use crate::base::collections::{Adjacency, ids};
use crate::base::graph::Graph;
use crate::base::text::Error;
use crate::game::VertexId;

pub(super) struct Board<'g> {
    game: &'g Game,
    predecessors: Adjacency<VertexId>,
    priorities: Vec<u32>,
}

impl<'g> Board<'g> {
    pub fn new(game: &'g Game, budget: &Budget) -> Self {
        let predecessors = game.successors.reversed(budget.thread_count());
        Board { game, predecessors, priorities: compress(&game.priorities) }
    }
}

impl Game {
    /// Finds the winner of every vertex, and a winning strategy for each player.
    pub fn solve(&self, solver: Solver, budget: &Budget) -> Result<Solution<'_>, Error> {
        budget.report("preparing", 0, None);
        budget.check_time()?;
        let board = Board::new(self, budget);
        budget.report("solving", 0, None);
        let mut regions = Regions::new(board.vertex_bound(), Strategies::Record);
        for (vertex, successors) in self.successors.iter() {
            let loops = successors.iter().filter(|&&target| target == vertex).count();
            let owner = self.owner_at(vertex);
            if loops > 0 && Player::favoured_by(board.priority(vertex)) == owner {
                regions.claim(vertex, owner);
                regions.choose(vertex, vertex);
            } else if loops == successors.len() {
                regions.claim(vertex, owner.opponent());
            } else {
                regions.set_escapes(vertex, (successors.len() - loops) as u32);
            }
        }
        let (all, mut meter) =
            ((solver == Solver::Auto).then(|| self.indices()), Meter::new(budget));
        solve_parity(&board, solver, all, self.indices(), &mut regions, &mut meter)?;
        let winners = self.indices().map(|vertex| regions.winner(vertex)).collect();
        Ok(Solution { game: self, winners, moves: regions.into_moves(), steps: meter.steps() })
    }
}

/// The lowest priorities with the same parities in the same order: neighbours of one parity merge.
pub(crate) fn compress(priorities: &[u64]) -> Vec<u32> {
    let mut level = 0;
    let mut next_level = |priority: u64| {
        level = Player::favoured_by(priority).least_priority_from(level);
        level
    };
    let highest = priorities.iter().copied().max().unwrap_or(0);
    if highest < 4 * priorities.len() as u64 {
        let mut levels = vec![None; highest as usize + 1];
        priorities.iter().for_each(|&priority| levels[priority as usize] = Some(()));
        let levels: Vec<u32> = levels
            .iter()
            .zip(0..)
            .map(|(used, priority)| used.map_or(0, |()| next_level(priority)))
            .collect();
        return priorities.iter().map(|&priority| levels[priority as usize]).collect();
    }
    let mut sorted: Vec<(u64, VertexId)> =
        priorities.iter().copied().zip(ids(priorities.len())).collect();
    sorted.sort_unstable_by_key(|&(priority, _)| priority);
    let mut levels = vec![0; priorities.len()];
    sorted.iter().for_each(|&(priority, vertex)| levels[vertex.index()] = next_level(priority));
    levels
}

impl Graph for Board<'_> {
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
        self.game
            .successors
            .find_successor(vertex, cursor, |target| target != vertex && wanted(target))
    }
}

impl Arena for Board<'_> {
    #[inline]
    fn owner(&self, vertex: VertexId) -> Player {
        self.game.owner_at(vertex)
    }

    #[inline]
    fn priority(&self, vertex: VertexId) -> u32 {
        self.priorities[vertex.index()]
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
    fn for_each_predecessor(&self, vertex: VertexId, visit: impl FnMut(VertexId)) {
        self.predecessors[vertex].iter().copied().for_each(visit);
    }
}
