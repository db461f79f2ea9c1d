//! The one automaton type: a formula with sharing, an equation system and an alternating parity
//! automaton are all this graph.
//!
//! It is in positive form, and every cycle passes a [`Node::Fixpoint`]. On a model it is read as
//! a game: Even chooses at `Or` and `Diamond`, Odd at `And` and `Box`, and the largest priority
//! that recurs decides, with Even winning if it is even.

mod alphabet;
mod join;
mod print;
mod translate;
mod unfold;

pub(crate) use alphabet::{Action, Alphabet, Name, Proposition};
pub(crate) use join::join;
pub(crate) use print::{Notation, Printer, node_names};
pub(crate) use translate::{
    Role, named_action, observation, parse_pattern, translate, translate_around_data,
};
pub(crate) use unfold::{Keys, unfold};

use crate::base::budget::Meter;
use crate::base::collections::{Id, IdRange, Pool};
use crate::base::graph::{ComponentSearch, Graph, Nesting, find_from};
use crate::base::text::{Error, Span};

pub(crate) type NodeId = Id<Node>;

#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    pub nodes: Pool<Node>,
    pub initial: NodeId,
    pub alphabet: Alphabet,
    /// For each node, what it stands for in a property's text. Empty once the automaton is rewritten.
    pub origins: Vec<Origin>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    pub span: Span,
    /// For one step of a longer path, its action.
    pub focus: Span,
    /// The variables that matter there, with their values.
    pub values: Box<[(String, String)]>,
}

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

/// Orders priorities by how hard they make it for Even: high odd ones are the worst, and high even ones the best.
pub(crate) fn burden(priority: u32) -> i32 {
    if priority % 2 == 1 { priority as i32 } else { -(priority as i32) }
}

impl Node {
    pub fn junction(is_conjunction: bool, operands: Vec<NodeId>) -> Node {
        if is_conjunction { Node::And(operands) } else { Node::Or(operands) }
    }

    pub fn constant(value: bool) -> Node {
        Node::junction(value, Vec::new())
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

    pub fn action(&self) -> Option<Id<Action>> {
        match *self {
            Node::Diamond(action, _) | Node::Box(action, _) => Some(action),
            _ => None,
        }
    }

    pub fn priority(&self) -> Option<u32> {
        match *self {
            Node::Fixpoint { priority, .. } => Some(priority),
            _ => None,
        }
    }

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

    /// The same node on other operands.
    pub fn map(&self, mut new: impl FnMut(NodeId) -> NodeId) -> Node {
        match *self {
            Node::Literal(proposition, holds) => Node::Literal(proposition, holds),
            Node::Or(ref operands) => Node::Or(operands.iter().copied().map(new).collect()),
            Node::And(ref operands) => Node::And(operands.iter().copied().map(new).collect()),
            Node::Diamond(action, then) => Node::Diamond(action, new(then)),
            Node::Box(action, then) => Node::Box(action, new(then)),
            Node::Fixpoint { priority, body, name } => {
                Node::Fixpoint { priority, body: new(body), name }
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
}

impl Automaton {
    pub fn constant(value: bool) -> Automaton {
        let mut nodes = Pool::default();
        let initial = nodes.add(Node::constant(value));
        Automaton { nodes, initial, alphabet: Alphabet::default(), origins: Vec::new() }
    }

    pub fn node(&self, vertex: NodeId) -> &Node {
        &self.nodes[vertex]
    }

    pub fn vertices(&self) -> IdRange<NodeId> {
        self.nodes.ids()
    }

    /// The action of each modality.
    pub fn actions(&self) -> impl Iterator<Item = Id<Action>> {
        self.nodes.iter().filter_map(|(_, node)| node.action())
    }

    pub fn equation_count(&self) -> u64 {
        self.nodes.iter().filter(|(_, node)| node.priority().is_some()).count() as u64
    }

    /// For each node, how often it is an operand or the initial one.
    pub fn uses(&self) -> Vec<u32> {
        let mut uses = vec![0; self.nodes.len()];
        let operands = self.nodes.iter().flat_map(|(_, node)| node.operands());
        operands.chain([&self.initial]).for_each(|operand| uses[operand.index()] += 1);
        uses
    }

    pub fn nesting(&self, meter: &mut Meter) -> Result<Nesting<NodeId>, Error> {
        Nesting::new(self, |_| true, |vertex| self.node(vertex).priority(), meter)
    }

    /// The nests of the cycles that pass no modality, among the nodes that are `inside`.
    pub fn unguarded_nesting(
        &self,
        inside: impl Fn(NodeId) -> bool,
        meter: &mut Meter,
    ) -> Result<Nesting<NodeId>, Error> {
        let inside = |vertex| self.node(vertex).action().is_none() && inside(vertex);
        Nesting::new(self, inside, |vertex| self.node(vertex).priority(), meter)
    }

    /// The nodes that are no fixpoints, each after those of its operands.
    pub fn bottom_up(&self, meter: &mut Meter) -> Result<Vec<NodeId>, Error> {
        let is_plain = |vertex| self.node(vertex).priority().is_none();
        Ok(ComponentSearch::default()
            .components(self, self.vertices(), is_plain, meter)?
            .into_items())
    }

    /// For each node, whether a modality or a fixpoint is part of it.
    pub fn temporal(&self, meter: &mut Meter) -> Result<Vec<bool>, Error> {
        let mut is_temporal = vec![true; self.nodes.len()];
        for vertex in self.bottom_up(meter)? {
            let node = self.node(vertex);
            is_temporal[vertex.index()] = node.action().is_some()
                || node.operands().iter().any(|operand| is_temporal[operand.index()]);
        }
        Ok(is_temporal)
    }

    /// The same automaton, started at another node.
    pub fn started_at(&self, initial: NodeId) -> Automaton {
        Automaton { initial, ..self.clone() }
    }

    /// The negation: the players change places.
    #[must_use]
    pub fn dual(mut self) -> Automaton {
        for node in self.nodes.items_mut() {
            *node = match std::mem::replace(node, Node::constant(false)) {
                Node::Literal(proposition, holds) => Node::Literal(proposition, !holds),
                Node::Or(operands) => Junction::Or.dual().node(operands),
                Node::And(operands) => Junction::And.dual().node(operands),
                Node::Diamond(action, then) => Node::Box(action, then),
                Node::Box(action, then) => Node::Diamond(action, then),
                fixpoint @ Node::Fixpoint { priority, .. } => fixpoint.with_priority(priority + 1),
            };
        }
        self
    }
}

impl Graph for Automaton {
    type Vertex = NodeId;
    type Cursor = u32;

    fn vertex_bound(&self) -> usize {
        self.nodes.len()
    }

    fn find_successor(
        &self,
        vertex: NodeId,
        cursor: &mut u32,
        wanted: impl FnMut(NodeId) -> bool,
    ) -> Option<NodeId> {
        find_from(self.node(vertex).operands(), |&operand| operand, cursor, wanted)
    }
}
