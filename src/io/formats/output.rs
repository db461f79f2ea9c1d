//! A buffer for writers of large files, in which numbers bypass the formatting machinery.

use std::io::{self, Write};

/// The buffer is passed on once it has this many bytes.
const FLUSH_THRESHOLD: usize = 1 << 16;
/// The digit `0` in each byte.
const ASCII_ZEROS: u64 = 0x3030_3030_3030_3030;

/// [`Self::text`] and [`Self::number`] only fill the buffer, and so cannot fail. It is passed on by
/// [`Self::end_line`], and by the methods of [`Write`].
pub(crate) struct Output<W> {
    sink: W,
    buffer: Vec<u8>,
}

impl<W: Write> Output<W> {
    /// Runs `write`, and flushes what it wrote.
    pub fn with(sink: W, write: impl FnOnce(&mut Self) -> io::Result<()>) -> io::Result<()> {
        let mut output = Self { sink, buffer: Vec::with_capacity(2 * FLUSH_THRESHOLD) };
        write(&mut output)?;
        output.flush()
    }

    #[inline]
    pub fn text(&mut self, text: &str) -> &mut Self {
        self.buffer.extend_from_slice(text.as_bytes());
        self
    }

    #[inline]
    pub fn number(&mut self, number: u64) -> &mut Self {
        if number >= 100_000_000 {
            return self.text(itoa::Buffer::new().format(number));
        }
        let digits = eight_digits(number);
        // The bit in the last digit makes sure that the number 0 keeps one digit.
        let leading_zeros = (digits | 1 << 56).trailing_zeros() as usize / 8;
        let text = (digits + ASCII_ZEROS) >> (8 * leading_zeros);
        // All eight bytes are copied and the excess is cut off, because a copy of a fixed length
        // needs no call of `memcpy`.
        self.buffer.extend_from_slice(&text.to_le_bytes());
        self.buffer.truncate(self.buffer.len() - leading_zeros);
        self
    }

    #[inline]
    pub fn end_line(&mut self) -> io::Result<()> {
        self.write_all(b"\n")
    }
}

/// The eight digits of a number below 10^8, one in each byte, with the first in the lowest.
///
/// The number is split into two groups of four digits, those into pairs, and those into digits. Each
/// step divides all groups at once: for such small values, multiplying by 10,486 / 2^20 divides by
/// 100, and multiplying by 103 / 2^10 divides by 10.
#[inline]
fn eight_digits(number: u64) -> u64 {
    let fours = (number / 10_000) | (number % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let pairs = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((pairs * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (pairs - 10 * tens) << 8
}

impl<W: Write> Write for Output<W> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.buffer.extend_from_slice(bytes);
        if self.buffer.len() >= FLUSH_THRESHOLD {
            self.flush()?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.write_all(&self.buffer)?;
        self.buffer.clear();
        self.sink.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_written_as_the_standard_library_does() {
        let numbers = (0..20_000).map(|n| n * 10_001).chain(0..20_000).chain([u64::MAX]);
        for number in numbers {
            let mut output = Output { sink: io::sink(), buffer: Vec::new() };
            assert_eq!(output.number(number).buffer, number.to_string().as_bytes());
        }
    }
}
