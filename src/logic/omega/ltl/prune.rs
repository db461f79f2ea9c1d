//! Guesses a shorter formula from a right one, by leaving out whatever no sample needs.
//!
//! From the top down, each part is replaced by a constant, by one of its operands, or by itself with
//! an operand so replaced. A pass takes time quadratic in the parts for each sample.

use super::operators::Formula;
use super::samples::{Positions, Sample};
use crate::base::budget::Meter;
use crate::base::collections::{IdVec, Pool};
use crate::base::text::Error;
use crate::logic::omega::alphabet::{Term, TermId};

/// The result agrees with `formula` on the samples.
pub(super) fn pruned(
    formula: &Formula,
    samples: &[Sample],
    meter: &mut Meter,
) -> Result<Formula, Error> {
    let mut formula = formula.clone();
    loop {
        let size_before = formula.size();
        formula = Pass::new(formula, samples, meter)?.run(meter)?.simplified();
        if formula.size() >= size_before {
            return Ok(formula);
        }
    }
}

struct Pass<'a> {
    formula: Formula,
    /// Each sample, with the value of each part on it.
    samples: Vec<(&'a Sample, IdVec<TermId, Positions>)>,
    /// The values on one sample while a replacement is tried.
    trial: IdVec<TermId, Positions>,
}

impl<'a> Pass<'a> {
    fn new(formula: Formula, samples: &'a [Sample], meter: &mut Meter) -> Result<Self, Error> {
        let trial = IdVec::filled(0, formula.parts.len());
        meter.spend(samples.len() * trial.len())?;
        let samples = samples.iter().map(|sample| (sample, trial.clone())).collect();
        let mut pass = Pass { formula, samples, trial };
        pass.evaluate_from(TermId::new(0), meter)?;
        Ok(pass)
    }

    fn evaluate_from(&mut self, first: TermId, meter: &mut Meter) -> Result<(), Error> {
        let parts = &self.formula.parts;
        for (sample, values) in &mut self.samples {
            meter.spend(parts.len() - first.index())?;
            evaluate(parts, first, sample, values);
        }
        Ok(())
    }

    fn run(mut self, meter: &mut Meter) -> Result<Formula, Error> {
        let mut is_used = IdVec::filled(false, self.formula.parts.len());
        is_used[self.formula.root()] = true;
        for id in self.formula.parts.ids().rev() {
            if is_used[id] {
                while self.shorten(id, meter)? {}
                for operand in self.formula.parts[id].operands() {
                    is_used[operand] = true;
                }
            }
        }
        Ok(self.formula)
    }

    /// Makes the first replacement of a part that the samples allow, and says whether there was one.
    fn shorten(&mut self, id: TermId, meter: &mut Meter) -> Result<bool, Error> {
        let original = self.formula.parts[id];
        for replacement in replacements(original, &self.formula.parts) {
            self.formula.parts[id] = replacement;
            if self.is_harmless(id, meter)? {
                self.evaluate_from(id, meter)?;
                return Ok(true);
            }
        }
        self.formula.parts[id] = original;
        Ok(false)
    }

    /// Whether the whole formula has kept its values, now that one part has changed.
    fn is_harmless(&mut self, changed: TermId, meter: &mut Meter) -> Result<bool, Error> {
        let parts = &self.formula.parts;
        let root = self.formula.root();
        for index in 0..self.samples.len() {
            let (sample, values) = &self.samples[index];
            meter.spend(1)?;
            if sample.evaluate(parts[changed], |operand| values[operand]) == values[changed] {
                continue;
            }
            meter.spend(parts.len() - changed.index() + parts.len() / 16)?;
            self.trial.items_mut().copy_from_slice(values.items());
            evaluate(parts, changed, sample, &mut self.trial);
            if self.trial[root] != values[root] {
                // A sample that has refuted one replacement is likely to refute the next.
                self.samples[..=index].rotate_right(1);
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Computes the values of the parts from `first` on.
fn evaluate(
    parts: &Pool<Term>,
    first: TermId,
    sample: &Sample,
    values: &mut IdVec<TermId, Positions>,
) {
    for index in first.index()..parts.len() {
        let id = TermId::new(index);
        values[id] = sample.evaluate(parts[id], |operand| values[operand]);
    }
}

/// Shorter terms to try in the place of one, the shortest first.
fn replacements(term: Term, parts: &Pool<Term>) -> Vec<Term> {
    let mut terms = Vec::new();
    if !matches!(term, Term::Constant(_)) {
        terms.extend([Term::Constant(true), Term::Constant(false)]);
    }
    terms.extend(term.operands().map(|operand| parts[operand]));
    match term {
        Term::Constant(_) | Term::Variable(..) => {}
        Term::Prefix(sign, operand) => {
            terms.extend(parts[operand].operands().map(|inner| Term::Prefix(sign, inner)));
        }
        Term::Infix(sign, left, right) => {
            if !matches!(sign, '&' | '|') {
                terms.extend([Term::Prefix('F', right), Term::Prefix('G', left)]);
            }
            terms.extend(parts[left].operands().map(|inner| Term::Infix(sign, inner, right)));
            terms.extend(parts[right].operands().map(|inner| Term::Infix(sign, left, inner)));
        }
    }
    terms
}
