//! The direct collapse to Σ2, for graphs whose strongly connected components are small.
//!
//! Each inner nest of least fixpoints counts its heads. When a counter overflows, all counters are
//! reset, and only finitely many resets are allowed. So every play that is accepted is truly won.
//! Conversely, a positional winning play ends up in one component, where an overflow would mean that
//! it has closed a losing cycle.
//!
//! Polynomial for a fixed depth, and linear in the result. This stands in for Theorem 5.1 and
//! Corollary 5.1 of D'Agostino and Lenzi.

use super::direct::{PerNest, Size};
use crate::base::budget::Meter;
use crate::base::graph::{NestId, Nesting};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId, unfold};
use crate::logic::rewrite::{CounterValues, Counters};

/// The priorities of the result. A reset may be passed only finitely often.
const NO_RESET: u32 = 0;
const RESET: u32 = 1;

pub(super) struct Resets {
    automaton: Automaton,
    nesting: Nesting<NodeId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Copy(NodeId, CounterValues),
    /// The move to this node has made a counter overflow.
    Reset(NodeId),
}

impl Resets {
    pub fn new(automaton: Automaton, meter: &mut Meter) -> Result<Self, Error> {
        Ok(Self { nesting: automaton.nesting(meter)?, automaton })
    }

    pub fn nest_count(&self) -> usize {
        self.nesting.nests.len()
    }

    /// For each nest, the count that it needs for each state of a component; 0 if it has no counter.
    pub fn weights(&self) -> PerNest {
        let head_counts = self.nesting.head_counts();
        let weight = |nest| if self.has_counter(nest) { u64::from(head_counts[nest]) } else { 0 };
        self.nesting.nests.ids().map(weight).collect()
    }

    /// Bounds on what is built with these limits.
    pub fn size(&self, limits: &PerNest) -> Size {
        let counters = self.counters(limits);
        let heads = self.automaton.nodes.ids().filter(|&id| self.nesting.is_head(id));
        Size {
            equations: counters.max_copies(heads),
            nodes: counters.max_copies(self.automaton.nodes.ids()),
        }
    }

    /// The limit of each nest with a counter is at least 1.
    pub fn build(&self, limits: &PerNest, meter: &mut Meter) -> Result<Automaton, Error> {
        let automaton = &self.automaton;
        let mut counters = self.counters(limits);
        let mut move_to = |target, before| match counters.after_move(before, target) {
            Some(after) => Key::Copy(target, after),
            None => Key::Reset(target),
        };
        let first = move_to(automaton.initial, CounterValues::ZERO);
        unfold(&automaton.alphabet, first, meter, |key, keys| match key {
            Key::Reset(id) => {
                let body = keys.node(move_to(id, CounterValues::ZERO));
                Node::Fixpoint { priority: RESET, body, name: automaton.nodes[id].name() }
            }
            Key::Copy(id, values) => {
                let copy = automaton.nodes[id].map(|operand| keys.node(move_to(operand, values)));
                copy.with_priority(if self.is_always_reset(id) { RESET } else { NO_RESET })
            }
        })
    }

    fn has_counter(&self, nest: NestId) -> bool {
        let nest = &self.nesting.nests[nest];
        nest.outer.is_some() && nest.level % 2 == 1
    }

    /// The heads of an outermost nest of least fixpoints need no counter: each counts as a reset.
    fn is_always_reset(&self, id: NodeId) -> bool {
        let Some(nest) = self.nesting.nest_of(id) else { return false };
        let nest = &self.nesting.nests[nest];
        self.nesting.is_head(id) && nest.outer.is_none() && nest.level % 2 == 1
    }

    fn counters(&self, limits: &PerNest) -> Counters<'_> {
        let limits = limits.iter().map(|(nest, &limit)| self.has_counter(nest).then_some(limit));
        Counters::new(&self.nesting, limits.collect())
    }
}
