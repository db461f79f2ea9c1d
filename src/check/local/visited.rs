//! A queue of pairs of a node and a state, in which each pair comes up once.
//!
//! Most nodes meet either very few states or a good part of all, so a node's states are first a sorted
//! list, and later a bit set.

use std::collections::VecDeque;

use crate::base::collections::{BitSet, IdVec};
use crate::logic::automaton::NodeId;
use crate::model::StateId;

/// A list holds at most the model's states divided by this, since inserting moves its items.
const LIST_DIVISOR: usize = 256;
/// In a small model too, a list is kept for so many.
const ALWAYS_LISTED: usize = 2;

pub(super) struct Visited {
    state_count: usize,
    by_node: IdVec<NodeId, States>,
    waiting: VecDeque<(NodeId, StateId)>,
    pair_count: u64,
}

#[derive(Clone)]
enum States {
    Sorted(Vec<StateId>),
    Bits(BitSet<StateId>),
}

impl Visited {
    pub fn new(state_count: usize) -> Self {
        Visited { state_count, by_node: IdVec::default(), waiting: VecDeque::new(), pair_count: 0 }
    }

    /// Queues the pair, unless it has been added before.
    #[inline]
    pub fn add(&mut self, node: NodeId, state: StateId) {
        if node.index() >= self.by_node.len() {
            self.by_node.resize(node.index() + 1, States::Sorted(Vec::new()));
        }
        if self.by_node[node].insert(state, self.state_count) {
            self.pair_count += 1;
            self.waiting.push_back((node, state));
        }
    }

    #[inline]
    pub fn next_waiting(&mut self) -> Option<(NodeId, StateId)> {
        self.waiting.pop_front()
    }

    pub fn pair_count(&self) -> u64 {
        self.pair_count
    }

    /// Whether `node` has been added with some state.
    pub fn has_node(&self, node: NodeId) -> bool {
        match self.by_node.get(node) {
            None => false,
            Some(States::Sorted(list)) => !list.is_empty(),
            Some(States::Bits(_)) => true,
        }
    }
}

impl States {
    /// Returns whether `state` is new.
    #[inline]
    fn insert(&mut self, state: StateId, state_count: usize) -> bool {
        match self {
            States::Bits(bits) if bits.contains(state) => return false,
            States::Bits(bits) => bits.insert(state),
            States::Sorted(list) => {
                let Err(place) = list.binary_search(&state) else { return false };
                list.insert(place, state);
                if list.len() > ALWAYS_LISTED + state_count / LIST_DIVISOR {
                    let mut bits = BitSet::empty(state_count);
                    for &listed in list.iter() {
                        bits.insert(listed);
                    }
                    *self = States::Bits(bits);
                }
            }
        }
        true
    }
}
