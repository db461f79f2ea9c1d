//! The class of a language, read off any deterministic automaton for it in O(m log p).
//!
//! How accepting and rejecting cycles contain and reach each other depends on the language alone.
//! Source: Landweber, "Decision problems for ω-automata", 1969.

use super::Parity;
use crate::base::budget::Meter;
use crate::base::text::Error;
use crate::logic::omega::table::Cycles;
use crate::logic::omega::verdict::Verdict;

/// Where a language stands in the hierarchy of Landweber, or of Manna and Pnueli.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WordClasses {
    /// Every violation shows in a finite prefix.
    pub safety: bool,
    /// Every success shows in a finite prefix.
    pub guarantee: bool,
    /// The language is a Boolean combination of safety and guarantee languages. That is so just if it
    /// is both a recurrence and a persistence.
    pub obligation: bool,
    /// A deterministic Büchi automaton exists.
    pub recurrence: bool,
    /// A deterministic co-Büchi automaton exists.
    pub persistence: bool,
}

impl Parity {
    pub fn classes(&self, meter: &mut Meter) -> Result<WordClasses, Error> {
        let cycles = Cycles::new(&self.table, meter)?;
        let reachable = self.reachable_verdicts(&cycles, meter)?;
        // Whether no cycle with this verdict reaches one with the opposite verdict.
        let is_final = |verdict: Verdict| {
            let mut edges = self.table.row_ids().flat_map(|state| self.table.edges_from(state));
            !edges.any(|(id, edge)| {
                cycles.verdicts(id).contains(verdict)
                    && reachable[edge.target].contains(verdict.opposite())
            })
        };
        let recurrence = !cycles.has_inner_cycle(Verdict::Accept);
        let persistence = !cycles.has_inner_cycle(Verdict::Reject);
        Ok(WordClasses {
            safety: is_final(Verdict::Reject),
            guarantee: is_final(Verdict::Accept),
            obligation: recurrence && persistence,
            recurrence,
            persistence,
        })
    }
}
