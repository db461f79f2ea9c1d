//! The direct collapse to Σ2, for graphs whose strongly connected components are small.
//!
//! Each inner nest of least fixpoints counts its heads. A play that runs over resets all counters,
//! and only finitely many resets are allowed; so every play that is accepted is truly won. A
//! positional winning play ends up in one component, where running over would close a losing cycle.
//! Polynomial for a fixed depth, and linear in the result. This stands in for Theorem 5.1 and
//! Corollary 5.1 of D'Agostino and Lenzi.

use crate::base::budget::Meter;
use crate::base::collections::Id;
use crate::base::graph::Nesting;
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId, unfold};
use crate::logic::rewrite::{Counters, Tally};

pub(super) struct Resets {
    automaton: Automaton,
    nesting: Nesting<NodeId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Copy(Id<Node>, Tally),
    Reset(Id<Node>),
}

impl Resets {
    pub fn new(automaton: Automaton, meter: &mut Meter) -> Result<Self, Error> {
        Ok(Self { nesting: automaton.nesting(meter)?, automaton })
    }

    /// For each nest, the count that it needs for each state of a component; 0 if it needs none.
    pub fn weights(&self) -> Vec<u64> {
        let counts = self.nesting.head_counts();
        let nests = self.nesting.nests.items().iter().zip(counts.items().iter().copied());
        nests
            .map(
                |(nest, heads)| {
                    if nest.outer.is_some() && nest.level % 2 == 1 { heads.into() } else { 0 }
                },
            )
            .collect()
    }

    fn counters(&self, limits: &[u64]) -> Counters<'_> {
        let limits =
            limits.iter().zip(self.weights()).map(|(&limit, weight)| (weight > 0).then_some(limit));
        Counters::new(&self.nesting, limits.collect())
    }

    /// Bounds on the equations and the nodes that are built with these limits.
    pub fn size(&self, limits: &[u64]) -> (u64, u64) {
        let (counters, all) = (self.counters(limits), self.automaton.vertices());
        (
            counters.copies(all.clone().filter(|&vertex| self.nesting.is_head(vertex))),
            counters.copies(all),
        )
    }

    /// The limits are at least 1.
    pub fn build(&self, limits: &[u64], meter: &mut Meter) -> Result<Automaton, Error> {
        let (Resets { automaton, nesting }, mut counters) = (self, self.counters(limits));
        let mut key = |tally, id: Id<Node>| {
            counters.step(tally, id).map_or(Key::Reset(id), |tally| Key::Copy(id, tally))
        };
        unfold(&automaton.alphabet, key(None, automaton.initial), meter, |at, keys| match at {
            Key::Reset(id) => Node::Fixpoint {
                priority: 1,
                body: keys.node(key(None, id)),
                name: automaton.nodes[id].name(),
            },
            Key::Copy(id, tally) => {
                // The least fixpoints of an outermost nest need no counter: each is a reset itself.
                let nest = nesting
                    .nest_of(id)
                    .filter(|_| nesting.is_head(id))
                    .map(|nest| nesting.nests[nest]);
                let priority =
                    nest.filter(|nest| nest.outer.is_none()).map_or(0, |nest| nest.level % 2);
                automaton.nodes[id]
                    .map(|operand| keys.node(key(tally, operand)))
                    .with_priority(priority)
            }
        })
    }
}
