//! The nodes that are each other's duals, as a literal and its opposite are. Knowing them spares the
//! Mediator a copycat strategy, which is large, and hard to find among many priorities. O(n log n).

use rustc_hash::FxHashSet;

use crate::base::budget::Meter;
use crate::base::collections::Id;
use crate::base::graph::{BlockId, Partition};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId, join};
use crate::logic::rewrite::duplicates;

pub(super) struct Opposites {
    /// Of the nodes, and after them their duals.
    partition: Partition<NodeId>,
    count: u32,
}

impl Opposites {
    pub fn new(automaton: &Automaton, meter: &mut Meter) -> Result<Opposites, Error> {
        let mut both = join([automaton, &automaton.clone().dual()]);
        let nesting = both.nesting(meter)?;
        for (node, vertex) in both.nodes.items_mut().iter_mut().zip((0..).map(NodeId::new)) {
            if let Node::Fixpoint { priority, .. } = node {
                *priority = nesting.level(vertex).unwrap_or(0);
            }
        }
        Ok(Opposites { partition: duplicates(&both, meter)?, count: automaton.nodes.len() as u32 })
    }

    fn block(&self, id: Id<Node>, is_dual: bool) -> BlockId {
        self.partition.block_of(Id::from_u32(id.to_u32() + if is_dual { self.count } else { 0 }))
    }

    pub fn contain(&self, [one, other]: [Id<Node>; 2]) -> bool {
        self.block(one, false) == self.block(other, true)
    }

    /// A conjunct that denies another, or is a disjunction of such denials.
    pub fn denial(&self, automaton: &Automaton, conjuncts: &[Id<Node>]) -> Option<Id<Node>> {
        let blocks = FxHashSet::from_iter(conjuncts.iter().map(|&id| self.block(id, false)));
        let denies = |id: &Id<Node>| blocks.contains(&self.block(*id, true));
        conjuncts.iter().copied().find(|id| {
            denies(id)
                || matches!(&automaton.nodes[*id], Node::Or(cases) if cases.iter().all(denies))
        })
    }
}
