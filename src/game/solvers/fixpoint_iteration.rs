//! Nested fixpoint iteration by sweeps over the vertices, as a quick first attempt.
//!
//! Each priority is a level. A level starts with its vertices given to the player it favours,
//! and takes away those where that is no longer justified, with the levels below solved afresh
//! before each sweep. This can take exponentially many sweeps, so it gives up after a set amount
//! of work. But a sweep reads memory in order, which makes it some ten times cheaper than a
//! search, and on real state spaces a few sweeps usually do. It finds winners, not strategies.

use super::{Arena, Player};
use crate::base::budget::Meter;
use crate::base::collections::BitSet;
use crate::base::text::Error;
use crate::game::VertexId;

/// The vertices of one priority, in the order of a sweep.
pub(crate) struct Level<I> {
    pub player: Player,
    pub vertices: I,
}

/// Completes `won_by_even`, which is right at the vertices in no level, and returns true; or
/// returns false once the meter reads `last_step`. The `levels` come highest first, and must be few.
/// If there are `wanted` vertices, only those need come out right.
pub(crate) fn iterate<I: Iterator<Item = VertexId> + Clone>(
    arena: &impl Arena,
    levels: &[Level<I>],
    wanted: Option<impl Iterator<Item = VertexId> + Clone>,
    won_by_even: &mut BitSet<VertexId>,
    last_step: u64,
    meter: &mut Meter,
) -> Result<bool, Error> {
    let Some((level, lower)) = levels.split_first() else { return Ok(true) };
    let favours_even = level.player == Player::Even;
    let mut held = Vec::new();
    level.vertices.clone().for_each(|vertex| {
        won_by_even.set(vertex, favours_even);
        held.push(vertex);
    });
    meter.spend(held.len())?;
    while iterate(arena, lower, None::<I>, won_by_even, last_step, meter)? {
        // What the level's player has lost by now is lost for good.
        let is_lost = |vertex| won_by_even.contains(vertex) != favours_even;
        if wanted.clone().is_some_and(|mut wanted| wanted.all(is_lost)) {
            return Ok(true);
        } else if meter.steps() >= last_step {
            break;
        }
        let (before, mut steps) = (held.len(), held.len());
        held.retain(|&vertex| {
            let even_owns = arena.owner(vertex) == Player::Even;
            let winning_move = arena.first_successor(vertex, |target| {
                steps += 1;
                won_by_even.contains(target) == even_owns
            });
            let even_wins = winning_move.is_some() == even_owns;
            if even_wins != favours_even {
                won_by_even.set(vertex, even_wins);
            }
            even_wins == favours_even
        });
        meter.spend(steps)?;
        if held.len() == before {
            return Ok(true);
        }
    }
    Ok(false)
}
