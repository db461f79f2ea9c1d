//! The place of an automaton in the alternation hierarchy, where only fixpoints on cycles count.
//!
//! Source: Santocanale and Arnold, "Ambiguous classes in mu-calculi hierarchies", 2005, Definition 1.8.

use std::fmt;

use super::{Automaton, NodeId};
use crate::base::budget::Meter;
use crate::base::graph::Nesting;
use crate::base::text::Error;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Level {
    /// The least n for which it is in Σn.
    pub sigma: u32,
    /// The least n for which it is in Πn.
    pub pi: u32,
}

impl Level {
    pub fn of(nesting: &Nesting<NodeId>) -> Level {
        let mut level = Level::default();
        for (id, &height) in nesting.heights().iter() {
            // A least fixpoint outermost puts the nest in Σn, and so only in Π(n+1).
            let is_least = nesting.nests[id].level % 2 == 1;
            level.sigma = level.sigma.max(if is_least { height } else { height + 1 });
            level.pi = level.pi.max(if is_least { height + 1 } else { height });
        }
        level
    }

    /// The least n for which it is in Comp(Σn, Πn).
    pub fn depth(self) -> u32 {
        self.sigma.max(self.pi).saturating_sub(1)
    }

    /// Whether every class that holds `other` holds this too.
    pub fn is_within(self, other: Level) -> bool {
        self.sigma <= other.sigma && self.pi <= other.pi
    }

    /// A number that grows with the class. Σn and Πn have the same.
    pub fn rank(self) -> u32 {
        self.sigma + self.pi
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let depth = self.depth();
        if self.sigma == depth {
            write!(f, "Sigma{depth}")
        } else if self.pi == depth {
            write!(f, "Pi{depth}")
        } else {
            write!(f, "Comp(Sigma{depth}, Pi{depth})")
        }
    }
}

impl Automaton {
    pub fn level(&self, meter: &mut Meter) -> Result<Level, Error> {
        Ok(Level::of(&self.nesting(meter)?))
    }
}
