//! The nodes of an automaton: the operators of the mu-calculus in positive form.

use super::{Action, Name, Proposition};
use crate::base::collections::Id;

pub(crate) type NodeId = Id<Node>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    /// A proposition, and whether it is to hold.
    Literal(Id<Proposition>, bool),
    /// With no operands, false.
    Or(Vec<NodeId>),
    /// With no operands, true.
    And(Vec<NodeId>),
    Diamond(Id<Action>, NodeId),
    Box(Id<Action>, NodeId),
    /// Odd priorities make least fixpoints, even ones greatest; outer ones are higher.
    /// The fixpoint of a star has no name.
    Fixpoint {
        priority: u32,
        body: NodeId,
        name: Option<Id<Name>>,
    },
}

/// A conjunction or a disjunction, for code that treats the two alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Junction {
    And,
    Or,
}

impl Junction {
    #[must_use]
    pub fn dual(self) -> Junction {
        match self {
            Junction::And => Junction::Or,
            Junction::Or => Junction::And,
        }
    }

    pub fn node(self, operands: Vec<NodeId>) -> Node {
        match self {
            Junction::And => Node::And(operands),
            Junction::Or => Node::Or(operands),
        }
    }
}

/// What a priority costs Even: high odd priorities cost the most, and high even ones the least.
/// This is the reverse of the reward order.
pub(crate) fn burden(priority: u32) -> i32 {
    if priority % 2 == 1 { priority as i32 } else { -(priority as i32) }
}

impl Node {
    /// What stands in a node whose id is given out before its content is known.
    pub const PLACEHOLDER: Node = Node::Or(Vec::new());

    pub fn constant(value: bool) -> Node {
        if value { Node::And(Vec::new()) } else { Node::Or(Vec::new()) }
    }

    /// The kind and the operands of an `And` or an `Or`.
    pub fn as_junction(&self) -> Option<(Junction, &[NodeId])> {
        match self {
            Node::And(operands) => Some((Junction::And, operands)),
            Node::Or(operands) => Some((Junction::Or, operands)),
            _ => None,
        }
    }

    pub fn is_constant(&self) -> bool {
        self.as_junction().is_some_and(|(_, operands)| operands.is_empty())
    }

    pub fn is_modality(&self) -> bool {
        matches!(self, Node::Diamond(..) | Node::Box(..))
    }

    pub fn is_fixpoint(&self) -> bool {
        matches!(self, Node::Fixpoint { .. })
    }

    /// The action of a modality.
    pub fn action(&self) -> Option<Id<Action>> {
        match *self {
            Node::Diamond(action, _) | Node::Box(action, _) => Some(action),
            _ => None,
        }
    }

    /// The priority of a fixpoint.
    pub fn priority(&self) -> Option<u32> {
        match *self {
            Node::Fixpoint { priority, .. } => Some(priority),
            _ => None,
        }
    }

    /// The variable of a fixpoint that has a binder.
    pub fn name(&self) -> Option<Id<Name>> {
        match *self {
            Node::Fixpoint { name, .. } => name,
            _ => None,
        }
    }

    pub fn operands(&self) -> &[NodeId] {
        match self {
            Node::Literal(..) => &[],
            Node::Or(operands) | Node::And(operands) => operands,
            Node::Diamond(_, operand)
            | Node::Box(_, operand)
            | Node::Fixpoint { body: operand, .. } => std::slice::from_ref(operand),
        }
    }

    /// What the node adds to the size of a text, apart from its operands.
    pub fn own_size(&self, action_sizes: &[u64]) -> u64 {
        self.action().map_or(1, |action| action_sizes[action.index()])
    }

    /// The same node with each operand replaced, from left to right.
    pub fn map(&self, mut replace: impl FnMut(NodeId) -> NodeId) -> Node {
        match *self {
            Node::Literal(proposition, holds) => Node::Literal(proposition, holds),
            Node::Or(ref operands) => Node::Or(operands.iter().copied().map(replace).collect()),
            Node::And(ref operands) => Node::And(operands.iter().copied().map(replace).collect()),
            Node::Diamond(action, then) => Node::Diamond(action, replace(then)),
            Node::Box(action, then) => Node::Box(action, replace(then)),
            Node::Fixpoint { priority, body, name } => {
                Node::Fixpoint { priority, body: replace(body), name }
            }
        }
    }

    /// A fixpoint with another priority; any other node as it is.
    #[must_use]
    pub fn with_priority(self, priority: u32) -> Node {
        match self {
            Node::Fixpoint { body, name, .. } => Node::Fixpoint { priority, body, name },
            other => other,
        }
    }

    /// The dual operator, on the same operands.
    pub fn dual(self) -> Node {
        match self {
            Node::Literal(proposition, holds) => Node::Literal(proposition, !holds),
            Node::Or(operands) => Node::And(operands),
            Node::And(operands) => Node::Or(operands),
            Node::Diamond(action, then) => Node::Box(action, then),
            Node::Box(action, then) => Node::Diamond(action, then),
            Node::Fixpoint { priority, body, name } => {
                Node::Fixpoint { priority: priority + 1, body, name }
            }
        }
    }
}
