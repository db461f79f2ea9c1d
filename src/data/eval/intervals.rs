//! Interval arithmetic, for numbers that are known only by their bounds.
//!
//! Each result holds all that the operation can give on numbers within the operands' bounds.

use dashu_int::IBig;
use dashu_int::ops::{BitTest, DivEuclid, SquareRoot, UnsignedAbs};

use super::Evaluator;
use crate::data::Comparison;
use crate::data::types::builtins::Builtin;
use crate::data::values::{Kind, Value};

/// A larger bound is of no use, and could grow without end.
const MAX_BITS: usize = 512;
/// The symbol of an unknown number that is an integer.
const WHOLE: u32 = 1;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Bound {
    MinusInfinity,
    At(IBig),
    Infinity,
}

const ZERO: Bound = Bound::At(IBig::ZERO);
const ONE: Bound = Bound::At(IBig::ONE);

impl Bound {
    fn negated(&self) -> Bound {
        match self {
            Bound::MinusInfinity => Bound::Infinity,
            Bound::At(number) => Bound::At(-number),
            Bound::Infinity => Bound::MinusInfinity,
        }
    }

    /// Both are lower bounds, or both upper ones.
    fn plus(&self, other: &Bound) -> Bound {
        match (self, other) {
            (Bound::At(left), Bound::At(right)) => Bound::At(left + right),
            (Bound::At(_), infinite) | (infinite, _) => infinite.clone(),
        }
    }

    fn times(&self, other: &Bound) -> Bound {
        match (self, other) {
            (Bound::At(left), Bound::At(right)) => Bound::At(left * right),
            _ if *self == ZERO || *other == ZERO => ZERO,
            _ if (*self > ZERO) == (*other > ZERO) => Bound::Infinity,
            _ => Bound::MinusInfinity,
        }
    }

    /// Rounded down. The divisor is positive.
    fn over(&self, divisor: &Bound) -> Bound {
        match (self, divisor) {
            (Bound::At(left), Bound::At(right)) => Bound::At(left.div_euclid(right)),
            (Bound::At(_), _) if *self < ZERO => ONE.negated(),
            (Bound::At(_), _) => ZERO,
            _ => self.clone(),
        }
    }

    fn root(&self) -> Bound {
        match self {
            Bound::At(number) if *self > ZERO => Bound::At(number.unsigned_abs().sqrt().into()),
            Bound::Infinity => Bound::Infinity,
            _ => ZERO,
        }
    }
}

/// Both bounds are included.
#[derive(Clone)]
struct Interval {
    low: Bound,
    high: Bound,
}

impl Interval {
    fn negated(&self) -> Interval {
        Interval { low: self.high.negated(), high: self.low.negated() }
    }

    fn plus(&self, other: &Interval) -> Interval {
        Interval { low: self.low.plus(&other.low), high: self.high.plus(&other.high) }
    }

    /// For an operation that is monotone in each operand while the other is fixed.
    fn by_corners(&self, other: &Interval, operation: fn(&Bound, &Bound) -> Bound) -> Interval {
        let mut corners = [
            operation(&self.low, &other.low),
            operation(&self.low, &other.high),
            operation(&self.high, &other.low),
            operation(&self.high, &other.high),
        ];
        corners.sort();
        let [low, _, _, high] = corners;
        Interval { low, high }
    }

    /// A unary operation has its operand on both sides.
    fn apply(builtin: Builtin, left: Interval, right: Interval) -> Option<Interval> {
        let one = Interval { low: ONE, high: ONE };
        Some(match builtin {
            Builtin::Negate => left.negated(),
            Builtin::Add => left.plus(&right),
            Builtin::Subtract => left.plus(&right.negated()),
            Builtin::Succ => left.plus(&one),
            Builtin::Pred => left.plus(&one.negated()),
            Builtin::Multiply => left.by_corners(&right, Bound::times),
            Builtin::Max => left.by_corners(&right, |one, other| one.max(other).clone()),
            Builtin::Min => left.by_corners(&right, |one, other| one.min(other).clone()),
            Builtin::Quotient if right.low >= ONE => left.by_corners(&right, Bound::over),
            Builtin::Divide if right.low >= ONE => {
                left.by_corners(&right, Bound::over).plus(&Interval { low: ZERO, high: ONE })
            }
            Builtin::Remainder => Interval { low: ZERO, high: right.high.plus(&ONE.negated()) },
            Builtin::Abs => {
                let mirrored = left.negated();
                Interval {
                    low: left.low.max(mirrored.low).max(ZERO),
                    high: left.high.max(mirrored.high),
                }
            }
            Builtin::Sqrt => Interval { low: left.low.root(), high: left.high.root() },
            Builtin::Exp => {
                Interval { low: least_power(&left.low, &right.low)?, high: Bound::Infinity }
            }
            Builtin::Floor | Builtin::Ceil | Builtin::Round | Builtin::Convert { .. } => left,
            _ => return None,
        })
    }
}

