//! Cuts a stream into lines, or into blocks of whole lines, in bounded memory.
//!
//! Blocks end at the same places however the stream delivers its bytes, so messages are reproducible.

use std::io::{self, Read};
use std::ops::Range;

use memchr::{memchr, memmem, memrchr, memrchr_iter};

use super::compression::Stream;
use super::statements::ends_statement;
use crate::base::budget::Budget;
use crate::base::text::{Diagnostic, Error, Fault, Remedy, Source, decode};

/// The bytes that are looked at to tell a format.
pub(super) const HEAD_BYTES: usize = 4096;
/// Small enough to stay in a core's cache between being read and being parsed.
const BLOCK_BYTES: usize = 1 << 16;
const MAX_LINE_BYTES: usize = 1 << 26;
/// Statements need no line breaks, so a whole game may be one line.
const MAX_STATEMENT_LINE_BYTES: usize = 1 << 30;
const MAX_SOURCE_BYTES: usize = 1 << 28;

/// How far to read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Until {
    End,
    /// Up to a line `---`, which is consumed, or else to the end.
    Divider,
    /// To the end, in blocks that each end with a line that ends in `;`, apart from its comment.
    LastSemicolon,
}

/// The text of an input, which is handed out in lines, in blocks of lines, or whole.
pub(super) struct Lines {
    name: String,
    stream: Stream,
    /// The size on disk, which for an archive is that before unpacking. It is 0 for a pipe.
    pub file_size: u64,
    budget: Budget,
    /// Bytes that are read and, from `taken` on, not yet handed out.
    pending: Vec<u8>,
    taken: usize,
    is_exhausted: bool,
    /// Lines end in a lone carriage return, as on the classic Mac OS.
    has_bare_returns: bool,
    /// The length of the latest run of reads that gave only white space.
    blank_bytes: usize,
    /// The last line of a section that [`Until::Divider`] has read to the end, if it lacks its line feed.
    pub unfinished_line: Vec<u8>,
    /// The number of the next line. A caller that takes blocks must keep it up to date.
    pub line_number: u64,
}

/// Whole lines. Each ends in a line feed, even if the file's last one does not.
#[derive(Default)]
pub(super) struct Block {
    /// The text is at its start. It never shrinks, so that it need not be zeroed for each use.
    buffer: Vec<u8>,
    length: usize,
    /// Whether the section ends with this block.
    pub is_last: bool,
    pub ends_at_divider: bool,
}

impl Block {
    pub fn text(&self) -> &[u8] {
        &self.buffer[..self.length]
    }
}

/// A line that is not blank, without its line feed.
pub(super) struct Line {
    pub text: Vec<u8>,
    pub number: u64,
}

/// What has been read into a block's buffer.
struct Filled {
    length: usize,
    /// Where the block may end. The bytes after that belong to the next block.
    boundary: usize,
}

pub(super) fn read_error(name: &str, error: &io::Error) -> Error {
    let is_missing = error.kind() == io::ErrorKind::NotFound;
    let message = if is_missing {
        "there is no such file".to_owned()
    } else {
        format!("cannot read: {error}")
    };
    let cause = Diagnostic::new(message).in_file(name);
    if is_missing && looks_like_a_formula(name) {
        Error::io(cause.with_help(Remedy::ReadAsText))
    } else if error.raw_os_error().is_some() {
        Error::io(cause)
    } else {
        // The error is a decoder's, so the input is a damaged archive.
        Error::input(cause)
    }
}

fn looks_like_a_formula(name: &str) -> bool {
    name.contains(['<', '>', '[', '&', '|']) || (name.contains(' ') && !name.contains(['.', '/']))
}

