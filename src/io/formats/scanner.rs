//! Reads numbers and punctuation from bytes, in two ways.
//!
//! A [`Scanner`] takes one byte at a time, accepts any spacing, and reports exact faults. The functions
//! after it are the fast paths. They treat eight bytes as one `u64` ("SIMD within a register"), and
//! give up on anything unusual, so that the caller can fall back on a scanner.

use crate::base::text::{Fault, Span, decode, quote};

/// A cursor over one line. Blanks between tokens are skipped.
#[derive(Clone)]
pub(super) struct Scanner<'t> {
    text: &'t [u8],
    at: usize,
}

impl<'t> Scanner<'t> {
    pub fn new(line: &'t [u8]) -> Self {
        let mut scanner = Self { text: line.trim_ascii_end(), at: 0 };
        scanner.skip(0);
        scanner
    }

    /// The position in the line.
    pub fn at(&self) -> usize {
        self.at
    }

    pub fn rest(&self) -> &'t [u8] {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    /// Passes `count` bytes and the blanks after them.
    #[inline]
    pub fn skip(&mut self, count: usize) {
        self.at += count;
        while self.peek().is_some_and(|byte| byte.is_ascii_whitespace()) {
            self.at += 1;
        }
    }

    /// Passes `token` if it comes next, and returns whether it did.
    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token.as_bytes());
        if found {
            self.skip(token.len());
        }
        found
    }

    pub fn expect(&mut self, token: &str) -> Result<(), Fault> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    pub fn expect_end(&self) -> Result<(), Fault> {
        if self.rest().is_empty() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    /// Passes a decimal number. If there is none, the fault says that `what` was expected.
    #[inline]
    pub fn number(&mut self, what: &str) -> Result<(u64, Span), Fault> {
        let length = self.rest().iter().take_while(|byte| byte.is_ascii_digit()).count();
        if length == 0 {
            return Err(self.expected(what));
        }
        let span = Span::new(self.at, self.at + length);
        let value = self.rest()[..length].iter().try_fold(0u64, |value, digit| {
            value.checked_mul(10)?.checked_add(u64::from(digit - b'0'))
        });
        self.skip(length);
        let value = value.ok_or_else(|| Fault::new(span, "this number is too large"))?;
        Ok((value, span))
    }

    /// From here to the end of the line.
    pub fn rest_span(&self) -> Span {
        Span::new(self.at, self.text.len())
    }

    /// A fault that names what comes next: a word, or else a single byte.
    #[cold]
    pub fn expected(&self, wanted: &str) -> Fault {
        let rest = self.rest();
        let is_in_word = |byte: u8| byte.is_ascii_alphanumeric() || !byte.is_ascii();
        let word_length = rest.iter().take_while(|&&byte| is_in_word(byte)).count();
        let token = &rest[..word_length.max(1).min(rest.len())];
        let found = match token {
            [] => "the end of the line".to_owned(),
            [byte] if byte.is_ascii_control() => format!("the byte {byte:#04x}"),
            _ => quote(&decode(token)),
        };
        let span = Span::new(self.at, self.at + token.len());
        Fault::new(span, format!("expected {wanted}, found {found}"))
    }
}

/// Calls `parse` on the start and end of each line of a block, and counts the lines.
/// The spans of its faults count from the start of the line, and that of the result from the block's.
#[inline]
pub(super) fn for_each_line(
    text: &[u8],
    mut parse: impl FnMut(usize, usize) -> Result<(), Fault>,
) -> Result<u64, Fault> {
    let mut start = 0;
    let mut count = 0;
    for end in memchr::memchr_iter(b'\n', text) {
        parse(start, end).map_err(|fault| fault.shifted(start))?;
        start = end + 1;
        count += 1;
    }
    Ok(count)
}

/// Multiplying a byte by this repeats it in all eight bytes of a word.
const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// The eight bytes from `at` on, with the first in the lowest byte.
#[inline]
fn word_at(text: &[u8], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*text.get(at..)?.first_chunk()?))
}

/// Turns each byte that is a digit into its value, and every other byte into one above 9.
#[inline]
fn digit_values(word: u64) -> u64 {
    word ^ (0x30 * EACH_BYTE)
}

/// A mask with the top bit of each byte that is not a digit.
#[inline]
fn non_digits(word: u64) -> u64 {
    let values = digit_values(word);
    // Adding 0x76 carries into the top bit exactly if the low seven bits are above 9.
    let carries = (values & (0x7f * EACH_BYTE)) + 0x76 * EACH_BYTE;
    (carries | values) & (0x80 * EACH_BYTE)
}

/// The number whose eight digits are the bytes of `values`, with the first in the lowest byte. Each
/// multiplication joins all neighbours at once: digits into pairs, pairs into fours, and fours into one.
#[inline]
fn join_digits(values: u64) -> u32 {
    let pairs = (values.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(1 + (10_000 << 32)) >> 32) as u32
}

/// The value of one to eight digits that start at `start`, and where they end.
#[inline]
pub(super) fn number_from(text: &[u8], start: usize) -> Option<(u32, usize)> {
    let word = word_at(text, start)?;
    let length = non_digits(word).trailing_zeros() / 8;
    // The shift drops what follows the number, and adds leading zeros. It fails if there is no digit.
    let values = digit_values(word).checked_shl(64 - 8 * length)?;
    Some((join_digits(values), start + length as usize))
}

/// The value of one to eight digits that end before `end`, and where they start.
#[inline]
pub(super) fn number_until(text: &[u8], end: usize) -> Option<(u32, usize)> {
    let word = word_at(text, end.checked_sub(8)?)?;
    let length = non_digits(word).leading_zeros() / 8;
    // The mask turns what precedes the number into leading zeros. It fails if there is no digit.
    let mask = u64::MAX.checked_shl(64 - 8 * length)?;
    Some((join_digits(digit_values(word) & mask), end - length as usize))
}

/// Calls `take` on the numbers from `at` on, as long as each has up to seven digits and a comma after
/// it. Returns the position after the last such comma.
///
/// The inner loop assumes that the next number has the same length. The position of each load is then
/// known in advance, so the processor need not wait for the load before it.
#[inline]
pub(super) fn numbers_before_commas(
    text: &[u8],
    mut at: usize,
    mut take: impl FnMut(u32),
) -> usize {
    while let Some(word) = word_at(text, at) {
        // The length of the number in bits, which is eight for each digit.
        let bits = non_digits(word).trailing_zeros() & !7;
        let has_comma = |word: u64| (word >> bits) as u8 == b',';
        if !(8..64).contains(&bits) || !has_comma(word) {
            break;
        }
        let has_same_shape = |&word: &u64| non_digits(word) << (64 - bits) == 0 && has_comma(word);
        while let Some(word) = word_at(text, at).filter(has_same_shape) {
            take(join_digits(digit_values(word) << (64 - bits)));
            at += bits as usize / 8 + 1;
        }
    }
    at
}