fn least_power(base: &Bound, exponent: &Bound) -> Option<Bound> {
    match (base, exponent) {
        (Bound::At(number), Bound::At(power)) if *base >= ONE && *exponent >= ZERO => {
            let affordable = (MAX_BITS / number.unsigned_abs().bit_len()).max(1);
            let power = usize::try_from(power).map_or(affordable, |power| power.min(affordable));
            Some(Bound::At(number.pow(power)))
        }
        _ => None,
    }
}

impl Evaluator<'_> {
    /// An integer of which only the bounds are known. `None` is no bound.
    pub(in crate::data) fn between(&mut self, low: Option<IBig>, high: Option<IBig>) -> Value {
        self.unknown_number(WHOLE, low, high)
    }

    pub(in crate::data) fn is_unknown_integer(&self, value: Value) -> bool {
        value.is(Kind::Unknown) && self.heap.symbol(value) == WHOLE
    }

    fn unknown_number(&mut self, symbol: u32, low: Option<IBig>, high: Option<IBig>) -> Value {
        let parts = [low, high].map(|bound| match bound {
            Some(number) if (&number).unsigned_abs().bit_len() <= MAX_BITS => {
                self.heap.add_integer(&number)
            }
            _ => Value::UNKNOWN,
        });
        self.heap.add(Kind::Unknown, symbol, &parts)
    }

    pub(super) fn at_least(&mut self, low: usize) -> Value {
        self.between(Some(low.into()), None)
    }

    pub(super) fn on_intervals(&mut self, builtin: Builtin, operands: &[Value]) -> Option<Value> {
        let left = self.interval(operands[0])?;
        let right = self.interval(operands[operands.len() - 1])?;
        let Interval { low, high } = Interval::apply(builtin, left, right)?;
        let [low, high] = [low, high].map(|bound| match bound {
            Bound::At(number) => Some(number),
            _ => None,
        });
        let is_integer = |&operand: &Value| {
            self.is_unknown_integer(operand) || self.heap.integer(operand).is_some()
        };
        let is_whole = match builtin {
            Builtin::Floor | Builtin::Ceil | Builtin::Round => true,
            Builtin::Divide => false,
            _ => operands.iter().all(is_integer),
        };
        Some(self.unknown_number(if is_whole { WHOLE } else { 0 }, low, high))
    }

    /// The result of `==`, `<` or `<=`, if it is the same for all numbers within the bounds.
    pub(in crate::data) fn compare_intervals(
        &self,
        comparison: Comparison,
        left: Value,
        right: Value,
    ) -> Option<bool> {
        let left = self.interval(left)?;
        let right = self.interval(right)?;
        let (always, never) = match comparison {
            Comparison::Less => (left.high < right.low, left.low >= right.high),
            Comparison::AtMost => (left.high <= right.low, left.low > right.high),
            _ => (
                left.high <= right.low && right.high <= left.low,
                left.high < right.low || right.high < left.low,
            ),
        };
        (always || never).then_some(always)
    }

    /// Whether an unknown value can turn out to have this outermost part.
    pub(super) fn may_be(&self, unknown: Value, key: Value) -> bool {
        key.as_small().is_none()
            || self.compare_intervals(Comparison::Equal, unknown, key) != Some(false)
    }

    fn interval(&self, value: Value) -> Option<Interval> {
        if let Some(number) = self.heap.integer(value) {
            return Some(Interval { low: Bound::At(number.clone()), high: Bound::At(number) });
        }
        if !value.is(Kind::Unknown) {
            let number = self.heap.rational(value)?;
            return Some(Interval {
                low: Bound::At(number.floor()),
                high: Bound::At(number.ceil()),
            });
        }
        let bound =
            |place: usize| self.heap.integer(*self.heap.parts(value).get(place)?).map(Bound::At);
        let low = bound(0).unwrap_or(Bound::MinusInfinity);
        Some(Interval { low, high: bound(1).unwrap_or(Bound::Infinity) })
    }
}
