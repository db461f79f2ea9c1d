//! Theorem 5.1 of D'Agostino and Lenzi, "On modal μ-calculus over finite graphs with bounded
//! strongly connected components", 2010: from a Büchi automaton to a co-Büchi one.
//!
//! A state is the list of the last |Q|k states. From some point on, every such list must hold a final
//! one. Only reachable lists are built, but there are exponentially many.

use crate::base::budget::Meter;
use crate::base::collections::{Id, Interner};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, unfold};

/// `automaton` is in Π2, and components have at most `size` states.
pub(super) fn collapse(
    automaton: &Automaton,
    size: u64,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let (nesting, length) =
        (automaton.nesting(meter)?, size.saturating_mul(automaton.equation_count()));
    // The lists on the way to the first full one are that long together.
    meter.budget().check_automaton(0, length.saturating_mul(length) / 16)?;
    let is_final = |&id: &Id<Node>| {
        nesting.is_head(id) && nesting.level(id).is_some_and(|level| level % 2 == 0)
    };
    let (mut lists, budget) = (Interner::<Vec<Id<Node>>>::default(), meter.budget());
    let mut is_too_long = Ok(());
    let built = unfold(
        &automaton.alphabet,
        (automaton.initial, lists.add(Vec::new())),
        meter,
        |(id, mut at), keys| {
            let (node, mut priority) = (&automaton.nodes[id], 1);
            if node.priority().is_some() && is_too_long.is_ok() {
                let mut list = lists[at].clone();
                list.push(id);
                priority = u32::from((list.len() as u64) < length || !list.iter().any(is_final));
                list.drain(..usize::from(list.len() as u64 == length));
                at = lists.add(list);
                is_too_long = budget.check_automaton(0, lists.len() as u64 * length);
            }
            node.map(|operand| keys.node((operand, at))).with_priority(priority)
        },
    );
    is_too_long.and(built)
}
