//! Finds and merges the nodes that are bisimilar, and so mean the same. Equal cycles merge too.
//!
//! O(n log n), by partition refinement.

use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id, IdVec, Interner};
use crate::base::graph::{BlockId, Partition};
use crate::base::text::Error;
use crate::logic::automaton::{Action, Automaton, Node, NodeId, Proposition, unfold};

/// A node without its operands and its name.
#[derive(PartialEq, Eq, Hash)]
enum Operator {
    Literal(Id<Proposition>, bool),
    Or,
    And,
    Diamond(Id<Action>),
    Box(Id<Action>),
    Fixpoint { priority: u32 },
}

impl Operator {
    fn of(node: &Node) -> Operator {
        match *node {
            Node::Literal(proposition, holds) => Operator::Literal(proposition, holds),
            Node::Or(_) => Operator::Or,
            Node::And(_) => Operator::And,
            Node::Diamond(action, _) => Operator::Diamond(action),
            Node::Box(action, _) => Operator::Box(action),
            Node::Fixpoint { priority, .. } => Operator::Fixpoint { priority },
        }
    }
}

/// The partition of the nodes by bisimilarity.
pub(crate) fn duplicates(
    automaton: &Automaton,
    meter: &mut Meter,
) -> Result<Partition<NodeId>, Error> {
    let mut operators = Interner::default();
    let mut initial_classes = Vec::new();
    let mut graph = Adjacency::default();
    for node in automaton.nodes.items() {
        initial_classes.push(operators.add(Operator::of(node)).to_u32());
        graph.push_row(node.operands().iter().copied());
    }
    let threads = 1;
    let edge_label = |_| 0;
    Partition::coarsest(&graph.reversed(threads), edge_label, &initial_classes, meter)
}

pub(super) fn merge_duplicates(
    automaton: &Automaton,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let partition = duplicates(automaton, meter)?;
    // The first node of a block represents it, so that names and the order of operands stay.
    let mut first: IdVec<BlockId, NodeId> = IdVec::filled(NodeId::NONE, partition.block_count());
    for id in automaton.nodes.ids().rev() {
        first[partition.block_of(id)] = id;
    }
    let representative = |id| first[partition.block_of(id)];
    unfold(&automaton.alphabet, representative(automaton.initial), meter, |id, keys| {
        automaton.nodes[id].map(|operand| keys.node(representative(operand)))
    })
}
