//! Games in which only one player has a choice, solved forwards and only as far as asked.
//!
//! That player wins where a won vertex or a good cycle can be reached. There is one component
//! search for each good priority `p`, among the vertices up to `p`, and no use for predecessors.
//! A search stops at the first edge that closes a cycle through `p` or meets a won vertex, for
//! then every unfinished vertex is won. Linear for a fixed number of priorities.
//! Source: Geldenhuys and Valmari, "Tarjan's algorithm makes on-the-fly LTL verification more
//! efficient", 2004.

use std::ops::RangeInclusive;

use super::{Arena, Player, Regions, Strategies};
use crate::base::budget::Meter;
use crate::base::graph::{ComponentSearch, EdgeAction, Visitor};
use crate::base::text::Error;
use crate::game::VertexId;

/// Decides the `wanted` among all `vertices`, whose priorities lie in `priorities`.
/// Each open vertex of the opponent of `player` must have exactly one successor.
pub(crate) fn solve_solitaire(
    arena: &impl Arena,
    player: Player,
    priorities: RangeInclusive<u32>,
    vertices: impl Iterator<Item = VertexId> + Clone,
    wanted: impl Iterator<Item = VertexId>,
    regions: &mut Regions,
    meter: &mut Meter,
) -> Result<(), Error> {
    let (lowest, highest) = priorities.into_inner();
    let mut pass = Pass { arena, player, ceiling: 0, is_last: false, regions, goals: Vec::new() };
    for ceiling in (lowest..highest).filter(|&p| Player::favoured_by(p) == player) {
        pass.ceiling = ceiling;
        pass.run(vertices.clone().filter(|&vertex| arena.priority(vertex) == ceiling), meter)?;
    }
    (pass.ceiling, pass.is_last) = (highest, true);
    pass.run(wanted, meter)
}

struct Pass<'a, A> {
    arena: &'a A,
    player: Player,
    /// Vertices of higher priority are left out.
    ceiling: u32,
    /// Nothing is left out, so what is not won now is lost.
    is_last: bool,
    regions: &'a mut Regions,
    /// The heights of the vertices on the search path that make a cycle good.
    goals: Vec<u32>,
}

impl<A: Arena> Pass<'_, A> {
    fn run(
        &mut self,
        roots: impl Iterator<Item = VertexId>,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let mut search = ComponentSearch::default();
        for root in roots {
            if !self.regions.is_open(root) {
                continue;
            }
            let Some(mut next) = search.explore(self.arena, root, self, meter)? else { continue };
            if self.regions.strategies() == Strategies::Record {
                for vertex in search.path().rev() {
                    self.regions.choose(vertex, std::mem::replace(&mut next, vertex));
                }
            }
            search.abandon().for_each(|vertex| self.regions.award(vertex, self.player));
            self.goals.clear();
        }
        Ok(())
    }
}

impl<A: Arena> Visitor<VertexId> for Pass<'_, A> {
    #[inline]
    fn edge(&mut self, target: VertexId, height: Option<u32>) -> EdgeAction {
        match (height, self.regions.winner(target)) {
            (Some(height), _) if self.goals.last().is_some_and(|&goal| height <= goal) => {
                EdgeAction::Stop
            }
            (Some(_), _) => EdgeAction::Follow,
            (None, Some(winner)) if winner == self.player => EdgeAction::Stop,
            (None, None) if self.arena.priority(target) <= self.ceiling => EdgeAction::Follow,
            (None, _) => EdgeAction::Skip,
        }
    }

    #[inline]
    fn component(&mut self, vertices: &[VertexId]) {
        if !self.is_last {
            return;
        }
        let opponent = self.player.opponent();
        for &vertex in vertices {
            self.regions.award(vertex, opponent);
            if self.regions.strategies() == Strategies::Record
                && let Some(only) = self.arena.first_successor(vertex, |_| true)
            {
                self.regions.choose(vertex, only);
            }
        }
    }

    #[inline]
    fn enter(&mut self, vertex: VertexId, height: u32) {
        let priority = self.arena.priority(vertex);
        if priority == self.ceiling && Player::favoured_by(priority) == self.player {
            self.goals.push(height);
        }
    }

    #[inline]
    fn leave(&mut self, height: u32) {
        self.goals.pop_if(|goal| *goal == height);
    }

    #[inline]
    fn lowlink_edge(&mut self, source: VertexId, target: VertexId) {
        self.regions.choose(source, target);
    }
}
