//! A finite lattice in which an inequality fails: the two-element one if that will do, then the pentagon
//! and the diamond, and then random ones, for a fixed number of steps.

use std::fmt;

use oorandom::Rand32;

use super::Order;
use super::finite::{Element, Evaluation, Lattice};
use crate::base::budget::{Meter, Metered};
use crate::base::text::Error;
use crate::reason::satisfy::{Setting, Structure};

const STEPS: u64 = 30_000_000;
const PENTAGON: [Element; 3] = [0b001, 0b011, 0b100];
const DIAMOND: [Element; 3] = [0b001, 0b010, 0b100];
const LARGEST: usize = 16;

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

    fn boolean_counterexample(&self, meter: &mut Meter) -> Result<Option<Structure>, Error> {
        let (setting, both) = Setting::new(&[(&self.both, &self.lower.source)], false, meter)?;
        setting.satisfy(&both, true, meter)
    }

    /// A small counterexample, if a bounded search finds one. A false inequality may have no finite one.
    pub fn refutation(&self) -> Result<Option<Refutation>, Error> {
        if self.holds() {
            return Ok(None);
        }
        let budget = self.budget.for_new_job();
        let meter = &mut Meter::new(&budget);
        let count = self.both.alphabet.propositions.len();
        let terms = self.terms(meter)?;
        let mut sides = [Evaluation::new(&terms[0], meter)?, Evaluation::new(&terms[1], meter)?];
        let mut refute = |lattice: &Lattice, names: &[Element], meter: &mut Meter| {
            let values =
                [sides[0].value(lattice, names, meter)?, sides[1].value(lattice, names, meter)?];
            Ok::<_, Error>(
                (values[0] & !values[1] != 0).then(|| self.describe(lattice, names, values)),
            )
        };
        let found = meter.within(STEPS, |meter| {
            if let Some(structure) = self.boolean_counterexample(meter)? {
                let names = (0..count as u32)
                    .map(|name| if structure.truths[0].contains(&name) { Element::MAX } else { 0 });
                return refute(&Lattice::new(&[0]), &Vec::from_iter(names), meter);
            }
            let mut random = Rand32::new(0);
            for round in 0.. {
                let lattice = match round {
                    0 => Lattice::new(&PENTAGON),
                    1 => Lattice::new(&DIAMOND),
                    _ => Lattice::new(&Vec::from_iter(
                        (0..random.rand_range(4..8)).map(|_| random.rand_range(0..64) as Element),
                    )),
                };
                meter.spend(2000)?;
                let tries = if round < 2 {
                    2000
                } else {
                    200 * usize::from(lattice.elements.len() <= LARGEST)
                };
                for _ in 0..tries {
                    let names = (0..count).map(|_| {
                        lattice.elements
                            [random.rand_range(0..lattice.elements.len() as u32) as usize]
                    });
                    if let Some(found) = refute(&lattice, &Vec::from_iter(names), meter)? {
                        return Ok(Some(found));
                    }
                }
            }
            Ok(None)
        })?;
        Ok(found.flatten())
    }

    fn describe(&self, lattice: &Lattice, names: &[Element], values: [Element; 2]) -> Refutation {
        let members = lattice.spanned_by(names);
        let number = |element: Element| members.iter().position(|&own| own == element).unwrap_or(0);
        let is_below = |low: usize, high: usize| low < high && members[low] & !members[high] == 0;
        let pairs =
            (0..members.len()).flat_map(|low| (low..members.len()).map(move |high| (low, high)));
        let covers = pairs.filter(|&(low, high)| {
            is_below(low, high)
                && !(low..high).any(|middle| is_below(low, middle) && is_below(middle, high))
        });
        let assignment = self
            .both
            .alphabet
            .free_names()
            .zip(names)
            .map(|(name, &element)| (name.to_owned(), number(element)));
        let mut assignment = Vec::from_iter(assignment);
        assignment.sort_unstable();
        Refutation {
            elements: members.len(),
            covers: covers.collect(),
            assignment,
            values: values.map(number),
        }
    }
}

/// Three lines: the order as chains, the assignment, and the two values.
impl fmt::Display for Refutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut rest, mut chains) = (self.covers.clone(), Vec::new());
        while let Some(&(mut top, _)) = rest.first() {
            let mut chain = top.to_string();
            while let Some(index) = rest.iter().position(|cover| cover.0 == top) {
                top = rest.remove(index).1;
                chain += &format!(" < {top}");
            }
            chains.push(chain);
        }
        writeln!(f, "  in the lattice  {}", chains.join(",  "))?;
        if !self.assignment.is_empty() {
            writeln!(
                f,
                "  with  {}",
                Vec::from_iter(
                    self.assignment.iter().map(|(name, element)| format!("{name} = {element}"))
                )
                .join(",  ")
            )?;
        }
        write!(f, "  the sides are {} and {}", self.values[0], self.values[1])
    }
}
