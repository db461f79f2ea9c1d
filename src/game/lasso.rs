//! A short play that one player can force: a *lasso*, which is a stem that leads into a cycle that this
//! player wins.
//!
//! Each vertex, nearest first, is tried as the one with the highest priority on the cycle, by a
//! breadth-first search that gives up at the length of the best lasso so far. The work is cut off at a
//! few passes over the game.

use rustc_hash::FxHashMap;

use super::{Game, Player, VertexId};
use crate::base::budget::Meter;
use crate::base::collections::{Id, IdVec, Pool};
use crate::base::text::Error;

const MAX_PASSES: u64 = 4;
/// On a small game the search may go on for longer than that.
const SPARE_STEPS: u64 = 50_000;

impl Game {
    pub(crate) fn has_a_choice(&self, player: Player, vertex: VertexId) -> bool {
        self.owner_at(vertex) == player && self.successors[vertex].len() > 1
    }

    /// The next vertex after each, on a lasso from the initial vertex that keeps to those `allowed`
    /// and leaves the opponent of `winner` no choice.
    pub(crate) fn short_lasso(
        &self,
        winner: Player,
        allowed: impl Fn(VertexId) -> bool,
        meter: &mut Meter,
    ) -> Result<Option<FxHashMap<VertexId, VertexId>>, Error> {
        let step_limit = meter.steps() + MAX_PASSES * self.edge_count() + SPARE_STEPS;
        let is_forced = |vertex| allowed(vertex) && !self.has_a_choice(winner.opponent(), vertex);
        if !is_forced(self.initial) {
            return Ok(None);
        }
        let mut searcher = Searcher::new(self);
        let stems = searcher.search(self.initial, Goal::Everything, is_forced, meter)?;

        let mut best = None;
        let mut best_length = usize::MAX;
        for (stem_end, &Visit { vertex: top, distance, .. }) in stems.visits.iter() {
            if distance >= best_length || meter.steps() > step_limit {
                break;
            }
            let ceiling = self.priority_at(top);
            if Player::favoured_by(ceiling) != winner {
                continue;
            }
            let is_inside = |vertex| is_forced(vertex) && self.priority_at(vertex) <= ceiling;
            let goal = Goal::Cycle { max_length: best_length - distance - 1 };
            let tree = searcher.search(top, goal, is_inside, meter)?;
            let Some(cycle_end) = tree.cycle_end else { continue };

            let last = tree.visits[cycle_end];
            best_length = distance + last.distance + 1;
            // Where the stem meets the cycle early, the cycle's edge replaces the stem's.
            let mut lasso = FxHashMap::default();
            stems.insert_path(stem_end, &mut lasso);
            tree.insert_path(cycle_end, &mut lasso);
            lasso.insert(last.vertex, top);
            best = Some(lasso);
        }
        Ok(best)
    }
}

/// What a breadth-first search looks for.
#[derive(Clone, Copy)]
enum Goal {
    Everything,
    /// A way back to the root, of at most this many edges.
    Cycle {
        max_length: usize,
    },
}

#[derive(Clone, Copy)]
struct Visit {
    vertex: VertexId,
    /// `None` at the root.
    parent: Option<Id<Visit>>,
    distance: usize,
}

/// What a breadth-first search has found.
struct SearchTree {
    /// Nearest first.
    visits: Pool<Visit>,
    /// The vertex with an edge back to the root, if a cycle was sought and found.
    cycle_end: Option<Id<Visit>>,
}

impl SearchTree {
    /// Adds the edges of the path from the root to `end`.
    fn insert_path(&self, end: Id<Visit>, edges: &mut FxHashMap<VertexId, VertexId>) {
        let mut visit = self.visits[end];
        while let Some(parent) = visit.parent {
            edges.insert(self.visits[parent].vertex, visit.vertex);
            visit = self.visits[parent];
        }
    }
}

/// Runs many small searches on one game. They share one table, which is never cleared, so that each
/// costs only what it visits.
struct Searcher<'g> {
    game: &'g Game,
    /// The number of the last search that has reached each vertex, or 0.
    reached_by: IdVec<VertexId, u32>,
    searches: u32,
}

impl<'g> Searcher<'g> {
    fn new(game: &'g Game) -> Self {
        Self { game, reached_by: IdVec::filled(0, game.indices().len()), searches: 0 }
    }

    /// Searches breadth first from `root`, among the vertices that are `inside`.
    fn search(
        &mut self,
        root: VertexId,
        goal: Goal,
        inside: impl Fn(VertexId) -> bool,
        meter: &mut Meter,
    ) -> Result<SearchTree, Error> {
        let (seeks_cycle, max_length) = match goal {
            Goal::Everything => (false, usize::MAX),
            Goal::Cycle { max_length } => (true, max_length),
        };
        self.searches += 1;
        self.reached_by[root] = self.searches;
        let mut visits = Pool::default();
        let mut current = visits.add(Visit { vertex: root, parent: None, distance: 0 });
        while let Some(&Visit { vertex, distance, .. }) = visits.get(current)
            && distance < max_length
        {
            let successors = &self.game.successors[vertex];
            meter.spend(1 + successors.len())?;
            for &target in successors {
                if seeks_cycle && target == root {
                    return Ok(SearchTree { visits, cycle_end: Some(current) });
                }
                if inside(target) && self.reached_by[target] != self.searches {
                    self.reached_by[target] = self.searches;
                    let parent = Some(current);
                    visits.add(Visit { vertex: target, parent, distance: distance + 1 });
                }
            }
            current = Id::new(current.index() + 1);
        }
        Ok(SearchTree { visits, cycle_end: None })
    }
}
