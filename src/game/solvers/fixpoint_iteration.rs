//! Nested fixpoint iteration, as a quick first attempt. It finds winners, not strategies.
//!
//! Each priority is a level. A level starts with its vertices given to the player it favours. Each
//! iteration solves the levels below afresh, and then takes away the vertices where the player's win
//! is not justified. This can take exponentially many iterations, so it gives up at a step limit.
//! But an iteration reads memory in order, which makes it some ten times cheaper than a search, and
//! on real state spaces a few iterations usually do.

use super::Arena;
use crate::base::budget::Meter;
use crate::base::collections::BitSet;
use crate::base::text::Error;
use crate::game::{Player, VertexId};

/// The vertices of one priority.
pub(crate) struct Level<I> {
    /// Whom the priority favours.
    pub player: Player,
    /// In the order in which an iteration visits them.
    pub vertices: I,
}

/// Completes `won_by_even`, which must be right at the vertices that are in no level. Returns whether
/// it has finished before the meter reads `step_limit`.
///
/// The `levels` come highest first, and must be few. If there are `wanted` vertices, only those need
/// come out right.
pub(crate) fn iterate<I: Iterator<Item = VertexId> + Clone>(
    arena: &impl Arena,
    levels: &[Level<I>],
    wanted: Option<impl Iterator<Item = VertexId> + Clone>,
    won_by_even: &mut BitSet<VertexId>,
    step_limit: u64,
    meter: &mut Meter,
) -> Result<bool, Error> {
    let Some((level, lower_levels)) = levels.split_first() else { return Ok(true) };
    let favours_even = level.player == Player::Even;
    // The vertices of this level that its player has not lost yet.
    let mut held = Vec::new();
    // `for_each` is much faster than `for` on the nested iterators of callers.
    level.vertices.clone().for_each(|vertex| {
        won_by_even.set(vertex, favours_even);
        held.push(vertex);
    });
    meter.spend(held.len())?;

    while iterate(arena, lower_levels, None::<I>, won_by_even, step_limit, meter)? {
        // What the level's player has lost at this point is lost for good.
        let is_lost = |vertex| won_by_even.contains(vertex) != favours_even;
        if wanted.clone().is_some_and(|mut wanted| wanted.all(is_lost)) {
            return Ok(true);
        }
        if meter.steps() >= step_limit {
            break;
        }
        let held_before = held.len();
        let steps = drop_unjustified(arena, level.player, &mut held, won_by_even);
        meter.spend(steps)?;
        if held.len() == held_before {
            return Ok(true);
        }
    }
    Ok(false)
}

/// One iteration: gives the opponent those `held` vertices at which `player` cannot force a move to
/// a vertex that `player` wins. Returns the steps that this took.
#[inline]
fn drop_unjustified(
    arena: &impl Arena,
    player: Player,
    held: &mut Vec<VertexId>,
    won_by_even: &mut BitSet<VertexId>,
) -> usize {
    let favours_even = player == Player::Even;
    let mut steps = held.len();
    held.retain(|&vertex| {
        let even_owns = arena.owner(vertex) == Player::Even;
        let winning_move = arena.first_successor(vertex, |target| {
            steps += 1;
            won_by_even.contains(target) == even_owns
        });
        let even_wins = if even_owns { winning_move.is_some() } else { winning_move.is_none() };
        let is_justified = even_wins == favours_even;
        if !is_justified {
            won_by_even.set(vertex, even_wins);
        }
        is_justified
    });
    steps
}
