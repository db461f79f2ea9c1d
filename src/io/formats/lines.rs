//! Cuts a stream into lines, or into blocks of whole lines, in bounded memory.
//!
//! Blocks end at the same places however the bytes trickle in, so messages are reproducible.

use std::io::{self, Read};

use memchr::{memchr, memmem, memrchr};

use super::compression::Stream;
use crate::base::budget::Budget;
use crate::base::text::{Diagnostic, Error, Fault, Remedy, Source, decode};

/// The bytes that are looked at to tell a format.
pub(super) const HEAD: usize = 4096;
/// Small enough to stay in a core's cache between being read and being parsed.
const BLOCK: usize = 1 << 16;
const LONGEST_LINE: usize = 1 << 26;
/// Statements need no line breaks, so a whole game may be one line.
const LONGEST_STATEMENT_LINE: usize = 1 << 30;
const LONGEST_SOURCE: usize = 1 << 28;

/// How far to read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Until {
    End,
    /// Up to a line `---`, which is consumed, or else to the end.
    Divider,
    /// To the end, in blocks that each end with a line that ends in `;`.
    LastSemicolon,
}

pub(super) struct Lines {
    name: String,
    stream: Stream,
    /// On disk, so packed if it is an archive; 0 for a pipe.
    pub file_size: u64,
    budget: Budget,
    /// Bytes that are read and, from `taken` on, not yet handed out.
    pending: Vec<u8>,
    taken: usize,
    is_exhausted: bool,
    /// Lines end in a lone carriage return, as on the classic Mac OS.
    has_bare_returns: bool,
    /// The bytes read since a part that was not blank.
    blanks: usize,
    /// The number of the next line. Whoever takes blocks keeps it up.
    pub line: u64,
}

/// Whole lines. Each ends in a line feed, even if the file's last one does not.
#[derive(Default)]
pub(super) struct Block {
    /// Longer than the text, so that it need not be cleared between uses.
    buffer: Vec<u8>,
    length: usize,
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

pub(super) fn unreadable(name: &str, error: &io::Error) -> Error {
    let message = match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        _ => format!("cannot read: {error}"),
    };
    let cause = Diagnostic::new(message).in_file(name);
    match error.kind() {
        io::ErrorKind::NotFound if looks_like_a_formula(name) => {
            Error::io(cause.with_help(Remedy::ReadAsText))
        }
        _ if error.raw_os_error().is_some() => Error::io(cause),
        // A damaged archive.
        _ => Error::input(cause),
    }
}

fn looks_like_a_formula(name: &str) -> bool {
    name.contains(['<', '>', '[', '&', '|']) || name.contains(' ') && !name.contains(['.', '/'])
}

