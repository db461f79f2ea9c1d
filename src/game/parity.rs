//! The two conventions for priorities.
//!
//! Inside munu the largest priority decides. Those of a min-parity game are *reflected*: each is taken from
//! one even number, which reverses their order and keeps their parities.

use super::Game;
use crate::base::text::named_options;

/// Which of the priorities that recur in a play decides it. Even wins if that one is even.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Parity {
    /// The largest, as in PGSolver, Oink and mCRL2's files.
    #[default]
    Max,
    /// The smallest.
    Min,
}

named_options!(Parity, "a parity convention", Max => "max", Min => "min");

impl Game {
    /// The convention that [`Self::priority`] follows. A game is always [written](Self::write) as an
    /// equivalent one in which the largest priority decides.
    pub fn parity(&self) -> Parity {
        if self.reflected_from.is_some() { Parity::Min } else { Parity::Max }
    }

    /// Lets the smallest priority decide. `None` if there is no even number to take them from.
    pub(crate) fn reflect_priorities(&mut self) -> Option<()> {
        let top = self.priorities.iter().max()?.checked_next_multiple_of(2)?;
        for priority in &mut self.priorities {
            *priority = top - *priority;
        }
        self.reflected_from = Some(top);
        Some(())
    }

    /// A stored priority as the file gives it.
    pub(crate) fn as_given(&self, priority: u64) -> u64 {
        self.reflected_from.map_or(priority, |top| top - priority)
    }
}
