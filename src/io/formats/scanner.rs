//! Reads numbers and punctuation from bytes: with care and exact faults, or eight bytes at once.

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
        Ok((value.ok_or_else(|| Fault::new(span, "this number is too large"))?, span))
    }

    /// From here to the end of the line.
    pub fn rest_span(&self) -> Span {
        Span::new(self.at, self.text.len())
    }

    #[cold]
    pub fn expected(&self, wanted: &str) -> Fault {
        let is_wordy = |byte: &&u8| byte.is_ascii_alphanumeric() || !byte.is_ascii();
        let length = self.rest().iter().take_while(is_wordy).count().max(1).min(self.rest().len());
        let found = match self.rest()[..length] {
            [] => "the end of the line".to_owned(),
            [byte] if byte.is_ascii_control() => format!("the byte {byte:#04x}"),
            ref word => quote(&decode(word)),
        };
        Fault::new(
            Span::new(self.at, self.at + length),
            format!("expected {wanted}, found {found}"),
        )
    }
}

/// Calls `parse` on the start and end of each line of a block, and counts the lines.
/// The spans of its faults count from the start of the line.
#[inline]
pub(super) fn for_each_line(
    text: &[u8],
    mut parse: impl FnMut(usize, usize) -> Result<(), Fault>,
) -> Result<u64, Fault> {
    let (mut start, mut count) = (0, 0);
    for end in memchr::memchr_iter(b'\n', text) {
        parse(start, end).map_err(|fault| fault.shifted(start))?;
        (start, count) = (end + 1, count + 1);
    }
    Ok(count)
}

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// The eight bytes from `at` on, the first one lowest.
#[inline]
pub(super) fn word_at(text: &[u8], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*text.get(at..)?.first_chunk()?))
}

/// Each digit as its value, and a mask with the top bit of each byte that is no digit.
#[inline]
fn digits(word: u64) -> (u64, u64) {
    let values = word ^ (0x30 * EACH_BYTE);
    (values, (((values & (0x7f * EACH_BYTE)) + 0x76 * EACH_BYTE) | values) & (0x80 * EACH_BYTE))
}

/// The number whose eight digits are the bytes of `values`: neighbours are joined three times.
#[inline]
fn join(values: u64) -> u32 {
    let pairs = (values.wrapping_mul(1 + (10 << 8)) >> 8) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(1 + (100 << 16)) >> 16) & 0x0000_ffff_0000_ffff;
    (fours.wrapping_mul(1 + (10_000 << 32)) >> 32) as u32
}

/// The value of up to eight digits that start at `start`, and where they end.
#[inline]
pub(super) fn number_from(text: &[u8], start: usize) -> Option<(u32, usize)> {
    let (values, others) = digits(word_at(text, start)?);
    let length = others.trailing_zeros() / 8;
    Some((join(values.checked_shl(64 - 8 * length)?), start + length as usize))
}

/// The value of up to eight digits that end before `end`, and where they start.
#[inline]
pub(super) fn number_until(text: &[u8], end: usize) -> Option<(u32, usize)> {
    let (values, others) = digits(word_at(text, end.checked_sub(8)?)?);
    let length = others.leading_zeros() / 8;
    Some((join(values & u64::MAX.checked_shl(64 - 8 * length)?), end - length as usize))
}

/// Hands over numbers of up to seven digits from `at` on, while a comma follows each, and returns
/// where they end. It bets that the length stays, so that no load need wait for the one before.
#[inline]
pub(super) fn numbers_before_commas(
    text: &[u8],
    mut at: usize,
    mut take: impl FnMut(u32),
) -> usize {
    while let Some(word) = word_at(text, at) {
        let bits = digits(word).1.trailing_zeros() & !7;
        if !(8..64).contains(&bits) || (word >> bits) as u8 != b',' {
            break;
        }
        let fits = |&word: &u64| digits(word).1 << (64 - bits) == 0 && (word >> bits) as u8 == b',';
        while let Some(word) = word_at(text, at).filter(fits) {
            take(join(digits(word).0 << (64 - bits)));
            at += bits as usize / 8 + 1;
        }
    }
    at
}
