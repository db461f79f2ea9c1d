//! Reads a stream bit by bit, from the top of each byte.

use crate::base::text::{Diagnostic, Error};
use crate::io::formats::lines::Lines;

/// The widest field, which is an index.
const MAX_WIDTH: u32 = 32;

pub(super) struct Bits {
    input: Lines,
    buffer: Vec<u8>,
    /// The bytes of the buffer that have gone into the word.
    taken: usize,
    /// The bytes of the input before the buffer.
    passed: u64,
    /// The next bits are at its top.
    word: u64,
    available: u32,
}

impl Bits {
    pub fn new(input: Lines) -> Bits {
        Bits { input, buffer: Vec::new(), taken: 0, passed: 0, word: 0, available: 0 }
    }

    pub fn name(&self) -> &str {
        self.input.name()
    }

    /// The next `width` bits, which are at least one and at most 32.
    #[inline]
    pub fn take(&mut self, width: u32) -> Result<u32, Error> {
        debug_assert!((1..=MAX_WIDTH).contains(&width));
        if self.available < width {
            self.refill(width)?;
        }
        let value = self.word >> (u64::BITS - width);
        self.word <<= width;
        self.available -= width;
        Ok(value as u32)
    }

    /// A number in unsigned LEB128: seven bits a byte, the lowest first.
    #[inline]
    pub fn number(&mut self) -> Result<u64, Error> {
        let mut number = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let byte = self.take(8)?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(self.damaged("a number has more than 64 bits"))
    }

    #[inline]
    fn refill(&mut self, width: u32) -> Result<(), Error> {
        let Some(&bytes) = self.buffer[self.taken..].first_chunk() else {
            return self.refill_slowly(width);
        };
        self.word |= u64::from(u32::from_be_bytes(bytes)) << (MAX_WIDTH - self.available);
        self.available += MAX_WIDTH;
        self.taken += bytes.len();
        Ok(())
    }

    #[cold]
    fn refill_slowly(&mut self, width: u32) -> Result<(), Error> {
        while self.available < width {
            let Some(byte) = self.next_byte()? else {
                let length = self.passed;
                let cause = format!("the file is cut off: it ends after {length} bytes");
                let help = "if the tool that wrote it was stopped early, generate it again";
                return Err(Error::input(
                    Diagnostic::new(cause).in_file(self.name()).with_help(help),
                ));
            };
            self.word |= u64::from(byte) << (u64::BITS - 8 - self.available);
            self.available += 8;
        }
        Ok(())
    }

    fn next_byte(&mut self) -> Result<Option<u8>, Error> {
        if self.taken == self.buffer.len() {
            self.passed += self.buffer.len() as u64;
            self.taken = 0;
            self.input.next_bytes(&mut self.buffer)?;
        }
        let byte = self.buffer.get(self.taken).copied();
        if byte.is_some() {
            self.taken += 1;
        }
        Ok(byte)
    }

    /// Fails unless only padding is left. Reading to the end also verifies the checksum of an archive.
    pub fn expect_end(&mut self) -> Result<(), Error> {
        const MAX_PADDING_BYTES: usize = 16;
        for _ in 0..MAX_PADDING_BYTES {
            if self.next_byte()?.is_none() {
                return Ok(());
            }
        }
        Err(self.damaged("more follows the end of the model"))
    }

    /// An error that names the byte that has been reached.
    #[cold]
    pub fn error(&self, cause: &str) -> Diagnostic {
        let offset = self.passed + self.taken as u64 - u64::from(self.available / 8);
        Diagnostic::new(format!("{cause} (at byte {offset})")).in_file(self.name())
    }

    #[cold]
    pub fn damaged(&self, cause: &str) -> Error {
        Error::input(self.error(&format!("the file is damaged: {cause}")))
    }
}
