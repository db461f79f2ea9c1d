//! Reads the statements of PGSolver's files: numbers and names up to a `;`, over any line breaks.

use memchr::memchr3;

use super::scanner::{Scanner, number_from, numbers_before_commas};
use crate::base::text::{Fault, Span};
use crate::game::Player;

/// A cursor over a block, which always rests on a token or at the end.
pub(super) struct Statements<'t> {
    text: &'t [u8],
    at: usize,
    /// Where the last token ended.
    previous_end: usize,
    /// The line feeds passed.
    pub lines: u64,
}

impl<'t> Statements<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        let mut statements = Self { text, at: 0, previous_end: 0, lines: 0 };
        statements.pass(0);
        statements
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    /// The last token, if it began at `start`.
    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.previous_end)
    }

    pub fn at(&self) -> usize {
        self.at
    }

    #[inline]
    fn pass(&mut self, length: usize) {
        self.at += length;
        self.previous_end = self.at;
        while let Some(byte @ (b' ' | b'\n' | b'\r' | b'\t' | 0x1a)) = self.peek() {
            self.lines += u64::from(byte == b'\n');
            self.at += 1;
        }
    }

    #[inline]
    pub fn eat(&mut self, sign: u8) -> bool {
        let found = self.peek() == Some(sign);
        if found {
            self.pass(1);
        }
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let after = self.text[self.at..].strip_prefix(word.as_bytes());
        let found = after.is_some_and(|rest| !rest.first().is_some_and(u8::is_ascii_alphabetic));
        if found {
            self.pass(word.len());
        }
        found
    }

    #[inline(always)]
    pub fn number(&mut self, what: &str) -> Result<u64, Fault> {
        match number_from(self.text, self.at) {
            Some((value, end)) if end < self.at + 8 => {
                self.pass(end - self.at);
                Ok(value.into())
            }
            _ => self.long_number(what),
        }
    }

    /// Passes short numbers for as long as a comma follows each: most of a large game.
    #[inline]
    pub fn eat_numbers_before_commas(&mut self, take: impl FnMut(u32)) {
        let end = numbers_before_commas(self.text, self.at, take);
        if end > self.at {
            self.pass(end - self.at);
        }
    }

    #[cold]
    fn long_number(&mut self, what: &str) -> Result<u64, Fault> {
        if !self.peek().is_some_and(|byte| byte.is_ascii_digit()) {
            return Err(self.expected(what));
        }
        let (value, span) = Scanner::new(&self.text[self.at..])
            .number(what)
            .map_err(|fault| fault.shifted(self.at))?;
        self.pass(span.end());
        Ok(value)
    }

    /// 0 for Even or 1 for Odd.
    #[inline(always)]
    pub fn player(&mut self, what: &str) -> Result<Player, Fault> {
        if let Some(&[digit @ (b'0' | b'1'), b' ']) = self.text.get(self.at..self.at + 2) {
            self.pass(1);
            return Ok(Player::favoured_by(digit - b'0'));
        }
        self.player_slowly(what)
    }

    fn player_slowly(&mut self, what: &str) -> Result<Player, Fault> {
        let start = self.at;
        match self.number(what)? {
            0 => Ok(Player::Even),
            1 => Ok(Player::Odd),
            _ => Err(Fault::new(
                self.since(start),
                format!("{what} must be 0, for Even, or 1, for Odd"),
            )),
        }
    }

    /// What stands between double quotes, if they come next.
    #[inline]
    pub fn name(&mut self) -> Result<Option<&'t [u8]>, Fault> {
        if self.peek() != Some(b'"') {
            return Ok(None);
        }
        let rest = &self.text[self.at + 1..];
        let (mut from, mut escaped_quote) = (0, None);
        let length = loop {
            match memchr3(b'"', b'\\', b'\n', &rest[from..])
                .map(|at| (from + at, &rest[from + at..]))
            {
                Some((at, [b'"', ..])) => break Some(at),
                Some((at, [b'\\', b'"', ..])) => (from, escaped_quote) = (at + 2, Some(at + 1)),
                Some((at, [b'\\', ..])) => from = at + 1,
                // mCRL2 escapes a quote with a backslash, but for PGSolver a name can end in one.
                _ => break escaped_quote,
            }
        };
        let length = length.ok_or_else(|| {
            Fault::new(Span::new(self.at, self.at + 1), "this name is not closed on its line")
        })?;
        self.pass(length + 2);
        Ok(Some(&rest[..length]))
    }

    #[inline]
    pub fn end(&mut self, wanted: &str) -> Result<(), Fault> {
        if self.eat(b';') { Ok(()) } else { Err(self.unended(wanted)) }
    }

    #[cold]
    fn unended(&self, wanted: &str) -> Fault {
        let is_line_over = self.text[self.previous_end..self.at].contains(&b'\n');
        match self.peek() {
            Some(_) if is_line_over => {
                Fault::new(self.since(self.previous_end), "this record lacks its `;`")
            }
            _ => self.expected(wanted),
        }
    }

    #[cold]
    pub fn expected(&self, wanted: &str) -> Fault {
        if self.peek().is_some() {
            return Scanner::new(&self.text[self.at..]).expected(wanted).shifted(self.at);
        }
        Fault::new(
            self.since(self.previous_end),
            format!("expected {wanted}, found the end of the file"),
        )
        .with_help("the file seems to be cut off")
    }
}

/// The line of each record of a file, kept in almost no memory while records come one a line.
#[derive(Default)]
pub(super) struct RecordLines {
    /// A record and its line. Those up to the next entry follow on the next lines.
    jumps: Vec<(u64, u64)>,
    count: u64,
}

impl RecordLines {
    #[inline]
    pub fn push(&mut self, line: u64) {
        if self.jumps.last().is_none_or(|&(record, first)| first + (self.count - record) != line) {
            self.jumps.push((self.count, line));
        }
        self.count += 1;
    }

    /// Moves `other`, whose lines count from `first_line`, to the end.
    pub fn append(&mut self, other: &mut RecordLines, first_line: u64) {
        self.jumps.extend(
            other.jumps.drain(..).map(|(record, line)| (self.count + record, first_line + line)),
        );
        self.count += std::mem::take(&mut other.count);
    }

    pub fn line(&self, record: usize) -> u64 {
        let (first, line) =
            self.jumps[self.jumps.partition_point(|&(first, _)| first <= record as u64) - 1];
        line + (record as u64 - first)
    }
}
