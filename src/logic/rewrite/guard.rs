//! Guarding: afterwards every cycle passes a modality.
//!
//! Between two modalities a play stays in one state. If it closes a cycle there, a player with a
//! positional winning strategy cannot be the one to lose that cycle, so the play may as well end.
//! Counters tell when it has closed one. The result is polynomial for a fixed alternation depth,
//! and its alternation is no deeper. This stands in for Lemma 3.1 of Gutierrez, Klaedtke and Lange.

use super::{CounterValues, Counters, simplify};
use crate::base::budget::Meter;
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Node, NodeId, unfold};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Copy(NodeId, CounterValues),
    /// The play has closed an unguarded cycle, and ends with this value.
    Cycle(bool),
}

/// Guards the cycles among the nodes that are `inside`. A simplified automaton stays simplified.
pub(crate) fn guard(
    automaton: Automaton,
    inside: impl Fn(NodeId) -> bool,
    meter: &mut Meter,
) -> Result<Automaton, Error> {
    let unguarded = automaton.unguarded_nesting(inside, meter)?;
    if unguarded.nests.is_empty() {
        return Ok(automaton);
    }
    // Within one state, each head has one position.
    let head_counts = unguarded.head_counts();
    let limits = head_counts.items().iter().map(|&heads| Some(u64::from(heads))).collect();
    let mut counters = Counters::new(&unguarded, limits);
    meter.budget().check_automaton(0, counters.max_copies(automaton.nodes.ids()))?;

    let mut move_to = |target, before| match counters.after_move(before, target) {
        Some(after) => Key::Copy(target, after),
        None => Key::Cycle(unguarded.level(target).is_some_and(|level| level % 2 == 0)),
    };
    let first = move_to(automaton.initial, CounterValues::ZERO);
    let guarded = unfold(&automaton.alphabet, first, meter, |key, keys| match key {
        Key::Copy(id, values) => {
            automaton.nodes[id].map(|operand| keys.node(move_to(operand, values)))
        }
        Key::Cycle(value) => Node::constant(value),
    })?;
    simplify(&guarded, meter)
}
