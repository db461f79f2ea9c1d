//! Looks for a finite lattice in which an inequality fails.
//!
//! The two-element lattice comes first, and satisfiability decides it exactly. Every lattice that is not
//! distributive contains the pentagon or the diamond, so those come next, with random assignments. Random
//! lattices follow, until a fixed number of steps is spent.

use std::fmt;

use oorandom::Rand32;

use super::Order;
use super::finite::{Assignment, Element, Evaluator, Lattice, is_below};
use crate::base::budget::{Meter, Metered};
use crate::base::text::Error;
use crate::logic::automaton::Alphabet;
use crate::reason::satisfy::{Domain, Setting, Shortcuts, Structure};

const MAX_STEPS: u64 = 30_000_000;
/// About what it costs to build a lattice.
const STEPS_FOR_A_LATTICE: usize = 2000;
/// The random assignments that are tried in the pentagon and the diamond, and in a random lattice.
const TRIES_IN_FIXED_LATTICE: usize = 2000;
const TRIES_IN_RANDOM_LATTICE: usize = 200;
/// A random lattice with more elements is skipped.
const MAX_ELEMENTS: usize = 16;

/// A finite lattice and values for the free names, with which the lower term is not below the upper one.
///
/// Elements are numbered so that a lower one comes first: 0 is the bottom, and the last is the top.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Refutation {
    /// The number of elements.
    pub elements: usize,
    /// The pairs of an element and one directly above it.
    pub covers: Vec<(usize, usize)>,
    /// The element of each free name, in the order of the names.
    pub assignment: Vec<(String, usize)>,
    /// The values of the lower term and of the upper one.
    pub values: [usize; 2],
}

impl Order {
    /// Whether the inequality holds in every distributive lattice, which is to say in the two-element one.
    pub fn holds_if_distributive(&self) -> Result<bool, Error> {
        let budget = self.budget.for_new_job();
        Ok(self.holds() || self.boolean_counterexample(&mut Meter::new(&budget))?.is_none())
    }

    /// A small counterexample, if a bounded search finds one. A false inequality may have no finite one.
    pub fn refutation(&self) -> Result<Option<Refutation>, Error> {
        if self.holds() {
            return Ok(None);
        }
        let budget = self.budget.for_new_job();
        let meter = &mut Meter::new(&budget);
        let terms = self.terms(meter)?;
        let mut refuter = Refuter {
            alphabet: &self.both.alphabet,
            lower: Evaluator::new(&terms.lower, meter)?,
            upper: Evaluator::new(&terms.upper, meter)?,
            random: Rand32::new(0),
        };
        meter.attempt_within_limits(MAX_STEPS, |meter| {
            match self.boolean_counterexample(meter)? {
                Some(structure) => refuter.confirm_boolean(&structure, meter),
                None => refuter.search(meter),
            }
        })
    }

    /// A structure whose initial state has the truth values with which the inequality fails.
    fn boolean_counterexample(&self, meter: &mut Meter) -> Result<Option<Structure>, Error> {
        let conjuncts = [(&self.both, &self.lower.source)];
        let (setting, both) = Setting::over(Domain::AllModels, &conjuncts, meter)?;
        setting.find_model(&both, Shortcuts::Take, meter)
    }
}

struct Refuter<'a> {
    alphabet: &'a Alphabet,
    lower: Evaluator<'a>,
    upper: Evaluator<'a>,
    random: Rand32,
}

