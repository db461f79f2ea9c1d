//! Reads the statements of PGSolver's files: numbers and names up to a `;`, over any line breaks.
//! A `%` outside a name starts a comment, which runs to the end of its line.

use memchr::{memchr, memchr2, memchr3};

use super::scanner::{Scanner, number_from, numbers_before_commas};
use crate::base::text::{Fault, Span};
use crate::game::Player;

/// Ctrl-Z, with which DOS ends a text file. It counts as a blank.
const DOS_END_OF_FILE: u8 = 0x1a;

/// A cursor over a block, which always rests on a token or at the end.
pub(super) struct Statements<'t> {
    text: &'t [u8],
    at: usize,
    /// Where the last token ended.
    previous_end: usize,
    /// The line feeds passed.
    line: u64,
}

impl<'t> Statements<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        let mut statements = Self { text, at: 0, previous_end: 0, line: 0 };
        statements.pass(0);
        statements
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    #[inline]
    pub fn is_at_digit(&self) -> bool {
        self.peek().is_some_and(|byte| byte.is_ascii_digit())
    }

    /// The line of the next token, counted from 0 at the start of the block.
    #[inline]
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The text from `start` to the end of the last token.
    pub fn since(&self, start: usize) -> Span {
        Span::new(start, self.previous_end)
    }

    /// Where the next token starts.
    pub fn position(&self) -> usize {
        self.at
    }

    /// Moves past a token of this length, and past the blanks and comments after it.
    #[inline]
    fn pass(&mut self, length: usize) {
        self.at += length;
        self.previous_end = self.at;
        while let Some(byte @ (b' ' | b'\n' | b'\r' | b'\t' | b'%' | DOS_END_OF_FILE)) = self.peek()
        {
            match byte {
                b'\n' => self.line += 1,
                b'%' => self.go_to_end_of_comment(),
                _ => {}
            }
            self.at += 1;
        }
    }

    /// Moves to the last byte before the line feed.
    #[cold]
    fn go_to_end_of_comment(&mut self) {
        let rest = &self.text[self.at..];
        self.at += memchr(b'\n', rest).unwrap_or(rest.len()) - 1;
    }

    /// Passes `sign` if it comes next, and says whether it did.
    #[inline]
    pub fn eat(&mut self, sign: u8) -> bool {
        let found = self.peek() == Some(sign);
        if found {
            self.pass(1);
        }
        found
    }

    /// Passes `word` if it comes next and no letter follows it, and says whether it did.
    pub fn eat_word(&mut self, word: &str) -> bool {
        let after = self.text[self.at..].strip_prefix(word.as_bytes());
        let found = after.is_some_and(|rest| !rest.first().is_some_and(u8::is_ascii_alphabetic));
        if found {
            self.pass(word.len());
        }
        found
    }

    /// A number, which a fault calls `what`. One of up to seven digits is read in one step.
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
        if !self.is_at_digit() {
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

    /// The same where the number is not one digit and a space.
    fn player_slowly(&mut self, what: &str) -> Result<Player, Fault> {
        let start = self.at;
        match self.number(what)? {
            0 => Ok(Player::Even),
            1 => Ok(Player::Odd),
            _ => {
                let message = format!("{what} must be 0, for Even, or 1, for Odd");
                Err(Fault::new(self.since(start), message))
            }
        }
    }

    /// What stands between double quotes, if they come next.
    #[inline]
    pub fn name(&mut self) -> Result<Option<&'t [u8]>, Fault> {
        if self.peek() != Some(b'"') {
            return Ok(None);
        }
        let rest = &self.text[self.at + 1..];
        let Some(length) = name_length(rest) else {
            let quote = Span::new(self.at, self.at + 1);
            return Err(Fault::new(quote, "this name is not closed on its line"));
        };
        self.pass(length + 2);
        Ok(Some(&rest[..length]))
    }

    /// Passes the `;` that ends a statement. A fault says that `wanted` was expected.
    #[inline]
    pub fn end(&mut self, wanted: &str) -> Result<(), Fault> {
        if self.eat(b';') { Ok(()) } else { Err(self.missing_semicolon(wanted)) }
    }

    #[cold]
    fn missing_semicolon(&self, wanted: &str) -> Fault {
        let is_on_later_line = self.text[self.previous_end..self.at].contains(&b'\n');
        if self.peek().is_some() && is_on_later_line {
            Fault::new(self.since(self.previous_end), "this record lacks its `;`")
        } else {
            self.expected(wanted)
        }
    }

    #[cold]
    fn expected(&self, wanted: &str) -> Fault {
        if self.peek().is_some() {
            return Scanner::new(&self.text[self.at..]).expected(wanted).shifted(self.at);
        }
        let message = format!("expected {wanted}, found the end of the file");
        Fault::new(self.since(self.previous_end), message).with_help("the file seems to be cut off")
    }
}

/// Whether the last token of a line is a `;`.
pub(super) fn ends_statement(line: &[u8]) -> bool {
    let mut code = line;
    let mut from = 0;
    while let Some(offset) = memchr2(b'%', b'"', &code[from..]) {
        let at = from + offset;
        if code[at] == b'%' {
            code = &code[..at];
            break;
        }
        // The parser reports a name that is not closed, wherever the block ends.
        let Some(length) = name_length(&code[at + 1..]) else { return true };
        from = at + length + 2;
    }
    code.trim_ascii_end().ends_with(b";")
}

/// The length of the name at the start of `text`, up to its closing quote on the same line.
///
/// mCRL2 escapes a quote with a backslash, but for PGSolver a name can end in a backslash. So an
/// escaped quote closes the name if the record ends after it, or if no other quote follows it.
#[inline]
fn name_length(text: &[u8]) -> Option<usize> {
    let mut from = 0;
    let mut last_escaped_quote = None;
    while let Some(offset) = memchr3(b'"', b'\\', b'\n', &text[from..]) {
        let at = from + offset;
        match text[at..] {
            [b'"', ..] => return Some(at),
            [b'\\', b'"', ..] if ends_record(&text[at + 2..]) => return Some(at + 1),
            [b'\\', b'"', ..] => {
                last_escaped_quote = Some(at + 1);
                from = at + 2;
            }
            [b'\\', ..] => from = at + 1,
            _ => break,
        }
    }
    last_escaped_quote
}

/// Whether a `;` comes next, and then the end of the line, a comment, or the numbers of another record.
#[cold]
fn ends_record(text: &[u8]) -> bool {
    fn skip(text: &[u8], test: fn(&u8) -> bool) -> &[u8] {
        &text[text.iter().take_while(|byte| test(byte)).count()..]
    }
    let is_blank = |byte: &u8| matches!(byte, b' ' | b'\t' | b'\r');
    let Some(rest) = skip(text, is_blank).strip_prefix(b";") else { return false };
    match skip(rest, is_blank) {
        [] | [b'\n' | b'%', ..] => true,
        id @ [b'0'..=b'9', ..] => {
            matches!(skip(skip(id, u8::is_ascii_digit), is_blank), [b'0'..=b'9' | b'\n', ..])
        }
        _ => false,
    }
}
