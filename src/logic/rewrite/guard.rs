//! Guarding: afterwards every cycle passes a modality.
//!
//! Between two modalities a play stays in one state. If it closes a cycle there, a player with a
//! positional winning strategy cannot be the one to lose that cycle, so the play may as well end.
//! Counters tell when. The result is polynomial for a fixed alternation depth, and no deeper.
//! This stands in for Lemma 3.1 of Gutierrez, Klaedtke and Lange.

use super::{Counters, simplify};
use crate::base::budget::Meter;
use crate::base::collections::Id;
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId, unfold};

/// Guards the cycles among the nodes that are `inside`. A simplified automaton stays so.
pub(crate) fn guard(
    automaton: Automaton,
    inside: impl Fn(NodeId) -> bool,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let unguarded = automaton.unguarded_nesting(inside, meter)?;
    if unguarded.nests.is_empty() {
        return Ok(automaton);
    }
    let limits = unguarded.head_counts();
    let limits = limits.items().iter().map(|&heads| Some(heads.into()));
    let mut counters = Counters::new(&unguarded, limits.collect());
    meter.budget().check_automaton(0, counters.copies(automaton.vertices()))?;
    // A key is a node with its tally, or the value of a cycle.
    let mut key = |tally, id: Id<Node>| {
        let is_even = || unguarded.level(id).is_some_and(|level| level % 2 == 0);
        counters.step(tally, id).map(|tally| (id, tally)).ok_or_else(is_even)
    };
    let guarded =
        unfold(&automaton.alphabet, key(None, automaton.initial), meter, |at, keys| match at {
            Ok((id, tally)) => automaton.nodes[id].map(|operand| keys.node(key(tally, operand))),
            Err(value) => Node::constant(value),
        })?;
    simplify(&guarded, meter)
}
