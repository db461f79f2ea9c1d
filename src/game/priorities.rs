//! Priority compression: the lowest priorities with the same parities in the same order.
//!
//! Priorities of one parity merge if none of the other parity lies between them, which changes the
//! winner of no play. Linear if the priorities are small, and otherwise the cost of sorting them.

use super::Player;

/// The compressed value of each of `priorities`.
pub(super) fn compress(priorities: &[u64]) -> Vec<u32> {
    let highest = priorities.iter().copied().max().unwrap_or(0);
    if highest < 4 * priorities.len() as u64 {
        compress_by_table(priorities, highest as usize)
    } else {
        compress_by_sorting(priorities)
    }
}

fn compress_by_table(priorities: &[u64], highest: usize) -> Vec<u32> {
    let mut is_used = vec![false; highest + 1];
    for &priority in priorities {
        is_used[priority as usize] = true;
    }
    let mut table = Vec::with_capacity(highest + 1);
    let mut level = 0;
    for (priority, is_used) in (0u64..).zip(is_used) {
        if is_used {
            level = Player::favoured_by(priority).least_priority_from(level);
        }
        table.push(level);
    }
    priorities.iter().map(|&priority| table[priority as usize]).collect()
}

fn compress_by_sorting(priorities: &[u64]) -> Vec<u32> {
    let mut sorted: Vec<(u64, usize)> = priorities.iter().copied().zip(0..).collect();
    sorted.sort_unstable_by_key(|&(priority, _)| priority);
    let mut compressed = vec![0; priorities.len()];
    let mut level = 0;
    for (priority, index) in sorted {
        level = Player::favoured_by(priority).least_priority_from(level);
        compressed[index] = level;
    }
    compressed
}
