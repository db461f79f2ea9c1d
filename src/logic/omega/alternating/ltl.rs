//! From a linear automaton to LTL: Theorem 6 of Löding and Thomas, whose two cases are swapped in print.
//!
//! A state becomes `stay U leave`, or `stay W leave` if its loop accepts. The formula repeats what the
//! automaton shares, so it can be exponentially long.

use super::weakness::Condensation;
use super::{AltStateId, Alternating};
use crate::base::collections::IdVec;
use crate::base::text::{Diagnostic, Error, counted};
use crate::logic::omega::alphabet::{Atoms, Letters, NO_LETTER, Term, TermId, Terms, written_atom};
use crate::logic::omega::verdict::Verdict;

/// It is an error of the input if the automaton is not linear.
pub(crate) fn to_ltl(
    automaton: &Alternating,
    atoms: &Atoms,
    letters: &mut Letters,
) -> Result<String, Error> {
    let condensation = Condensation::new(automaton, &mut letters.meter)?;
    let mut bottom_up = Vec::new();
    for (_, members) in condensation.sccs.iter() {
        let [state] = *members else {
            let states = counted(members.len() as u64, "state");
            return Err(not_linear(&format!("it has a cycle through {states}")));
        };
        bottom_up.push(state);
    }
    let Some(colours) = condensation.weak_colours() else {
        return Err(not_linear("a state has both accepting and rejecting loops"));
    };

    let mut translation = Translation::new(automaton);
    for state in bottom_up {
        translation.translate(state, Verdict::of(colours[state]), letters)?;
    }
    let root = translation.conjunction_of(automaton.start.iter().copied());
    let names: Vec<String> = atoms.names().map(written_atom).collect();
    let literal = |atom: u32, holds: bool| {
        let negation = if holds { "" } else { "!" };
        format!("{negation}{}", names[atom as usize])
    };
    translation.terms.text(root, ["0", "1"], literal, letters.meter.budget())
}

fn not_linear(cause: &str) -> Error {
    let help = "munu writes LTL only for linear automata, though the language may have a formula";
    Error::input(Diagnostic::new(format!("the automaton is not linear: {cause}")).with_help(help))
}

struct Translation<'a> {
    automaton: &'a Alternating,
    terms: Terms,
    falsity: TermId,
    truth: TermId,
    /// The formula of each state that has been translated.
    formulas: IdVec<AltStateId, TermId>,
}

impl<'a> Translation<'a> {
    fn new(automaton: &'a Alternating) -> Self {
        let mut terms = Terms::default();
        let falsity = terms.add(Term::Constant(false));
        let truth = terms.add(Term::Constant(true));
        let formulas = IdVec::filled(falsity, automaton.state_count());
        Translation { automaton, terms, falsity, truth, formulas }
    }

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
            let next = self.next(others);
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
            Verdict::Accept => self.weak_until(stay, leave),
            Verdict::Reject => self.until(stay, leave),
        };
        Ok(())
    }

    fn conjunction_of(&mut self, states: impl Iterator<Item = AltStateId>) -> TermId {
        self.terms.conjunction(states.map(|state| self.formulas[state]))
    }

    fn next(&mut self, formula: TermId) -> TermId {
        let is_constant = formula == self.truth || formula == self.falsity;
        if is_constant { formula } else { self.terms.add(Term::Prefix('X', formula)) }
    }

    fn until(&mut self, stay: TermId, leave: TermId) -> TermId {
        if stay == self.falsity || leave == self.falsity {
            leave
        } else if stay == self.truth {
            self.terms.add(Term::Prefix('F', leave))
        } else {
            self.terms.add(Term::Infix('U', stay, leave))
        }
    }

    fn weak_until(&mut self, stay: TermId, leave: TermId) -> TermId {
        if stay == self.falsity {
            leave
        } else if stay == self.truth {
            self.truth
        } else if leave == self.falsity {
            self.terms.add(Term::Prefix('G', stay))
        } else {
            self.terms.add(Term::Infix('W', stay, leave))
        }
    }
}
