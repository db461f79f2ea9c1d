//! Typed processes, as a graph of nodes in which each action and each call names what comes after it.
//!
//! So there is no node for `p . q`: `(a + b) . q` is `a . q + b . q`, with `q` shared. Only a call that
//! returns needs a stack.

mod actions;
mod flow;
mod operators;
mod points;
mod translate;

pub(super) use operators::{Communication, Operator};
pub(super) use points::{PointId, Points};

use crate::base::collections::{Id, IdRange, IdVec, Pool};
use crate::base::text::Span;
use crate::data::{SortId, TermId, VariableId, Variables};

pub(super) type NodeId = Id<Node>;
pub(super) type ProcessId = Id<Process>;
/// The name of an action. Names have their ids in the order of their bytes, as they have in a label.
pub(super) type Name = Id<Box<str>>;

pub(super) enum Node {
    Delta,
    /// A multi-action, sorted by name. Without a `next` node the process then terminates.
    Prefix {
        actions: Vec<Action>,
        next: Option<NodeId>,
    },
    Choice(Vec<NodeId>),
    Sum {
        variables: Vec<VariableId>,
        body: NodeId,
    },
    Condition {
        condition: TermId,
        then: NodeId,
        otherwise: NodeId,
    },
    /// With a value for each parameter that matters, and the node to which the process returns.
    Call {
        process: ProcessId,
        arguments: Vec<(VariableId, TermId)>,
        next: Option<NodeId>,
    },
    Parallel(Vec<NodeId>),
    Operator(Operator, NodeId),
}

pub(super) struct Action {
    pub name: Name,
    /// The sorts of its declaration. Only actions with the same ones communicate.
    pub signature: Id<Vec<SortId>>,
    pub arguments: Vec<TermId>,
}

pub(super) struct Process {
    pub name: Span,
    pub parameters: Variables,
    pub body: NodeId,
    /// All nodes of its body.
    nodes: IdRange<NodeId>,
}

/// The processes of a specification. A node has a higher id than those below it in its body.
pub(super) struct Processes {
    pub nodes: Pool<Node>,
    pub spans: IdVec<NodeId, Span>,
    /// The last one has the expression after `init` for its body.
    pub definitions: Pool<Process>,
    pub names: Pool<Box<str>>,
    pub globals: Variables,
    /// For each node, whether its process can terminate from there.
    pub can_terminate: IdVec<NodeId, bool>,
    /// For each node, the variables whose values can matter from there on, sorted.
    pub live: IdVec<NodeId, Vec<VariableId>>,
}

impl Node {
    /// The nodes of the same body that it leads to before any action.
    pub fn operands(&self) -> Vec<NodeId> {
        match self {
            Node::Delta | Node::Prefix { .. } | Node::Call { .. } => Vec::new(),
            Node::Choice(operands) | Node::Parallel(operands) => operands.clone(),
            Node::Sum { body, .. } | Node::Operator(_, body) => vec![*body],
            Node::Condition { then, otherwise, .. } => vec![*then, *otherwise],
        }
    }

    /// The node that comes after an action or a call.
    pub fn next(&self) -> Option<NodeId> {
        match *self {
            Node::Prefix { next, .. } | Node::Call { next, .. } => next,
            _ => None,
        }
    }

    /// Its own data expressions.
    pub fn terms(&self) -> Vec<TermId> {
        match self {
            Node::Prefix { actions, .. } => {
                actions.iter().flat_map(|action| &action.arguments).copied().collect()
            }
            Node::Condition { condition, .. } => vec![*condition],
            Node::Call { arguments, .. } => arguments.iter().map(|&(_, term)| term).collect(),
            _ => Vec::new(),
        }
    }
}

impl Processes {
    /// A node for `delta`. It belongs to no body.
    pub const DELTA: NodeId = NodeId::new(0);

    pub fn initial(&self) -> NodeId {
        self.definitions[ProcessId::new(self.definitions.len() - 1)].body
    }

    /// The nodes that a node leads to before any action, also through a call.
    pub fn unguarded_successors(&self, id: NodeId) -> Vec<NodeId> {
        match self.nodes[id] {
            Node::Call { process, .. } => vec![self.definitions[process].body],
            ref node => node.operands(),
        }
    }

    /// The actions of a prefix. Any other node has none.
    pub fn actions(&self, id: NodeId) -> &[Action] {
        match &self.nodes[id] {
            Node::Prefix { actions, .. } => actions,
            _ => &[],
        }
    }
}
