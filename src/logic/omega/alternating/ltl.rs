//! From a linear automaton to LTL: Theorem 6 of Löding and Thomas, whose two cases are swapped in print.
//!
//! A state becomes `stay U leave`, or `stay W leave` if its loop accepts. The formula repeats what the
//! automaton shares, so it can be exponentially long.

use super::weakness::Condensation;
use super::{AltStateId, Alternating};
use crate::base::collections::IdVec;
use crate::base::text::Error;
use crate::logic::omega::alphabet::{Letters, NO_LETTER, TermId, Terms};
use crate::logic::omega::verdict::Verdict;

impl Alternating {
    /// Adds its formula to `terms`, if it is linear.
    pub(in crate::logic::omega) fn linear_formula(
        &self,
        terms: &mut Terms,
        letters: &mut Letters,
    ) -> Result<Option<TermId>, Error> {
        let condensation = Condensation::new(self, &mut letters.meter)?;
        let mut bottom_up = Vec::new();
        for (_, members) in condensation.sccs.iter() {
            let [state] = *members else { return Ok(None) };
            bottom_up.push(state);
        }
        let Some(colours) = condensation.weak_colours() else { return Ok(None) };

        let formulas = IdVec::filled(terms.constant(false), self.state_count());
        let mut translation = Translation { automaton: self, terms, formulas };
        for state in bottom_up {
            translation.translate(state, Verdict::of(colours[state]), letters)?;
        }
        Ok(Some(translation.conjunction_of(self.start.iter().copied())))
    }
}

struct Translation<'a> {
    automaton: &'a Alternating,
    terms: &'a mut Terms,
    /// The formula of each state that has been translated.
    formulas: IdVec<AltStateId, TermId>,
}

impl Translation<'_> {
    /// The other states that `state` reaches must have been translated.
    fn translate(
        &mut self,
        state: AltStateId,
        loop_verdict: Verdict,
        letters: &mut Letters,
    ) -> Result<(), Error> {
        let choices = &self.automaton.choices[state];
        // On the letters that the state accepts at once, it does not matter what other choices it has.
        let accepted_at_once = match choices.iter().find(|choice| choice.demands.is_empty()) {
            Some(choice) => choice.guard,
            None => NO_LETTER,
        };
        let mut staying = Vec::new();
        let mut leaving = Vec::new();
        for choice in choices {
            let others = self.conjunction_of(choice.targets().filter(|&target| target != state));
            let next = self.terms.next(others);
            let mut guard = choice.guard;
            if guard != accepted_at_once {
                guard = letters.simplified(guard, accepted_at_once)?;
            }
            letters.meter.budget().check_time()?;
            let test = self.terms.guard(&letters.bdds[guard]);
            let formula = self.terms.conjunction([test, next]);
            if choice.has_target(state) {
                staying.push(formula);
            } else {
                leaving.push(formula);
            }
        }
        let stay = self.terms.disjunction(staying);
        let leave = self.terms.disjunction(leaving);
        self.formulas[state] = match loop_verdict {
            Verdict::Accept => self.terms.weak_until(stay, leave),
            Verdict::Reject => self.terms.until(stay, leave),
        };
        Ok(())
    }

    fn conjunction_of(&mut self, states: impl Iterator<Item = AltStateId>) -> TermId {
        self.terms.conjunction(states.map(|state| self.formulas[state]))
    }
}
