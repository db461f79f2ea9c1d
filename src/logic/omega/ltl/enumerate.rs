//! Guesses the shortest formula that is right on some samples, or a junction of short ones.
//!
//! Formulas are listed by size, and of those that agree on all samples only the first is kept as an
//! operand. Their number is exponential in the size, so the caller limits the steps.

use std::ops::Range;

use super::operators::Formula;
use super::prune::pruned;
use super::samples::{Positions, Sample, Samples};
use crate::base::budget::Meter;
use crate::base::collections::{IdRange, Pool, Reachable};
use crate::base::text::Error;
use crate::logic::automaton::Junction;
use crate::logic::omega::alphabet::{Term, TermId};

const PREFIXES: [char; 3] = ['X', 'F', 'G'];
const COMMUTATIVE_INFIXES: [char; 2] = ['&', '|'];
const OTHER_INFIXES: [char; 4] = ['U', 'W', 'R', 'M'];

/// That of `G F a | F G b`.
const MAX_SIZE_IN_JUNCTION: u64 = 7;

/// The steps that hashing and storing a formula count for, beside one for each sample.
const STEPS_PER_FORMULA: usize = 16;

/// The first formula of at most this size that agrees with the automaton on the samples.
pub(super) fn shortest_guess(
    samples: &Samples,
    max_size: u64,
    meter: &mut Meter,
) -> Result<Option<Formula>, Error> {
    let mut list = List::up_to(max_size, samples, meter)?;
    let Some(root) = list.found else { return Ok(None) };
    list.terms.resize(root.index() + 1, Term::Constant(false));
    Ok(Some(Formula { parts: list.terms }.simplified()))
}

/// A conjunction or a disjunction of the shortest formulas that make it agree with the automaton on
/// the samples. This finds conditions of fairness, whose automata often have a counter.
pub(super) fn junction_guess(
    samples: &Samples,
    meter: &mut Meter,
) -> Result<Option<Formula>, Error> {
    for size in 1..=MAX_SIZE_IN_JUNCTION {
        let list = List::up_to(size, samples, meter)?;
        for junction in [Junction::And, Junction::Or] {
            if let Some(formula) = list.junction(junction, meter)? {
                return pruned(&formula.simplified(), &samples.all, meter).map(Some);
            }
        }
    }
    Ok(None)
}

/// Formulas that differ on the samples.
struct List<'a> {
    samples: &'a [Sample],
    terms: Pool<Term>,
    /// For each formula, where it holds in each sample.
    values: Reachable<Vec<Positions>, TermId>,
    scratch: Vec<Positions>,
    /// The formula that agrees with the automaton.
    found: Option<TermId>,
}

impl<'a> List<'a> {
    /// Stops early once a formula is found.
    fn up_to(max_size: u64, samples: &'a Samples, meter: &mut Meter) -> Result<Self, Error> {
        let mut list = List {
            samples: &samples.all,
            terms: Pool::default(),
            values: Reachable::default(),
            scratch: Vec::new(),
            found: None,
        };
        // The formulas of each size, from 0 on.
        let mut by_size = vec![Range::default()];
        for size in 1..=max_size as usize {
            let first = list.terms.len();
            let of_size = |size: usize| IdRange::<TermId>::new(by_size[size].clone());
            if size == 1 {
                list.add(Term::Constant(false), meter)?;
                list.add(Term::Constant(true), meter)?;
                for &atom in &samples.atoms {
                    list.add(Term::Variable(atom, true), meter)?;
                    list.add(Term::Variable(atom, false), meter)?;
                }
            }
            for operand in of_size(size - 1) {
                for sign in PREFIXES {
                    list.add(Term::Prefix(sign, operand), meter)?;
                }
            }
            for left_size in 1..size - 1 {
                meter.spend(1)?;
                for left in of_size(left_size) {
                    if list.found.is_some() {
                        break;
                    }
                    for right in of_size(size - 1 - left_size) {
                        list.add_infixes(left, right, meter)?;
                    }
                }
            }
            if list.found.is_some() {
                break;
            }
            by_size.push(first..list.terms.len());
        }
        Ok(list)
    }

    /// Takes each formula as an operand that settles a new position, and none wrongly. A conjunct
    /// settles the positions where it fails, and a disjunct those where it holds.
    fn junction(&self, junction: Junction, meter: &mut Meter) -> Result<Option<Formula>, Error> {
        let (sign, is_and) = if junction == Junction::And { ('&', true) } else { ('|', false) };
        let settled =
            |sample: &Sample, value: Positions| if is_and { sample.not(value) } else { value };
        let wanted: Vec<Positions> =
            self.samples.iter().map(|sample| settled(sample, sample.accepted)).collect();
        let mut open = wanted.clone();
        let mut parts = self.terms.clone();
        let mut root = parts.add(Term::Constant(is_and));
        for (id, values) in self.values.iter() {
            meter.spend(values.len())?;
            let own = |index: usize| settled(&self.samples[index], values[index]);
            let is_right = (0..values.len()).all(|index| own(index) & !wanted[index] == 0);
            if is_right && (0..values.len()).any(|index| own(index) & open[index] != 0) {
                root = parts.add(Term::Infix(sign, root, id));
                for (index, positions) in open.iter_mut().enumerate() {
                    *positions &= !own(index);
                }
            }
        }
        Ok(open.iter().all(|&positions| positions == 0).then_some(Formula { parts }))
    }

    fn add_infixes(&mut self, left: TermId, right: TermId, meter: &mut Meter) -> Result<(), Error> {
        if left < right {
            for sign in COMMUTATIVE_INFIXES {
                self.add(Term::Infix(sign, left, right), meter)?;
            }
        }
        for sign in OTHER_INFIXES {
            self.add(Term::Infix(sign, left, right), meter)?;
        }
        Ok(())
    }

    fn add(&mut self, term: Term, meter: &mut Meter) -> Result<(), Error> {
        meter.spend(STEPS_PER_FORMULA + self.samples.len())?;
        self.scratch.clear();
        for (index, sample) in self.samples.iter().enumerate() {
            self.scratch.push(sample.evaluate(term, |operand| self.values.key(operand)[index]));
        }
        if self.values.find(&self.scratch).is_some() {
            return Ok(());
        }
        self.values.number(self.scratch.clone());
        let id = self.terms.add(term);
        if self.samples.iter().zip(&self.scratch).all(|(sample, &value)| value == sample.accepted) {
            self.found = Some(id);
        }
        Ok(())
    }
}
