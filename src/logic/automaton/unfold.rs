//! Builds an automaton whose nodes are keys of any kind, as far as the first key reaches.
//!
//! Nearly every construction is of this form, with an old node and some memory for a key. Linear in
//! the result, which the budget bounds.

use std::hash::Hash;

use super::{Alphabet, Automaton, Node, NodeId};
use crate::base::budget::Meter;
use crate::base::collections::{IdRange, Pool, Reachable};
use crate::base::text::Error;

/// The keys that have been reached.
pub(crate) struct Keys<K>(Reachable<K, NodeId>);

impl<K: Hash + Eq> Keys<K> {
    /// The node for `key`, which will be defined in its turn.
    pub fn node(&mut self, key: K) -> NodeId {
        self.0.number(key)
    }
}

/// Calls `define` once for each key that is reached. It gets the node's operands from [`Keys::node`].
pub(crate) fn unfold<K: Copy + Hash + Eq>(
    alphabet: &Alphabet,
    first: K,
    meter: &mut Meter,
    mut define: impl FnMut(K, &mut Keys<K>) -> Node,
) -> Result<Automaton, Error> {
    let mut keys = Keys(Reachable::default());
    let initial = keys.node(first);
    let mut nodes = Pool::filled(Node::PLACEHOLDER, 1);
    let mut equations = 0;
    let mut edges = 0;
    // The search is depth first, so that the nodes of a component end up close together in memory.
    let mut undefined = vec![initial];
    while let Some(id) = undefined.pop() {
        let node = define(*keys.0.key(id), &mut keys);
        let reached = keys.0.len();
        if node.is_fixpoint() {
            equations += 1;
        }
        edges += node.operands().len();
        // Two edges count as a node, so that wide junctions are bounded too.
        meter.budget().check_automaton(equations, reached.max(edges / 2) as u64)?;
        meter.spend(1 + node.operands().len())?;

        nodes[id] = node;
        undefined.extend(IdRange::<NodeId>::new(nodes.len()..reached).rev());
        nodes.resize(reached, Node::PLACEHOLDER);
    }
    Ok(Automaton::new(nodes, initial, alphabet.clone()))
}
