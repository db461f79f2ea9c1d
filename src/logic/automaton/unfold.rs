//! Builds an automaton whose nodes are keys of any kind, as far as the first key reaches.
//!
//! Nearly every construction is of this form, with an old node and some memory for a key. Linear in
//! the result, which the budget bounds.

use std::hash::Hash;

use super::{Alphabet, Automaton, Node};
use crate::base::budget::Meter;
use crate::base::collections::{Id, Interner, Pool};
use crate::base::text::Error;

/// The keys that have been reached.
pub(crate) struct Keys<K>(Interner<K>);

impl<K: Hash + Eq> Keys<K> {
    /// The node for `key`, which will be defined in its turn.
    pub fn node(&mut self, key: K) -> Id<Node> {
        Id::new(self.0.add(key).index())
    }
}

pub(crate) fn unfold<K: Copy + Hash + Eq>(
    alphabet: &Alphabet,
    first: K,
    meter: &mut Meter,
    mut define: impl FnMut(K, &mut Keys<K>) -> Node,
) -> Result<Automaton, Error> {
    let (mut keys, mut nodes) = (Keys(Interner::default()), Pool::default());
    let initial = keys.node(first);
    let (mut equations, mut edges, mut waiting) = (0, 0, Vec::new());
    loop {
        // Depth first, so that the nodes of a component end up close together in memory.
        waiting.extend((nodes.len()..keys.0.len()).rev().map(Id::<Node>::new));
        while nodes.len() < keys.0.len() {
            nodes.add(Node::constant(false));
        }
        let Some(id) = waiting.pop() else { break };
        let node = define(keys.0[Id::new(id.index())], &mut keys);
        equations += u64::from(node.priority().is_some());
        edges += node.operands().len() as u64;
        meter.budget().check_automaton(equations, (keys.0.len() as u64).max(edges / 2))?;
        meter.spend(1 + node.operands().len())?;
        nodes[id] = node;
    }
    Ok(Automaton { nodes, initial, alphabet: alphabet.clone(), origins: Vec::new() })
}