impl Lines {
    pub fn new(name: String, stream: Stream, file_size: Option<u64>, budget: Budget) -> Self {
        Self {
            name,
            stream,
            file_size: file_size.unwrap_or(0),
            budget,
            pending: Vec::new(),
            taken: 0,
            is_exhausted: false,
            has_bare_returns: false,
            blank_bytes: 0,
            unfinished_line: Vec::new(),
            line_number: 1,
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn error(&self, line: &Line, fault: Fault) -> Error {
        Error::input(fault.locate(&self.name, &line.text, line.number))
    }

    /// The start of the input. This must be called before anything else is read.
    pub fn head(&mut self) -> Result<&[u8], Error> {
        self.read_more(HEAD_BYTES)?;
        // A return in the last place of the head may have its line feed just beyond it.
        let has_return = memchr(b'\r', &self.pending).is_some_and(|first| first + 1 < HEAD_BYTES);
        let is_binary = self.pending.starts_with(&[0]);
        if has_return && !is_binary && !self.pending.contains(&b'\n') {
            self.has_bare_returns = true;
            returns_to_line_feeds(&mut self.pending);
        }
        Ok(&self.pending)
    }

    /// Reads the whole text.
    pub fn into_source(mut self) -> Result<Source, Error> {
        while !self.is_exhausted {
            self.check_length(self.pending.len(), MAX_SOURCE_BYTES, "the text")?;
            self.read_more(self.pending.len().min(16 * BLOCK_BYTES))?;
        }
        Ok(Source::new(self.name, decode(&self.pending).into_owned()))
    }

    /// Puts the next bytes of a binary input in place of those in `buffer`. There are none at the end.
    pub fn next_bytes(&mut self, buffer: &mut Vec<u8>) -> Result<(), Error> {
        self.read_more(BLOCK_BYTES)?;
        buffer.clear();
        std::mem::swap(buffer, &mut self.pending);
        Ok(())
    }

    /// The next line that is not blank.
    pub fn next_line(&mut self) -> Result<Option<Line>, Error> {
        while let Some(length) = self.buffer_a_line()? {
            let line = &self.pending[self.taken..self.taken + length];
            let number = self.line_number;
            self.taken += length;
            self.line_number += 1;
            if !line.trim_ascii().is_empty() {
                let text = line.strip_suffix(b"\n").unwrap_or(line);
                return Ok(Some(Line { text: text.to_vec(), number }));
            }
        }
        Ok(None)
    }

    /// Reads until a whole line is pending, and returns its length with its line feed, if it has one.
    fn buffer_a_line(&mut self) -> Result<Option<usize>, Error> {
        loop {
            let rest = &self.pending[self.taken..];
            if let Some(line_feed) = memchr(b'\n', rest) {
                return Ok(Some(line_feed + 1));
            }
            if self.is_exhausted {
                return Ok(if rest.is_empty() { None } else { Some(rest.len()) });
            }
            self.check_length(rest.len(), MAX_LINE_BYTES, "a line")?;
            self.read_more(rest.len().max(HEAD_BYTES))?;
        }
    }

    /// Fills `block` with the next lines.
    pub fn next_block(&mut self, block: &mut Block, until: Until) -> Result<(), Error> {
        let Filled { length, boundary } = self.read_to_boundary(&mut block.buffer, until)?;
        let divider = match until {
            Until::Divider => find_divider(&block.buffer[..boundary]),
            Until::End | Until::LastSemicolon => None,
        };
        block.ends_at_divider = divider.is_some();
        block.is_last = self.is_exhausted || block.ends_at_divider;

        // The divider belongs neither to this block nor to what follows.
        let gap = divider.unwrap_or(boundary..boundary);
        block.length = gap.start;
        self.pending.clear();
        self.pending.extend(&block.buffer[gap.end..length]);
        self.taken = 0;
        Ok(())
    }

    /// Copies the pending bytes into `buffer`, and reads on until there is a place to end a block.
    fn read_to_boundary(&mut self, buffer: &mut Vec<u8>, until: Until) -> Result<Filled, Error> {
        // The buffer always has one byte to spare, for a last line feed that the file lacks.
        let mut length = self.pending.len() - self.taken;
        grow(buffer, length + 1);
        buffer[..length].copy_from_slice(&self.pending[self.taken..]);

        while !self.is_exhausted {
            self.check_block_length(length, until)?;
            let start = length;
            grow(buffer, start + BLOCK_BYTES + 1);
            length += self.fill(&mut buffer[start..start + BLOCK_BYTES])?;
            if !self.is_exhausted
                && let Some(boundary) = last_boundary(&buffer[..length], start, until)
            {
                return Ok(Filled { length, boundary });
            }
        }

        if buffer[..length].last().is_some_and(|&last| last != b'\n') {
            if until == Until::Divider {
                self.unfinished_line = buffer[line_start(buffer, length)..length].to_vec();
            }
            buffer[length] = b'\n';
            length += 1;
        }
        Ok(Filled { length, boundary: length })
    }

    /// Drops the bytes that have been handed out, and reads up to `count` more.
    fn read_more(&mut self, count: usize) -> Result<(), Error> {
        let mut pending = std::mem::take(&mut self.pending);
        pending.drain(..self.taken);
        self.taken = 0;
        let known = pending.len();
        pending.resize(known + count, 0);
        let filled = self.fill(&mut pending[known..])?;
        pending.truncate(known + filled);
        self.pending = pending;
        Ok(())
    }

    /// Fills `buffer`, unless the stream ends first, and returns the number of bytes read.
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize, Error> {
        let mut filled = 0;
        while filled < buffer.len() && !self.is_exhausted {
            self.budget.check_time()?;
            match self.stream.read(&mut buffer[filled..]) {
                Ok(0) => self.is_exhausted = true,
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(read_error(&self.name, &error)),
            }
        }
        if self.has_bare_returns {
            returns_to_line_feeds(&mut buffer[..filled]);
        }
        // Blank lines count towards no other limit, so an endless stream of them needs its own.
        if buffer[..filled].trim_ascii_start().is_empty() {
            self.blank_bytes += filled;
        } else {
            self.blank_bytes = 0;
        }
        self.check_length(self.blank_bytes, MAX_LINE_BYTES, "a run of blank lines")?;
        Ok(filled)
    }

    /// Fails if too many bytes have been read without a place to end a block.
    fn check_block_length(&self, length: usize, until: Until) -> Result<(), Error> {
        match until {
            Until::End | Until::Divider => self.check_length(length, MAX_LINE_BYTES, "a line"),
            Until::LastSemicolon => {
                let what = "the text up to a line that ends in `;`";
                self.check_length(length, MAX_STATEMENT_LINE_BYTES, what)
            }
        }
    }

    pub fn check_length(&self, length: usize, limit: usize, what: &str) -> Result<(), Error> {
        if length <= limit {
            return Ok(());
        }
        let message = format!("{what} is longer than munu's limit of {} MiB", limit >> 20);
        Err(Error::limit(Diagnostic::new(message).in_file(&self.name)))
    }
}

/// Makes `buffer` at least `length` long, with some slack so that it seldom has to grow again.
fn grow(buffer: &mut Vec<u8>, length: usize) {
    if buffer.len() < length {
        buffer.resize(length + HEAD_BYTES, 0);
    }
}

fn returns_to_line_feeds(text: &mut [u8]) {
    for byte in text {
        if *byte == b'\r' {
            *byte = b'\n';
        }
    }
}

/// The end of the last line that may end a block, among the lines that end after `start`.
fn last_boundary(text: &[u8], start: usize, until: Until) -> Option<usize> {
    let mut line_ends = memrchr_iter(b'\n', &text[start..]).map(|at| start + at + 1);
    match until {
        Until::End | Until::Divider => line_ends.next(),
        Until::LastSemicolon => {
            line_ends.find(|&end| ends_statement(&text[line_start(text, end - 1)..end]))
        }
    }
}

/// The start of the line that `position` is on.
fn line_start(text: &[u8], position: usize) -> usize {
    memrchr(b'\n', &text[..position]).map_or(0, |line_feed| line_feed + 1)
}

/// The first line that is `---`, with its line feed.
fn find_divider(text: &[u8]) -> Option<Range<usize>> {
    let finder = memmem::Finder::new(b"---");
    let mut from = 0;
    loop {
        let dashes = from + finder.find(&text[from..])?;
        let line_start = line_start(text, dashes);
        let line_end = dashes + memchr(b'\n', &text[dashes..])? + 1;
        if text[line_start..line_end].trim_ascii() == b"---" {
            return Some(line_start..line_end);
        }
        from = line_end;
    }
}
