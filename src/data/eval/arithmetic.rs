//! Exact arithmetic on integers and rationals of any size. Compiled code does the small cases itself.

use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest, DivEuclid, RemEuclid, SquareRoot, UnsignedAbs};
use dashu_ratio::RBig;

use super::builtins::Computed;
use super::{Evaluator, Halt};
use crate::base::text::Fault;
use crate::data::types::builtins::Builtin;
use crate::data::values::Value;

/// One operation on a larger number could outlast any limit.
const MAX_BITS: usize = 1 << 20;

fn bits(number: &RBig) -> usize {
    number.numerator().unsigned_abs().bit_len().max(number.denominator().bit_len())
}

fn whole(number: &RBig) -> Option<&IBig> {
    number.denominator().is_one().then(|| number.numerator())
}

/// The operations that are defined on integers alone.
fn on_integers(builtin: Builtin, left: &IBig, right: &IBig) -> Option<IBig> {
    match builtin {
        Builtin::Quotient if *right > IBig::ZERO => Some(left.div_euclid(right)),
        Builtin::Remainder if *right > IBig::ZERO => Some(left.rem_euclid(right).into()),
        Builtin::Sqrt if *left >= IBig::ZERO => Some(left.unsigned_abs().sqrt().into()),
        _ => None,
    }
}

impl Evaluator<'_> {
    pub(in crate::data) fn arithmetic(&mut self, builtin: Builtin, operands: &[Value]) -> Computed {
        if operands.iter().any(|operand| operand.is_open()) {
            return Ok(self.on_intervals(builtin, operands));
        }
        let left = self.heap.rational(operands[0]);
        let right = self.heap.rational(operands[operands.len() - 1]);
        let Some((left, right)) = left.zip(right) else { return Ok(None) };
        if let Builtin::Convert { to, .. } = builtin {
            return Ok(self.belongs(operands[0], to).then_some(operands[0]));
        }
        let Some(result) = self.on_rationals(builtin, left, right)? else { return Ok(None) };
        let size = bits(&result);
        if size > MAX_BITS {
            return Err(self.too_many_bits());
        }
        self.spend(4 + size / 8)?;
        Ok(Some(self.heap.add_rational(&result)))
    }

    /// A unary operation has its operand on both sides.
    fn on_rationals(
        &self,
        builtin: Builtin,
        left: RBig,
        right: RBig,
    ) -> Result<Option<RBig>, Halt> {
        Ok(Some(match builtin {
            Builtin::Negate => -left,
            Builtin::Add => left + right,
            Builtin::Subtract => left - right,
            Builtin::Multiply => left * right,
            Builtin::Divide if !right.is_zero() => left / right,
            Builtin::Max => left.max(right),
            Builtin::Min => left.min(right),
            Builtin::Abs => left.abs(),
            Builtin::Succ => left + RBig::ONE,
            Builtin::Pred => left - RBig::ONE,
            Builtin::Floor => left.floor().into(),
            Builtin::Ceil => left.ceil().into(),
            // A half goes up, also below zero.
            Builtin::Round => (left + RBig::ONE / RBig::from(2)).floor().into(),
            Builtin::Exp => return whole(&right).map_or(Ok(None), |power| self.power(left, power)),
            _ => {
                let integers = whole(&left).zip(whole(&right));
                let result = integers.and_then(|(left, right)| on_integers(builtin, left, right));
                return Ok(result.map(RBig::from));
            }
        }))
    }

    fn power(&self, mut base: RBig, exponent: &IBig) -> Result<Option<RBig>, Halt> {
        if *exponent < IBig::ZERO {
            if base.is_zero() {
                return Ok(None);
            }
            base = RBig::ONE / base;
        }
        let exponent = exponent.unsigned_abs();
        let exponent = match usize::try_from(&exponent) {
            // The powers of -1, 0 and 1 repeat.
            _ if bits(&base) <= 1 && !exponent.is_zero() => 2 - usize::from(exponent.bit(0)),
            Ok(small) if (bits(&base) - 1).saturating_mul(small) < MAX_BITS => small,
            _ => return Err(self.too_many_bits()),
        };
        let (numerator, denominator) = base.into_parts();
        Ok(Some(RBig::from_parts(numerator.pow(exponent), denominator.pow(exponent))))
    }

    fn too_many_bits(&self) -> Halt {
        let cause = format!("this number has more than {MAX_BITS} bits");
        Fault::new(self.place, cause).into_limit().into()
    }
}
