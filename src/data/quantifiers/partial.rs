//! Tuples of values with holes in them, and how a hole is split into cases.

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, DivEuclid, UnsignedAbs};

use super::restriction::Bounds;
use crate::data::eval::{Evaluator, Halt, decided};
use crate::data::types::signature::FunctionId;
use crate::data::types::sorts::{Container, Sort, SortId, is_integer};
use crate::data::values::Value;

/// A range without end is not split beyond a number of so many bits.
const MAX_BITS: usize = 100;

/// The terms of a tuple, in prefix notation.
#[derive(Clone)]
pub(super) struct Partial(Vec<Cell>);

#[derive(Clone)]
enum Cell {
    /// It is kept.
    Value(Value),
    /// Its fields follow.
    Constructor(FunctionId),
    /// A head and a tail follow.
    Prepend,
    Hole(Hole),
}

#[derive(Clone)]
struct Hole {
    values: Values,
    is_finite: bool,
    /// The splits that have led to it.
    depth: u32,
}

/// What a hole stands for.
#[derive(Clone)]
enum Values {
    Integers(Bounds),
    OfSort(SortId),
}

/// Which hole is split next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// The shallowest of those with infinitely many values.
    InfiniteFirst,
    Shallowest,
}

impl Partial {
    /// A hole for each sort.
    pub fn of_sorts(sorts: &[SortId], evaluator: &mut Evaluator) -> Result<Partial, Halt> {
        holes(sorts, 0, evaluator).map(Partial)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    fn holes(&self) -> impl Iterator<Item = (usize, &Hole)> {
        self.0.iter().enumerate().filter_map(|(place, cell)| match cell {
            Cell::Hole(hole) => Some((place, hole)),
            _ => None,
        })
    }

    pub fn has_holes(&self) -> bool {
        self.holes().next().is_some()
    }

    /// Whether it stands for finitely many tuples.
    pub fn is_finite(&self) -> bool {
        self.holes().all(|(_, hole)| hole.is_finite)
    }

    /// The values of the tuple, with an unknown part for each hole.
    pub fn values(&self, evaluator: &mut Evaluator) -> Result<Vec<Value>, Halt> {
        evaluator.spend(self.len())?;
        // From right to left, so the first operand of each cell is on top.
        let mut stack = Vec::new();
        for cell in self.0.iter().rev() {
            let value = match cell {
                Cell::Value(value) => *value,
                Cell::Hole(Hole { values: Values::OfSort(_), .. }) => Value::UNKNOWN,
                Cell::Hole(Hole { values: Values::Integers(bounds), .. }) => {
                    evaluator.between(bounds.low.clone(), bounds.high.clone())
                }
                &Cell::Constructor(id) => {
                    let count = evaluator.program.signature.functions[id].parameters.len();
                    let fields: Vec<_> = stack.drain(stack.len() - count..).rev().collect();
                    evaluator.call(id, &fields)?
                }
                Cell::Prepend => {
                    let parts = stack.split_off(stack.len() - 2);
                    evaluator.heap.prepend(parts[1], parts[0])
                }
            };
            stack.push(value);
        }
        stack.reverse();
        Ok(stack)
    }

    /// Cases that together are this tuple. `None` if no hole can be split.
    pub fn split(
        &self,
        order: Order,
        evaluator: &mut Evaluator,
    ) -> Result<Option<Vec<Partial>>, Halt> {
        let mut holes: Vec<_> = self.holes().collect();
        holes.retain(|(_, hole)| order == Order::Shallowest || !hole.is_finite);
        holes.sort_by_key(|(_, hole)| hole.depth);
        for (place, hole) in holes {
            if let Some(cases) = hole.cases(evaluator)? {
                evaluator.spend(cases.len() * self.len())?;
                return Ok(Some(cases.into_iter().map(|case| self.with(place, case)).collect()));
            }
        }
        Ok(None)
    }

    /// Some tuples that have a value in place of the first hole.
    pub fn with_samples(
        &self,
        count: u32,
        evaluator: &mut Evaluator,
    ) -> Result<Vec<Partial>, Halt> {
        let mut filled = Vec::new();
        if let Some((place, &Hole { values: Values::OfSort(sort), .. })) = self.holes().next() {
            for size in 0..count {
                if let Some(sample) = evaluator.sample(sort, size)? {
                    filled.push(self.with(place, vec![Cell::Value(evaluator.heap.keep(sample))]));
                }
            }
        }
        Ok(filled)
    }

    fn with(&self, place: usize, cells: Vec<Cell>) -> Partial {
        Partial([&self.0[..place], &cells, &self.0[place + 1..]].concat())
    }
}

fn holes(sorts: &[SortId], depth: u32, evaluator: &mut Evaluator) -> Result<Vec<Cell>, Halt> {
    let mut cells = Vec::new();
    for &sort in sorts {
        let values = if is_integer(sort) {
            Values::Integers(Bounds::of_sort(sort))
        } else {
            Values::OfSort(sort)
        };
        cells.push(Cell::Hole(Hole { values, is_finite: evaluator.is_finite(sort)?, depth }));
    }
    Ok(cells)
}

impl Hole {
    /// The cells of each case. `None` for a sort without constructors to go by, such as `Real`.
    fn cases(&self, evaluator: &mut Evaluator) -> Result<Option<Vec<Vec<Cell>>>, Halt> {
        let depth = self.depth + 1;
        let sort = match &self.values {
            Values::Integers(bounds) => {
                let Some(halves) = halves(bounds) else { return Ok(None) };
                return Ok(Some(halves.map(|half| vec![integers(half, depth, evaluator)]).into()));
            }
            Values::OfSort(sort) => *sort,
        };
        let signature = &evaluator.program.signature;
        let mut cases = Vec::new();
        match signature.sorts[sort] {
            Sort::Container(Container::List, element) => {
                cases.push(vec![Cell::Value(Value::EMPTY_LIST)]);
                cases.push(
                    [vec![Cell::Prepend], holes(&[element, sort], depth, evaluator)?].concat(),
                );
            }
            Sort::Named(_) if !signature.is_abstract(sort) => {
                for &id in signature.constructors_of(sort) {
                    let fields = holes(&signature.functions[id].parameters, depth, evaluator)?;
                    cases.push([vec![Cell::Constructor(id)], fields].concat());
                }
            }
            _ => {
                let Some(all) = decided(evaluator.enumerate(sort))?.flatten() else {
                    return Ok(None);
                };
                cases.extend(all.iter().map(|&value| vec![Cell::Value(value)]));
            }
        }
        Ok(Some(cases))
    }
}

/// The part that is nearer to zero comes first. A range without end gives up about as many numbers as
/// lie between it and zero, so a bound is passed after a logarithmic number of splits.
fn halves(bounds: &Bounds) -> Option<[Bounds; 2]> {
    let (last_of_lower, is_negative) = match (&bounds.low, &bounds.high) {
        (None, None) => (IBig::NEG_ONE, true),
        (Some(low), None) => (low + low.abs(), false),
        (None, Some(high)) => (high - high.abs() - IBig::ONE, true),
        (Some(low), Some(high)) => ((low + high).div_euclid(IBig::from(2)), *high < IBig::ZERO),
    };
    if (&last_of_lower).unsigned_abs().bit_len() > MAX_BITS {
        return None;
    }
    let upper = Bounds { low: Some(&last_of_lower + IBig::ONE), high: bounds.high.clone() };
    let lower = Bounds { low: bounds.low.clone(), high: Some(last_of_lower) };
    Some(if is_negative { [upper, lower] } else { [lower, upper] })
}

fn integers(bounds: Bounds, depth: u32, evaluator: &mut Evaluator) -> Cell {
    if let Some(only) = &bounds.low
        && bounds.low == bounds.high
    {
        let value = evaluator.heap.add_integer(only);
        return Cell::Value(evaluator.heap.keep(value));
    }
    let is_finite = bounds.low.is_some() && bounds.high.is_some();
    Cell::Hole(Hole { values: Values::Integers(bounds), is_finite, depth })
}
