//! Finds the nodes that are each other's negation by their very form, as a literal and its opposite are.
//!
//! Knowing them spares the Mediator a copycat strategy, which is large, and hard to find among many
//! priorities. It takes one partition refinement of the automaton beside its dual, in O(n log n).

use rustc_hash::FxHashSet;

use super::Pair;
use crate::base::budget::Meter;
use crate::base::graph::{BlockId, Partition};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId, join};
use crate::logic::rewrite::duplicates;

pub(super) struct Opposites {
    /// The classes of duplicates among the nodes, and after them their duals.
    partition: Partition<NodeId>,
    node_count: usize,
}

impl Opposites {
    pub fn new(automaton: &Automaton, meter: &mut Meter) -> Result<Opposites, Error> {
        let mut both = join([automaton, &automaton.clone().dual()]);
        // Dualising raises the priorities, so they can be compared only once they are the lowest possible.
        let nesting = both.nesting(meter)?;
        for (id, node) in both.nodes.iter_mut() {
            if let Node::Fixpoint { priority, .. } = node {
                *priority = nesting.level(id).unwrap_or(0);
            }
        }
        Ok(Opposites { partition: duplicates(&both, meter)?, node_count: automaton.nodes.len() })
    }

    fn class_of(&self, node: NodeId) -> BlockId {
        self.partition.block_of(node)
    }

    fn class_of_negation(&self, node: NodeId) -> BlockId {
        self.partition.block_of(NodeId::new(self.node_count + node.index()))
    }

    pub fn are_opposite(&self, pair: Pair) -> bool {
        self.class_of(pair.first) == self.class_of_negation(pair.second)
    }

    /// A conjunct that is the negation of another, or a disjunction of such negations.
    pub fn refuted_conjunct(&self, automaton: &Automaton, conjuncts: &[NodeId]) -> Option<NodeId> {
        let classes: FxHashSet<_> = conjuncts.iter().map(|&node| self.class_of(node)).collect();
        let negates_a_conjunct = |node: &NodeId| classes.contains(&self.class_of_negation(*node));
        let has_only_refuted_cases = |node: &NodeId| match &automaton.nodes[*node] {
            Node::Or(cases) => cases.iter().all(negates_a_conjunct),
            _ => false,
        };
        conjuncts
            .iter()
            .copied()
            .find(|node| negates_a_conjunct(node) || has_only_refuted_cases(node))
    }
}
