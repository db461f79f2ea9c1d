//! A buffer for writers of large files, in which numbers bypass the formatting machinery.

use std::io::{self, Write};

pub(super) struct Output<W> {
    sink: W,
    buffer: Vec<u8>,
}

impl<W: Write> Output<W> {
    const CAPACITY: usize = 1 << 16;

    /// Runs `write`, and flushes what it wrote.
    pub fn with(sink: W, write: impl FnOnce(&mut Self) -> io::Result<()>) -> io::Result<()> {
        let mut output = Self { sink, buffer: Vec::with_capacity(2 * Self::CAPACITY) };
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
        self.text(itoa::Buffer::new().format(number))
    }

    #[inline]
    pub fn end_line(&mut self) -> io::Result<()> {
        self.write_all(b"\n")
    }
}

impl<W: Write> Write for Output<W> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.buffer.extend_from_slice(bytes);
        if self.buffer.len() >= Self::CAPACITY {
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
