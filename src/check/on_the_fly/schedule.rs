//! When the explored part is solved: whenever it has grown by a constant factor, so that all attempts
//! together cost a constant times the last.
//!
//! The pauses go by states and steps, and so are the same with any number of threads.

use crate::base::text::Error;
use crate::model::{Explored, Explorer};

/// A smaller model is simply explored whole.
pub(super) const FIRST_ATTEMPT: usize = 1024;
/// An attempt is put off by at most this factor while the model seems to come to its end.
const MAX_DELAY: usize = 4;

/// The states to expand before the next attempt, after one that has taken `steps`.
pub(super) fn next_attempt(explored: &Explored, steps: u64) -> usize {
    let size = explored.state_count() as u64 + explored.model.transition_count();
    let growth = match steps / size {
        0..4 => 4,
        4..32 => 8,
        _ => 16,
    };
    explored.expanded_count().saturating_mul(growth)
}

/// Explores up to `state_count` states, and further while the frontier shrinks. An attempt just before
/// the end would cost as much as the check of the whole model, and save little.
pub(super) fn explore_to_attempt(
    explorer: &mut dyn Explorer,
    state_count: usize,
) -> Result<(), Error> {
    explorer.explore_up_to(state_count - state_count / 4)?;
    let mut pause = state_count;
    loop {
        let frontier_before = explorer.explored().frontier_size();
        explorer.explore_up_to(pause)?;
        let frontier = explorer.explored().frontier_size();
        let is_shrinking = frontier > 0 && frontier < frontier_before;
        if !is_shrinking || pause / MAX_DELAY >= state_count {
            return Ok(());
        }
        pause = pause.saturating_add(pause / 4);
    }
}

/// Explores level after level, until `depth` or `state_count` states are reached.
pub(super) fn explore_to_depth(
    explorer: &mut dyn Explorer,
    depth: u64,
    state_count: usize,
) -> Result<(), Error> {
    loop {
        let explored = explorer.explored();
        if explored.is_whole()
            || explored.depth() >= depth
            || explored.expanded_count() >= state_count
        {
            return Ok(());
        }
        let level_end = explored.level_end();
        explorer.explore_up_to(level_end.min(state_count))?;
    }
}
