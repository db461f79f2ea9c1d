//! Numbers of any size as values. Each number has one form, whatever its sort.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, Sign, UBig};
use dashu_ratio::RBig;

use super::{Heap, Kind, Value};

const DIGIT_BYTES: usize = 4;

impl Heap<'_> {
    pub fn add_integer(&mut self, number: &IBig) -> Value {
        if let Some(small) = i64::try_from(number).ok().and_then(Value::small) {
            return small;
        }
        let mut digits = Vec::new();
        for chunk in number.unsigned_abs().to_le_bytes().chunks(DIGIT_BYTES) {
            let digit = chunk.iter().rev().fold(0, |high, &byte| high << 8 | u32::from(byte));
            digits.push(Value::count(digit));
        }
        self.add(Kind::BigInteger, u32::from(number.sign() == Sign::Negative), &digits)
    }

    pub fn add_rational(&mut self, number: &RBig) -> Value {
        let numerator = self.add_integer(number.numerator());
        if number.denominator().is_one() {
            return numerator;
        }
        let denominator = self.add_integer(&number.denominator().clone().into());
        self.add(Kind::Fraction, 0, &[numerator, denominator])
    }

    pub fn integer(&self, value: Value) -> Option<IBig> {
        if !value.is(Kind::BigInteger) {
            return value.as_small().map(IBig::from);
        }
        let (is_negative, digits) = self.open(value);
        let digits = digits.iter().filter_map(|digit| digit.as_small());
        let bytes: Vec<_> = digits.flat_map(|digit| (digit as u32).to_le_bytes()).collect();
        let sign = if is_negative == 1 { Sign::Negative } else { Sign::Positive };
        Some(IBig::from_parts(sign, UBig::from_le_bytes(&bytes)))
    }

    pub fn rational(&self, value: Value) -> Option<RBig> {
        if !value.is(Kind::Fraction) {
            return self.integer(value).map(RBig::from);
        }
        let parts = self.parts(value);
        Some(RBig::from_parts_signed(self.integer(parts[0])?, self.integer(parts[1])?))
    }
}
