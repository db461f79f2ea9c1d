//! Games in which only one player has a choice, solved forwards and only as far as asked.
//!
//! That player wins wherever a won vertex or a winning cycle can be reached. For each priority `p`
//! that favours the player there is one component search, among the vertices with priorities up to
//! `p`. A search stops at the first edge that closes a cycle through `p` or meets a won vertex, for
//! then every unfinished vertex is won. Predecessors are not needed. Linear for a fixed number of
//! priorities.
//!
//! Source: Geldenhuys and Valmari, "Tarjan's algorithm makes on-the-fly LTL verification more
//! efficient", 2004.

use std::ops::RangeInclusive;

use super::{Arena, Regions, Strategies};
use crate::base::budget::Meter;
use crate::base::graph::{ComponentSearch, EdgeAction, Visitor};
use crate::base::text::Error;
use crate::game::{Player, VertexId};

/// Decides the `wanted` among all `vertices`, whose priorities lie in `priorities`.
/// Each open vertex of the opponent of `player` must have exactly one successor.
pub(crate) fn solve_one_player(
    arena: &impl Arena,
    player: Player,
    priorities: RangeInclusive<u32>,
    vertices: impl Iterator<Item = VertexId> + Clone,
    wanted: impl Iterator<Item = VertexId>,
    regions: &mut Regions,
    meter: &mut Meter,
) -> Result<(), Error> {
    let (lowest, highest) = priorities.into_inner();
    let mut pass =
        Pass { arena, player, regions, ceiling: lowest, is_last: false, accepting: Vec::new() };
    for priority in lowest..highest {
        if Player::favoured_by(priority) == player {
            pass.ceiling = priority;
            let roots = vertices.clone().filter(|&vertex| arena.priority(vertex) == priority);
            pass.run(roots, meter)?;
        }
    }
    pass.ceiling = highest;
    pass.is_last = true;
    pass.run(wanted, meter)
}

/// The component search for one priority.
struct Pass<'a, A> {
    arena: &'a A,
    player: Player,
    regions: &'a mut Regions,
    /// Vertices of higher priority are left out.
    ceiling: u32,
    /// In the last pass nothing is left out, so what is not won in it is lost.
    is_last: bool,
    /// The heights of the *accepting* vertices on the search path: the player wins any cycle through
    /// one of them.
    accepting: Vec<u32>,
}

impl<A: Arena> Pass<'_, A> {
    fn run(
        &mut self,
        roots: impl Iterator<Item = VertexId>,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let mut search = ComponentSearch::default();
        for root in roots {
            if self.regions.is_open(root)
                && let Some(target) = search.explore(self.arena, root, self, meter)?
            {
                self.award_unfinished(&mut search, target);
            }
        }
        Ok(())
    }

    /// Ends a search that has stopped at a winning edge to `target`. The strategy follows the search
    /// path to that edge, and [`Visitor::lowlink_edge`] has led the other vertices to the path.
    fn award_unfinished(
        &mut self,
        search: &mut ComponentSearch<VertexId, A::Cursor>,
        target: VertexId,
    ) {
        if self.regions.strategies() == Strategies::Record {
            let mut next = target;
            for vertex in search.path().rev() {
                self.regions.choose(vertex, next);
                next = vertex;
            }
        }
        for vertex in search.abandon() {
            self.regions.award(vertex, self.player);
        }
        self.accepting.clear();
    }
}

impl<A: Arena> Visitor<VertexId> for Pass<'_, A> {
    #[inline]
    fn edge(&mut self, target: VertexId, height: Option<u32>) -> EdgeAction {
        if let Some(height) = height {
            // The edge closes a cycle through every vertex on the search path from this height on.
            let is_winning = self.accepting.last().is_some_and(|&last| last >= height);
            return if is_winning { EdgeAction::Stop } else { EdgeAction::Follow };
        }
        match self.regions.winner(target) {
            Some(winner) if winner == self.player => EdgeAction::Stop,
            None if self.arena.priority(target) <= self.ceiling => EdgeAction::Follow,
            _ => EdgeAction::Skip,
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
            self.accepting.push(height);
        }
    }

    #[inline]
    fn leave(&mut self, height: u32) {
        self.accepting.pop_if(|last| *last == height);
    }

    #[inline]
    fn lowlink_edge(&mut self, source: VertexId, target: VertexId) {
        self.regions.choose(source, target);
    }
}
