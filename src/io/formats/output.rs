//! A buffer for writers of large files, in which numbers bypass the formatting machinery.

use std::io::{self, Write};
use std::ops::Range;
use std::thread;

use crate::base::jobs::JobQueue;
use crate::model::{Edge, Model, StateId};

/// The buffer is passed on once it has this many bytes.
const FLUSH_THRESHOLD: usize = 1 << 16;
/// The transitions that one thread formats at a time.
const PIECE: usize = 1 << 13;
/// The pieces for each thread that may wait to be written.
const PIECES_FOR_A_THREAD: usize = 2;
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

    /// Writes what `format` makes of each transition. Other threads format while this one writes.
    pub fn transitions(
        &mut self,
        model: &Model,
        threads: usize,
        format: impl Fn(&mut Piece, StateId, Edge) + Sync,
    ) -> io::Result<()> {
        self.flush()?;
        let count = model.outgoing.items().len();
        let threads = threads.min(count / PIECE).max(1);
        let mut ranges = (0..count).step_by(PIECE).map(|first| first..count.min(first + PIECE));
        let format_piece = |range: Range<usize>| {
            let mut piece =
                Output { sink: io::sink(), buffer: Vec::with_capacity(32 * range.len()) };
            model
                .outgoing
                .for_each_entry_in(range, |source, &edge| format(&mut piece, source, edge));
            piece.buffer
        };
        let queue = JobQueue::default();
        thread::scope(|scope| {
            for _ in 1..threads {
                // If this fails, there is just one thread fewer.
                let _ = thread::Builder::new().spawn_scoped(scope, || queue.help(format_piece));
            }
            for range in ranges.by_ref().take(PIECES_FOR_A_THREAD * threads) {
                queue.add(range);
            }
            let mut result = Ok(());
            while result.is_ok()
                && let Some(bytes) = queue.next_result(format_piece)
            {
                if let Some(range) = ranges.next() {
                    queue.add(range);
                }
                result = self.sink.write_all(&bytes);
            }
            queue.close();
            result
        })
    }
}

/// Some lines in memory. They are ended with [`Output::text`].
pub(crate) type Piece = Output<io::Sink>;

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
