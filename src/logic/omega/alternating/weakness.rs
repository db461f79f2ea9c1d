//! Recognises weak alternating automata, in which the cycles of each component all accept or all
//! reject, and colours their states. Linear. Source: Löding and Thomas, Section 2.

use super::{AltStateId, Alternating};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, IdVec};
use crate::base::text::{Diagnostic, Error};
use crate::logic::omega::sccs::{SccId, Sccs};
use crate::logic::omega::verdict::{Verdict, Verdicts};

/// A colour for each state, which never rises along a path. The least one on a path must be even.
pub(in crate::logic::omega) type WeakColours = IdVec<AltStateId, u32>;

/// The components of an automaton's states, with the verdicts of the priorities inside each.
pub(super) struct Condensation {
    successors: Adjacency<AltStateId>,
    pub sccs: Sccs<AltStateId>,
    verdicts: IdVec<SccId, Verdicts>,
}

impl Condensation {
    pub fn new(automaton: &Alternating, meter: &mut Meter) -> Result<Self, Error> {
        let successors = automaton.successors();
        let sccs = Sccs::new(&successors, meter)?;
        let mut verdicts = sccs.table(Verdicts::default());
        for step in automaton.inner_steps() {
            if sccs.are_together(step.source, step.target) {
                verdicts[sccs.of(step.source)] |= Verdicts::only(Verdict::of(step.priority));
            }
        }
        Ok(Condensation { successors, sccs, verdicts })
    }

    fn successors_of(&self, states: &[AltStateId]) -> impl Iterator<Item = AltStateId> {
        states.iter().flat_map(|&state| &self.successors[state]).copied()
    }

    /// The least colours, if the automaton is weak.
    pub fn weak_colours(&self) -> Option<WeakColours> {
        let mut colours = IdVec::filled(0, self.successors.row_count());
        for (scc, members) in self.sccs.iter() {
            if self.verdicts[scc].is_mixed() {
                return None;
            }
            let floor = self.successors_of(members).map(|next| colours[next]).max().unwrap_or(0);
            let colour = match self.verdicts[scc].unanimous() {
                Some(verdict) => verdict.least_priority_from(floor),
                None => floor,
            };
            for &state in members {
                colours[state] = colour;
            }
        }
        Some(colours)
    }

    /// Whether some cycle with the verdict `from` reaches one with the opposite verdict.
    fn changes_verdict(&self, from: Verdict) -> bool {
        let mut reaches_opposite = self.sccs.table(false);
        for (scc, members) in self.sccs.iter() {
            reaches_opposite[scc] = self.verdicts[scc].contains(from.opposite())
                || self.successors_of(members).any(|next| reaches_opposite[self.sccs.of(next)]);
            if self.verdicts[scc].contains(from) && reaches_opposite[scc] {
                return true;
            }
        }
        false
    }
}

impl Alternating {
    /// Whether it is a weak co-Büchi automaton, in which no rejecting cycle reaches an accepting one,
    /// or a weak Büchi automaton, in which no accepting cycle reaches a rejecting one.
    pub fn is_weak_buchi_or_co_buchi(&self, meter: &mut Meter) -> Result<bool, Error> {
        let condensation = Condensation::new(self, meter)?;
        Ok(!condensation.changes_verdict(Verdict::Reject)
            || !condensation.changes_verdict(Verdict::Accept))
    }

    /// The least colours. It is an error of the input if the automaton is not weak.
    pub(in crate::logic::omega) fn weak_colours(
        &self,
        meter: &mut Meter,
    ) -> Result<WeakColours, Error> {
        Condensation::new(self, meter)?.weak_colours().ok_or_else(|| {
            let cause = Diagnostic::new("this needs a weak automaton");
            Error::input(cause.with_help("collapse the property on words first"))
        })
    }
}
