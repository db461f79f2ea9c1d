//! Natural numbers, which mCRL2 builds from digits of 64 bits or, in some builds, of one bit.

use dashu_int::UBig;

use super::Layouts;
use crate::io::formats::lts::terms::TermId;

impl Layouts<'_> {
    pub(super) fn is_one(&self, term: TermId) -> bool {
        match self.terms.call(term) {
            Some(("@c1", [])) => true,
            Some(("@most_significant_digit", &[digit])) => self.terms.integer(digit) == Some(1),
            _ => false,
        }
    }

    /// The decimal digits, if the term is a natural number.
    pub(super) fn number(&mut self, mut term: TermId) -> Option<String> {
        // Each digit with its width in bits, the lowest first.
        let mut digits = Vec::new();
        let highest = loop {
            self.steps += 1;
            term = match self.terms.call(term)? {
                ("@c0", []) => break 0,
                ("@c1", []) => break 1,
                ("@most_significant_digit" | "@most_significant_digitNat", &[digit]) => {
                    break self.terms.integer(digit)?;
                }
                ("@concat_digit", &[higher, digit]) => {
                    digits.push((self.terms.integer(digit)?, 64));
                    higher
                }
                ("@cDub", &[bit, higher]) if self.is_constant(bit, "true") => {
                    digits.push((1, 1));
                    higher
                }
                ("@cDub", &[bit, higher]) if self.is_constant(bit, "false") => {
                    digits.push((0, 1));
                    higher
                }
                _ => return None,
            };
        };
        if digits.is_empty() {
            return Some(highest.to_string());
        }

        // The work is quadratic. If it is beyond the limit, the printer stops without using the text.
        let words = digits.iter().map(|(_, width)| width).sum::<usize>() / 64 + 1;
        self.steps = self.steps.saturating_add(digits.len().saturating_mul(words) / 32);
        if self.steps as u64 > super::MAX_TEXT_BYTES {
            return Some(String::new());
        }
        let mut number = UBig::from(highest);
        for (digit, width) in digits.into_iter().rev() {
            number = (number << width) + UBig::from(digit);
        }
        Some(number.to_string())
    }
}
