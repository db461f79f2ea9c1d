//! A pair of nodes, one for each of the two formulas that a game compares.

use crate::logic::automaton::{Automaton, NodeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    First,
    Second,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::First, Side::Second];

    /// The number of the side's parity condition in a game that has two.
    pub fn condition(self) -> usize {
        match self {
            Side::First => 0,
            Side::Second => 1,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pair {
    pub first: NodeId,
    pub second: NodeId,
}

impl Pair {
    pub fn twice(node: NodeId) -> Pair {
        Pair { first: node, second: node }
    }

    /// The initial nodes of the two automata that were joined to make `both`.
    pub fn of_conjunction(both: &Automaton) -> Pair {
        let roots = both.nodes[both.initial].operands();
        Pair { first: roots[0], second: roots[1] }
    }

    pub fn get(self, side: Side) -> NodeId {
        match side {
            Side::First => self.first,
            Side::Second => self.second,
        }
    }

    /// The pair with another node on one side.
    #[must_use]
    pub fn with(self, side: Side, node: NodeId) -> Pair {
        match side {
            Side::First => Pair { first: node, ..self },
            Side::Second => Pair { second: node, ..self },
        }
    }
}