impl Refuter<'_> {
    /// The refutation in the two-element lattice that a Boolean counterexample stands for.
    fn confirm_boolean(
        &mut self,
        counterexample: &Structure,
        meter: &mut Meter,
    ) -> Result<Refutation, Error> {
        let lattice = Lattice::two_elements();
        let mut assignment = Assignment::filled(lattice.bottom(), self.alphabet.propositions.len());
        for &name in &counterexample.truths[Structure::INITIAL] {
            assignment[name] = Lattice::TOP;
        }
        let refutation = self.try_assignment(&lattice, &assignment, meter)?;
        refutation.ok_or_else(|| Error::internal("the counterexample has failed its check"))
    }

    /// It goes on until it finds a refutation, or the meter stops it.
    fn search(&mut self, meter: &mut Meter) -> Result<Refutation, Error> {
        for lattice in [Lattice::pentagon(), Lattice::diamond()] {
            meter.spend(STEPS_FOR_A_LATTICE)?;
            if let Some(found) = self.try_lattice(&lattice, TRIES_IN_FIXED_LATTICE, meter)? {
                return Ok(found);
            }
        }
        loop {
            let lattice = Lattice::random(&mut self.random);
            meter.spend(STEPS_FOR_A_LATTICE)?;
            if lattice.size() <= MAX_ELEMENTS
                && let Some(found) = self.try_lattice(&lattice, TRIES_IN_RANDOM_LATTICE, meter)?
            {
                return Ok(found);
            }
        }
    }

    fn try_lattice(
        &mut self,
        lattice: &Lattice,
        tries: usize,
        meter: &mut Meter,
    ) -> Result<Option<Refutation>, Error> {
        for _ in 0..tries {
            let names = self.alphabet.propositions.iter();
            let assignment = names.map(|_| lattice.random_element(&mut self.random)).collect();
            if let Some(found) = self.try_assignment(lattice, &assignment, meter)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// If the inequality fails, the refutation shows only the sublattice that the assignment generates.
    fn try_assignment(
        &mut self,
        lattice: &Lattice,
        assignment: &Assignment,
        meter: &mut Meter,
    ) -> Result<Option<Refutation>, Error> {
        let lower = self.lower.value(lattice, assignment, meter)?;
        let upper = self.upper.value(lattice, assignment, meter)?;
        if is_below(lower, upper) {
            return Ok(None);
        }
        let elements = lattice.sublattice(assignment.items());
        let number = |wanted: Element| elements.iter().position(|&own| own == wanted).unwrap_or(0);
        let mut numbered = Vec::new();
        for (name, &element) in self.alphabet.free_names().zip(assignment.items()) {
            numbered.push((name.to_owned(), number(element)));
        }
        numbered.sort_unstable();
        Ok(Some(Refutation {
            elements: elements.len(),
            covers: covering_pairs(&elements),
            assignment: numbered,
            values: [number(lower), number(upper)],
        }))
    }
}

/// The edges of the Hasse diagram, by the places of the elements. A lower element comes first.
fn covering_pairs(elements: &[Element]) -> Vec<(usize, usize)> {
    let is_less = |low: usize, high: usize| is_below(elements[low], elements[high]);
    let mut pairs = Vec::new();
    for low in 0..elements.len() {
        for high in low + 1..elements.len() {
            let is_between = |middle: usize| is_less(low, middle) && is_less(middle, high);
            if is_less(low, high) && !(low + 1..high).any(is_between) {
                pairs.push((low, high));
            }
        }
    }
    pairs
}

impl Refutation {
    /// Chains such as `0 < 1 < 3`, which together have each covering pair once.
    fn chains(&self) -> Vec<String> {
        let mut unused = self.covers.clone();
        let mut chains = Vec::new();
        while let Some(&(start, _)) = unused.first() {
            let mut chain = start.to_string();
            let mut end = start;
            while let Some(index) = unused.iter().position(|&(low, _)| low == end) {
                (_, end) = unused.remove(index);
                chain += &format!(" < {end}");
            }
            chains.push(chain);
        }
        chains
    }
}

/// Three lines: the order as chains, the assignment, and the two values.
impl fmt::Display for Refutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "  in the lattice  {}", self.chains().join(",  "))?;
        if !self.assignment.is_empty() {
            let equations: Vec<_> = self
                .assignment
                .iter()
                .map(|(name, element)| format!("{name} = {element}"))
                .collect();
            writeln!(f, "  with  {}", equations.join(",  "))?;
        }
        let [lower, upper] = self.values;
        write!(f, "  the sides are {lower} and {upper}")
    }
}
