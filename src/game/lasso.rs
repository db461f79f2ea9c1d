//! A short play that one player can force: a path into a cycle that this player wins.
//!
//! Each vertex, nearest first, is tried as the highest of the cycle, with a breadth-first search that
//! gives up at the length of the best so far. The work is cut off at a few passes over the game.

use rustc_hash::FxHashMap;

use super::{Game, Player};
use crate::base::budget::Meter;
use crate::base::text::Error;
use crate::game::VertexId;

const MAX_PASSES: u64 = 4;
/// On a small game the search may go on for longer than that.
const SPARE_STEPS: u64 = 50_000;

/// Vertices in the order found, each with the place of its parent there, and its distance.
type Visits = Vec<(VertexId, usize, usize)>;

impl Game {
    pub(crate) fn has_a_choice(&self, player: Player, vertex: VertexId) -> bool {
        self.owner_at(vertex) == player && self.successors[vertex].len() > 1
    }

    /// The next vertex after each, on a lasso from the initial vertex that keeps to those `allowed`.
    pub(crate) fn short_lasso(
        &self,
        winner: Player,
        allowed: impl Fn(VertexId) -> bool,
        meter: &mut Meter,
    ) -> Result<Option<FxHashMap<VertexId, VertexId>>, Error> {
        let last_step = meter.steps() + MAX_PASSES * self.edge_count() + SPARE_STEPS;
        let is_forced = |vertex| allowed(vertex) && !self.has_a_choice(winner.opponent(), vertex);
        if !is_forced(self.initial) {
            return Ok(None);
        }
        let mut marks = vec![0; self.priorities.len()];
        let stems =
            self.visit(self.initial, is_forced, usize::MAX, false, (&mut marks, 1), meter)?.0;
        let (mut best, mut shortest) = (None, usize::MAX);
        for (place, &(top, _, distance)) in stems.iter().enumerate() {
            let priority = self.priorities[top.index()];
            if distance >= shortest || meter.steps() > last_step {
                break;
            } else if priority % 2 == winner as u64 {
                let is_inside =
                    |vertex| is_forced(vertex) && self.priorities[vertex.index()] <= priority;
                let marks = (&mut marks[..], place as u32 + 2);
                if let (cycle, Some(last)) =
                    self.visit(top, is_inside, shortest - distance - 1, true, marks, meter)?
                {
                    shortest = distance + cycle[last].2 + 1;
                    // Where the stem meets the cycle early, the cycle's edge counts.
                    let closing = (cycle[last].0, top);
                    best = Some(
                        edges_to(place, &stems)
                            .chain(edges_to(last, &cycle))
                            .chain([closing])
                            .collect(),
                    );
                }
            }
        }
        Ok(best)
    }

    /// Searches up to `most` edges far. With `closes`, it stops at a vertex with an edge back to the root.
    fn visit(
        &self,
        root: VertexId,
        inside: impl Fn(VertexId) -> bool,
        most: usize,
        closes: bool,
        (marks, mark): (&mut [u32], u32),
        meter: &mut Meter,
    ) -> Result<(Visits, Option<usize>), Error> {
        let (mut visits, mut next) = (vec![(root, 0, 0)], 0);
        marks[root.index()] = mark;
        while let Some(&(vertex, _, distance)) = visits.get(next).filter(|visit| visit.2 < most) {
            meter.spend(1 + self.successors[vertex].len())?;
            for &target in &self.successors[vertex] {
                if closes && target == root {
                    return Ok((visits, Some(next)));
                } else if inside(target)
                    && std::mem::replace(&mut marks[target.index()], mark) != mark
                {
                    visits.push((target, next, distance + 1));
                }
            }
            next += 1;
        }
        Ok((visits, None))
    }
}

fn edges_to(place: usize, visits: &Visits) -> impl Iterator<Item = (VertexId, VertexId)> {
    let places = std::iter::successors(Some(place), |&place| Some(visits[place].1));
    places.take_while(|&place| place > 0).map(|place| (visits[visits[place].1].0, visits[place].0))
}
