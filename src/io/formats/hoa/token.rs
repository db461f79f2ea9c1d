//! The tokens of HOA. Line breaks are blanks, and comments nest.

use crate::base::parsing::{Cursor, Lexer, Quoted, Token, scan_quoted};
use crate::base::text::{Fault, Span};
use crate::data::syntax::is_blank;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind<'t> {
    /// A name and its colon.
    Header(&'t str),
    Name(&'t str),
    Alias(&'t str),
    Number(u32),
    /// A string in quotes.
    Text,
    Sign(&'static str),
    /// A malformed token, and what is wrong with it.
    Malformed(&'static str),
    /// A character that starts no token.
    Stray,
    End,
}

pub(super) const ABORT: Kind = Kind::Sign("--ABORT--");
const SIGNS: [&str; 12] =
    ["[", "]", "!", "&", "|", "{", "}", "(", ")", "--BODY--", "--END--", "--ABORT--"];

pub(super) type HoaTokens<'t> = Cursor<'t, HoaLexer>;

/// A number, and where it stands.
#[derive(Clone, Copy)]
pub(super) struct Number {
    pub value: u32,
    pub span: Span,
}

impl Number {
    /// Puts this number in `highest`, unless that holds one that is at least as high.
    pub fn record_in(self, highest: &mut Option<Number>) {
        if highest.is_none_or(|highest| self.value > highest.value) {
            *highest = Some(self);
        }
    }
}

impl HoaTokens<'_> {
    /// Takes the number that comes next, if one does.
    pub fn eat_number(&mut self) -> Option<Number> {
        let Kind::Number(value) = self.kind() else { return None };
        Some(Number { value, span: self.take().span })
    }

    /// Takes a number, or says that `wanted` was expected.
    pub fn number(&mut self, wanted: &str) -> Result<Number, Fault> {
        self.eat_number().ok_or_else(|| self.expected(wanted))
    }

    /// Takes the string that comes next, if one does, and removes its quotes and escapes.
    pub fn eat_string(&mut self) -> Option<(String, Span)> {
        if self.kind() != Kind::Text {
            return None;
        }
        let span = self.take().span;
        let mut inside = self.text(span).chars();
        inside.next();
        inside.next_back();
        let mut string = String::new();
        while let Some(c) = inside.next() {
            let unescaped = if c == '\\' { inside.next().unwrap_or(c) } else { c };
            string.push(unescaped);
        }
        Some((string, span))
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct HoaLexer;

impl<'t> Lexer<'t> for HoaLexer {
    type Kind = Kind<'t>;

    const END: Kind<'t> = Kind::End;

    fn sign(sign: &'static str) -> Kind<'t> {
        Kind::Sign(sign)
    }

    fn scan(&mut self, text: &'t str, from: usize) -> Token<Kind<'t>> {
        let mut rest = text[from..].trim_start_matches(is_blank);
        while let Some(after) = after_comment(rest) {
            rest = after.trim_start_matches(is_blank);
        }
        let Some(first) = rest.chars().next() else {
            return Token { kind: Kind::End, span: Span::new(from, from) };
        };
        let (kind, length) = match first {
            '0'..='9' => number(rest),
            'a'..='z' | 'A'..='Z' | '_' => name_or_header(rest),
            '@' => {
                let alias = identifier(rest);
                (Kind::Alias(alias), alias.len())
            }
            '"' | '“' | '„' => string(rest, first),
            '/' if rest.starts_with("/*") => (Kind::Malformed("this comment is not closed"), 2),
            _ => match SIGNS.iter().find(|sign| rest.starts_with(**sign)) {
                Some(sign) => (Kind::Sign(sign), sign.len()),
                None => (Kind::Stray, first.len_utf8()),
            },
        };
        let start = text.len() - rest.len();
        Token { kind, span: Span::new(start, start + length) }
    }

    fn explain(fault: Fault, token: Token<Kind<'t>>, _text: &str) -> Fault {
        match token.kind {
            Kind::Malformed(cause) => Fault::new(token.span, cause),
            _ => fault,
        }
    }
}

/// The kind and the length of the number that `text` starts with.
fn number(text: &str) -> (Kind<'_>, usize) {
    let length = text.bytes().take_while(u8::is_ascii_digit).count();
    if length > 1 && text.starts_with('0') {
        return (Kind::Malformed("a number in HOA has no leading zero"), length);
    }
    match text[..length].parse::<i32>() {
        Ok(value) => (Kind::Number(value as u32), length),
        Err(_) => (Kind::Malformed("a number in HOA is below 2^31"), length),
    }
}

fn name_or_header(text: &str) -> (Kind<'_>, usize) {
    let name = identifier(text);
    if text[name.len()..].starts_with(':') {
        (Kind::Header(name), name.len() + 1)
    } else {
        (Kind::Name(name), name.len())
    }
}

/// The identifier that `text` starts with. The caller has checked its first byte.
fn identifier(text: &str) -> &str {
    let is_in_name = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.');
    let length = 1 + text.bytes().skip(1).take_while(is_in_name).count();
    &text[..length]
}

fn string(text: &str, opener: char) -> (Kind<'_>, usize) {
    let closers: &[char] = if opener == '"' { &['"'] } else { &['”', '“'] };
    match scan_quoted(text, closers, &[]) {
        Quoted::Closed { length } => (Kind::Text, length),
        Quoted::Unclosed { .. } => (Kind::Malformed("this quote is not closed"), opener.len_utf8()),
    }
}

/// What follows the comment that `text` starts with, if it starts with one that is closed.
fn after_comment(text: &str) -> Option<&str> {
    let inside = text.strip_prefix("/*")?;
    let mut depth = 1;
    let mut at = 0;
    while depth > 0 {
        match inside.as_bytes().get(at..at + 2)? {
            b"/*" => {
                depth += 1;
                at += 2;
            }
            b"*/" => {
                depth -= 1;
                at += 2;
            }
            _ => at += 1,
        }
    }
    Some(&inside[at..])
}
