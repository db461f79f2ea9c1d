//! The one automaton type: a formula with sharing, an equation system and an alternating parity
//! automaton are all this graph.
//!
//! It is in positive form, and every cycle passes a [`Node::Fixpoint`]. On a model it is read as
//! a game: Even chooses at `Or` and `Diamond`, Odd at `And` and `Box`, and the largest priority
//! that recurs decides, with Even winning if it is even.

mod actions;
mod alphabet;
mod print;
mod translate;

pub(crate) use actions::parse_pattern;
pub(crate) use alphabet::{Action, Alphabet, Proposition};
pub(crate) use translate::translate;

use crate::graph::{Id, Pool};

#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    pub nodes: Pool<Node>,
    pub initial: Id<Node>,
    pub alphabet: Alphabet,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// A proposition, and whether it is to hold.
    Literal(Id<Proposition>, bool),
    /// With no operands, false.
    Or(Vec<Id<Node>>),
    /// With no operands, true.
    And(Vec<Id<Node>>),
    Diamond(Id<Action>, Id<Node>),
    Box(Id<Action>, Id<Node>),
    /// Odd priorities make least fixpoints, even ones greatest; outer ones are higher.
    /// The fixpoint of a star has no name.
    Fixpoint {
        priority: u32,
        body: Id<Node>,
        name: Option<Box<str>>,
    },
}

impl Node {
    pub fn action(&self) -> Option<Id<Action>> {
        match *self {
            Node::Diamond(action, _) | Node::Box(action, _) => Some(action),
            _ => None,
        }
    }

    pub fn operands(&self) -> &[Id<Node>] {
        match self {
            Node::Literal(..) => &[],
            Node::Or(operands) | Node::And(operands) => operands,
            Node::Diamond(_, operand)
            | Node::Box(_, operand)
            | Node::Fixpoint { body: operand, .. } => std::slice::from_ref(operand),
        }
    }
}
