//! Zielonka's recursive algorithm, with its recursion on the heap.
//!
//! A level attracts to the highest open priorities of one parity (its heads) and leaves the rest
//! to the next level. If the opponent then wins something that a head can be forced into, the
//! opponent keeps that, and the level starts again on what remains. A descent costs only its
//! attractors, however many levels it has; the number of descents can be exponential.
//!
//! A level that keeps starting again is split into strongly connected components. So a long chain
//! that only the heads above it hold together takes linear time, not a descent for each link.
//! Source: Zielonka, "Infinite games on finitely coloured graphs", 1998.

use super::subgame::Subgame;
use super::{Arena, Player};
use crate::base::budget::Meter;
use crate::base::graph::ComponentSearch;
use crate::base::text::Error;
use crate::game::VertexId;

/// A level is split at its fourth new start, and whenever that count has doubled.
const FIRST_SPLIT: u32 = 4;
/// Splits recurse on the call stack, and each keeps a list of its vertices.
const MAX_NESTED_SPLITS: u32 = 16;

struct Level {
    player: Player,
    /// Where the level starts in the vertex order, among the heads, and on the trail.
    order_start: usize,
    heads_start: usize,
    trail_start: usize,
}

pub(super) struct Zielonka<A: Arena> {
    heads: Vec<VertexId>,
    /// Heads that the opponent attracts.
    lost_heads: Vec<VertexId>,
    search: ComponentSearch<VertexId, A::Cursor>,
    nested_splits: u32,
}

impl<A: Arena> Zielonka<A> {
    pub fn new() -> Self {
        let (heads, lost_heads, search) = Default::default();
        Self { heads, lost_heads, search, nested_splits: 0 }
    }

    /// Works until the meter reads `last_step`. Whatever is claimed on return is truly won.
    pub fn solve(
        &mut self,
        game: &mut Subgame<A>,
        last_step: u64,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        // For each level, how often it has started again since the one above it did.
        let (mut levels, mut restarts, mut next) = (Vec::new(), Vec::new(), 0);
        loop {
            while let Some(player) = game.next_player(&mut next) {
                let (heads_start, trail_start) = (self.heads.len(), game.claimed());
                levels.push(Level { player, order_start: next, heads_start, trail_start });
                // If what ends a run of heads is attracted, the level goes on past it.
                while game.next_player(&mut next) == Some(player) {
                    game.claim_heads(player, &mut next, &mut self.heads);
                    game.attract(meter)?;
                }
            }
            let Some(level) = self.ascend(&mut levels, game, meter)? else { return Ok(()) };
            let opponent = level.player.opponent();
            meter.spend(next - level.order_start + (game.claimed() - level.trail_start) / 4)?;
            game.regions.reopen(level.trail_start, opponent);
            self.lost_heads.drain(..).for_each(|head| game.regions.claim(head, opponent));
            game.attract(meter)?;
            next = level.order_start;

            restarts.resize(levels.len() + 1, 0u32);
            restarts[levels.len()] += 1;
            if restarts[levels.len()] >= FIRST_SPLIT && restarts[levels.len()].is_power_of_two() {
                self.solve_components(game, next, last_step, meter)?;
            }
            if meter.steps() >= last_step {
                if let Some(outermost) = levels.first() {
                    game.retract(outermost.trail_start);
                    self.heads.truncate(outermost.heads_start);
                }
                return Ok(());
            }
        }
    }

    /// Claims all that is open from `next` on in the order, if that is more than one component.
    fn solve_components(
        &mut self,
        game: &mut Subgame<A>,
        next: usize,
        last_step: u64,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        if self.nested_splits == MAX_NESTED_SPLITS {
            return Ok(());
        }
        let (roots, start) = (game.order[next..].iter().copied(), game.claimed());
        let components =
            self.search.components(game.arena, roots, |v| game.regions.is_open(v), meter)?;
        if components.row_count() <= 1 {
            return Ok(());
        }
        game.regions.hide(components.items());
        self.nested_splits += 1;
        let mut part = game.nested();
        for component in components.rows() {
            if meter.steps() < last_step {
                part.enter_component(component, start, meter)?;
                self.solve(&mut part, last_step, meter)?;
            } else {
                part.regions.open(component);
            }
        }
        self.nested_splits -= 1;
        Ok(())
    }

    /// Closes levels, innermost first, and returns the first one that loses a head.
    fn ascend(
        &mut self,
        levels: &mut Vec<Level>,
        game: &mut Subgame<A>,
        meter: &mut Meter,
    ) -> Result<Option<Level>, Error> {
        while let Some(level) = levels.pop() {
            let mut edges = 0;
            for head in self.heads.drain(level.heads_start..) {
                let owner = game.arena.owner(head);
                let winning_move = game.arena.first_successor(head, |target| {
                    edges += 1;
                    game.regions.is_claimed_since(level.trail_start, target, owner)
                });
                if let Some(target) = winning_move {
                    game.regions.choose(head, target);
                }
                if winning_move.is_some() != (owner == level.player) {
                    self.lost_heads.push(head);
                }
            }
            meter.spend(edges)?;
            if !self.lost_heads.is_empty() {
                return Ok(Some(level));
            }
        }
        Ok(None)
    }
}
