//! Makes an automaton small: no constants, aliases, unreachable nodes or duplicates, flat
//! junctions, and the lowest priorities. Afterwards every fixpoint on a cycle decides some cycle.
//!
//! Passes that fold and merge are repeated while they pay. A pass takes O(n log n).

use super::duplicates::merge_duplicates;
use super::fold::fold;
use crate::base::budget::Meter;
use crate::base::text::Error;
use crate::logic::automaton::Automaton;

/// A pass can expose more to simplify, but another follows only if it has removed more than one in
/// this many nodes.
const PROGRESS_THRESHOLD: usize = 64;

pub(crate) fn simplify(automaton: &Automaton, meter: &mut Meter) -> Result<Automaton, Error> {
    let mut size_before = automaton.nodes.len();
    let mut result = pass(automaton, meter)?;
    while result.nodes.len() + size_before / PROGRESS_THRESHOLD < size_before {
        size_before = result.nodes.len();
        result = pass(&result, meter)?;
    }
    Ok(result)
}

fn pass(automaton: &Automaton, meter: &mut Meter) -> Result<Automaton, Error> {
    let folded = fold(automaton, meter)?;
    merge_duplicates(&folded, meter)
}
