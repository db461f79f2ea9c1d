//! Zielonka's recursive algorithm, with its recursion on the heap.
//!
//! A level attracts to the highest open priorities of one parity (its heads) and leaves the rest
//! to the next level. If the opponent then wins something that a head can be forced into, the
//! opponent keeps that, and the level restarts on what remains. A descent costs only its
//! attractors, however many levels it has; the number of descents can be exponential.
//!
//! A level that keeps restarting is split into strongly connected components. So a long chain
//! that only the heads above it hold together takes linear time, not a descent for each link.
//! Source: Zielonka, "Infinite games on finitely coloured graphs", 1998.

use super::Arena;
use super::subgame::Subgame;
use crate::base::budget::Meter;
use crate::base::graph::ComponentSearch;
use crate::base::text::Error;
use crate::game::{Player, VertexId};

/// A level is split at this many restarts, and whenever that count has doubled.
const SPLIT_THRESHOLD: u32 = 4;
/// Splits recurse on the call stack, and each keeps a list of its vertices.
const MAX_NESTED_SPLITS: u32 = 16;

/// One call of the recursive algorithm.
struct Level {
    /// Whom the priorities of the heads favour.
    player: Player,
    /// Where the level starts in the subgame's order.
    order_start: usize,
    /// Where it starts in [`Zielonka::heads`].
    heads_start: usize,
    /// Where it starts on the trail.
    trail_start: usize,
}

pub(super) struct Zielonka<A: Arena> {
    /// The heads of all unfinished levels, outermost first.
    heads: Vec<VertexId>,
    /// The heads that the opponent attracts, of the level that is about to restart.
    lost_heads: Vec<VertexId>,
    search: ComponentSearch<VertexId, A::Cursor>,
    nested_splits: u32,
}

impl<A: Arena> Zielonka<A> {
    pub fn new() -> Self {
        Self {
            heads: Vec::new(),
            lost_heads: Vec::new(),
            search: ComponentSearch::default(),
            nested_splits: 0,
        }
    }

    /// Works until the meter reads `step_limit`. Whatever is claimed on return is truly won.
    pub fn solve(
        &mut self,
        game: &mut Subgame<A>,
        step_limit: u64,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let mut levels = Vec::new();
        // For each depth, how often its level has restarted since the one above it did.
        let mut restarts: Vec<u32> = Vec::new();
        // No vertex before this place of the order is open.
        let mut cursor = 0;
        loop {
            self.descend(&mut levels, &mut cursor, game, meter)?;
            let Some(level) = self.ascend(&mut levels, game, meter)? else { return Ok(()) };
            meter.spend(cursor - level.order_start + (game.trail_len() - level.trail_start) / 4)?;
            self.restart(&level, game, meter)?;
            cursor = level.order_start;

            let depth = levels.len();
            restarts.resize(depth + 1, 0);
            restarts[depth] += 1;
            if restarts[depth] >= SPLIT_THRESHOLD && restarts[depth].is_power_of_two() {
                self.solve_components(game, cursor, step_limit, meter)?;
            }
            if meter.steps() >= step_limit {
                // The claims of unfinished levels are tentative.
                if let Some(outermost) = levels.first() {
                    game.retract(outermost.trail_start);
                    self.heads.truncate(outermost.heads_start);
                }
                return Ok(());
            }
        }
    }

    /// Starts levels, each inside the last, until no vertex is open.
    fn descend(
        &mut self,
        levels: &mut Vec<Level>,
        cursor: &mut usize,
        game: &mut Subgame<A>,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        while let Some(player) = game.next_player(cursor) {
            levels.push(Level {
                player,
                order_start: *cursor,
                heads_start: self.heads.len(),
                trail_start: game.trail_len(),
            });
            // A vertex of the other parity ends the heads. If it is attracted, more heads may follow.
            while game.next_player(cursor) == Some(player) {
                game.claim_heads(player, cursor, &mut self.heads);
                game.attract(meter)?;
            }
        }
        Ok(())
    }

    /// Finishes levels, innermost first, and returns the first one that loses a head.
    fn ascend(
        &mut self,
        levels: &mut Vec<Level>,
        game: &mut Subgame<A>,
        meter: &mut Meter,
    ) -> Result<Option<Level>, Error> {
        while let Some(level) = levels.pop() {
            let mut steps = 0;
            for head in self.heads.drain(level.heads_start..) {
                let owner = game.arena.owner(head);
                let winning_move = game.arena.first_successor(head, |target| {
                    steps += 1;
                    game.regions.is_claimed_since(level.trail_start, target, owner)
                });
                if let Some(target) = winning_move {
                    game.regions.choose(head, target);
                }
                let winner = if winning_move.is_some() { owner } else { owner.opponent() };
                if winner != level.player {
                    self.lost_heads.push(head);
                }
            }
            meter.spend(steps)?;
            if !self.lost_heads.is_empty() {
                return Ok(Some(level));
            }
        }
        Ok(None)
    }

    /// Extends what the opponent has won in a level to its attractor, and opens the rest again.
    fn restart(
        &mut self,
        level: &Level,
        game: &mut Subgame<A>,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let opponent = level.player.opponent();
        game.regions.reopen(level.trail_start, opponent);
        for head in self.lost_heads.drain(..) {
            game.regions.claim(head, opponent);
        }
        game.attract(meter)
    }

    /// Solves all that is open from `cursor` on in the order, if that is more than one component.
    fn solve_components(
        &mut self,
        game: &mut Subgame<A>,
        cursor: usize,
        step_limit: u64,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        if self.nested_splits == MAX_NESTED_SPLITS {
            return Ok(());
        }
        let roots = game.order[cursor..].iter().copied();
        let is_open = |vertex| game.regions.is_open(vertex);
        let components = self.search.components(game.arena, roots, is_open, meter)?;
        if components.row_count() <= 1 {
            return Ok(());
        }
        let trail_start = game.trail_len();
        game.regions.hide(components.items());
        self.nested_splits += 1;
        let mut part = game.nested();
        for component in components.rows() {
            if meter.steps() < step_limit {
                part.enter_component(component, trail_start, meter)?;
                self.solve(&mut part, step_limit, meter)?;
            } else {
                part.regions.open(component);
            }
        }
        self.nested_splits -= 1;
        Ok(())
    }
}