impl Lines {
    pub fn new(name: String, stream: Stream, file_size: Option<u64>, budget: Budget) -> Self {
        let pending = Vec::new();
        Self {
            name,
            stream,
            file_size: file_size.unwrap_or(0),
            budget,
            pending,
            taken: 0,
            is_exhausted: false,
            has_bare_returns: false,
            blanks: 0,
            line: 1,
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn error(&self, line: &Line, fault: Fault) -> Error {
        Error::input(fault.locate(&self.name, &line.text, line.number))
    }

    /// The start of the input. To be called first.
    pub fn head(&mut self) -> Result<&[u8], Error> {
        self.read_more(HEAD)?;
        let returns = memchr::memchr_iter(b'\r', &self.pending).next();
        if returns.is_some_and(|first| first + 1 < HEAD) && !self.pending.contains(&b'\n') {
            self.has_bare_returns = true;
            mend_returns(&mut self.pending);
        }
        Ok(&self.pending)
    }

    pub fn into_source(mut self) -> Result<Source, Error> {
        while !self.is_exhausted {
            self.refuse_beyond(self.pending.len(), LONGEST_SOURCE, "the text")?;
            self.read_more(self.pending.len().min(16 * BLOCK))?;
        }
        Ok(Source::new(self.name, decode(&self.pending).into_owned()))
    }

    pub fn next_line(&mut self) -> Result<Option<Line>, Error> {
        loop {
            let rest = &self.pending[self.taken..];
            let end = memchr(b'\n', rest);
            if end.is_none() && !self.is_exhausted {
                self.refuse_beyond(rest.len(), LONGEST_LINE, "a line")?;
                self.read_more(rest.len().max(HEAD))?;
                continue;
            }
            if rest.is_empty() {
                return Ok(None);
            }
            let (text, number) = (&rest[..end.unwrap_or(rest.len())], self.line);
            self.taken += end.map_or(rest.len(), |end| end + 1);
            self.line += 1;
            if !text.trim_ascii().is_empty() {
                return Ok(Some(Line { text: text.to_vec(), number }));
            }
        }
    }

    /// Fills `block` with the next lines.
    pub fn next_block(&mut self, block: &mut Block, until: Until) -> Result<(), Error> {
        let mut length = self.pending.len() - self.taken;
        grow(&mut block.buffer, length + 1);
        block.buffer[..length].copy_from_slice(&self.pending[self.taken..]);
        let mut end = None;
        while end.is_none() && !self.is_exhausted {
            match until {
                Until::LastSemicolon => self.refuse_beyond(
                    length,
                    LONGEST_STATEMENT_LINE,
                    "the text up to a line that ends in `;`",
                )?,
                _ => self.refuse_beyond(length, LONGEST_LINE, "a line")?,
            }
            let start = length;
            grow(&mut block.buffer, start + BLOCK + 1);
            length += self.fill(&mut block.buffer[start..start + BLOCK])?;
            let text = &block.buffer[..length];
            let mut ends = memchr::memrchr_iter(b'\n', &text[start..]).map(|at| start + at + 1);
            let ends_statement =
                |end: usize| text[end.saturating_sub(64)..end].trim_ascii_end().ends_with(b";");
            end = ends.find(|&end| until != Until::LastSemicolon || ends_statement(end));
        }
        if self.is_exhausted && block.buffer[..length].last().is_some_and(|&last| last != b'\n') {
            block.buffer[length] = b'\n';
            length += 1;
        }
        let end = end.filter(|_| !self.is_exhausted).unwrap_or(length);
        let divider =
            (until == Until::Divider).then(|| find_divider(&block.buffer[..end])).flatten();
        let (end, rest) = divider.unwrap_or((end, end));
        (block.length, block.ends_at_divider) = (end, divider.is_some());
        block.is_last = self.is_exhausted || block.ends_at_divider;
        self.pending.clear();
        self.pending.extend(&block.buffer[rest..length]);
        self.taken = 0;
        Ok(())
    }

    fn read_more(&mut self, count: usize) -> Result<(), Error> {
        let mut pending = std::mem::take(&mut self.pending);
        pending.drain(..std::mem::take(&mut self.taken));
        let known = pending.len();
        pending.resize(known + count, 0);
        let filled = self.fill(&mut pending[known..])?;
        pending.truncate(known + filled);
        self.pending = pending;
        Ok(())
    }

    /// Fills `buffer`, unless the stream ends first.
    fn fill(&mut self, buffer: &mut [u8]) -> Result<usize, Error> {
        let mut filled = 0;
        while filled < buffer.len() && !self.is_exhausted {
            self.budget.check_time()?;
            match self.stream.read(&mut buffer[filled..]) {
                Ok(0) => self.is_exhausted = true,
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(unreadable(&self.name, &error)),
            }
        }
        if self.has_bare_returns {
            mend_returns(&mut buffer[..filled]);
        }
        self.blanks =
            if buffer[..filled].trim_ascii_start().is_empty() { self.blanks + filled } else { 0 };
        self.refuse_beyond(self.blanks, LONGEST_LINE, "a run of blank lines")?;
        Ok(filled)
    }

    fn refuse_beyond(&self, length: usize, limit: usize, what: &str) -> Result<(), Error> {
        if length <= limit {
            return Ok(());
        }
        let message = format!("{what} is longer than munu's limit of {} MiB", limit >> 20);
        Err(Error::limit(Diagnostic::new(message).in_file(&self.name)))
    }
}

fn grow(buffer: &mut Vec<u8>, length: usize) {
    if buffer.len() < length {
        buffer.resize(length + HEAD, 0);
    }
}

fn mend_returns(text: &mut [u8]) {
    text.iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
}

/// Where the first line `---` starts, and where the next line does.
fn find_divider(text: &[u8]) -> Option<(usize, usize)> {
    let finder = memmem::Finder::new(b"---");
    let mut from = 0;
    loop {
        let at = from + finder.find(&text[from..])?;
        let start = memrchr(b'\n', &text[..at]).map_or(0, |feed| feed + 1);
        from = at + memchr(b'\n', &text[at..])? + 1;
        if text[start..from].trim_ascii() == b"---" {
            return Some((start, from));
        }
    }
}
