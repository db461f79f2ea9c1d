//! Theorem 5.1 of D'Agostino and Lenzi, "On modal μ-calculus over finite graphs with bounded
//! strongly connected components", 2010: from a Büchi automaton to a co-Büchi one.
//!
//! A new state is the list of the last |Q|k old states. From some point on, every such list must hold
//! a final state. Only reachable lists are built, but there are exponentially many.

use crate::base::budget::Meter;
use crate::base::collections::{Id, Interner};
use crate::base::graph::Nesting;
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, NodeId, unfold};

/// The priorities of a co-Büchi automaton, whose rejecting states may be passed only finitely often.
const ACCEPTING: u32 = 0;
const REJECTING: u32 = 1;

/// This many entries of lists count as one node against the budget.
const ENTRIES_PER_NODE: u64 = 16;

/// The last states of a run, oldest first.
type List = Vec<NodeId>;

/// `automaton` is in Π2, and components have at most `size` states.
pub(super) fn collapse(
    automaton: &Automaton,
    size: u64,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let budget = meter.budget();
    let nesting = automaton.nesting(meter)?;
    let length = size.saturating_mul(automaton.equation_count());
    // The lists on the way to the first full one already have a quadratic number of entries.
    budget.check_automaton(0, length.saturating_mul(length) / ENTRIES_PER_NODE)?;

    let mut lists = Lists { nesting, length, all: Interner::default() };
    let first = (automaton.initial, lists.all.add(List::new()));
    // Defining a node cannot fail. So once the lists are too many, none is added and the rest runs out.
    let mut size_check = Ok(());
    let built = unfold(&automaton.alphabet, first, meter, |(id, list), keys| {
        let node = &automaton.nodes[id];
        if !node.is_fixpoint() || size_check.is_err() {
            return node.map(|operand| keys.node((operand, list)));
        }
        let (next_list, priority) = lists.append(list, id);
        size_check = budget.check_automaton(0, lists.all.len() as u64 * length);
        node.map(|operand| keys.node((operand, next_list))).with_priority(priority)
    });
    size_check?;
    built
}

struct Lists {
    nesting: Nesting<NodeId>,
    /// The number of states in a full list.
    length: u64,
    all: Interner<List>,
}

impl Lists {
    /// The list to go on with after `state`, and the priority of that step.
    fn append(&mut self, list: Id<List>, state: NodeId) -> (Id<List>, u32) {
        let mut list = self.all[list].clone();
        list.push(state);
        let is_full = list.len() as u64 == self.length;
        let is_accepting = is_full && list.iter().any(|&state| self.is_final(state));
        if is_full {
            list.remove(0);
        }
        (self.all.add(list), if is_accepting { ACCEPTING } else { REJECTING })
    }

    fn is_final(&self, state: NodeId) -> bool {
        self.nesting.is_head(state) && self.nesting.level(state).is_some_and(|level| level % 2 == 0)
    }
}
