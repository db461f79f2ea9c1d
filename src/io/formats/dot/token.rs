//! The tokens of Graphviz's DOT language.

use crate::base::parsing::{LINE_BREAKS, Quoted, scan_quoted};
use crate::base::text::{Fault, Span, quote};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// A keyword, which may be written in any case.
    Keyword(&'static str),
    /// A name or a number without quotes.
    Bare,
    Quoted,
    /// Text between `<` and `>`, which nest.
    Html,
    Sign(&'static str),
    /// A quote, a `<` or a comment that is never closed.
    Unclosed,
    Stray,
    End,
}

const KEYWORDS: [&str; 6] = ["digraph", "edge", "graph", "node", "strict", "subgraph"];

pub(super) struct Tokens<'t> {
    text: &'t str,
    pub kind: Kind,
    pub span: Span,
}

impl<'t> Tokens<'t> {
    pub fn new(text: &'t str) -> Self {
        let mut tokens = Tokens { text, kind: Kind::End, span: Span::default() };
        tokens.take();
        tokens
    }

    /// Passes the next token, and returns its text.
    pub fn take(&mut self) -> &'t str {
        let taken = self.span.of(self.text);
        let rest = skip_blanks_and_comments(&self.text[self.span.end()..]);
        let (kind, length) = scan(rest);
        // A message about something missing should point just after the last token.
        let start = if kind == Kind::End { self.span.end() } else { self.text.len() - rest.len() };
        self.kind = kind;
        self.span = Span::new(start, start + length);
        taken
    }

    #[inline]
    pub fn eat(&mut self, kind: Kind) -> bool {
        let found = self.kind == kind;
        if found {
            self.take();
        }
        found
    }

    pub fn expect(&mut self, sign: &'static str) -> Result<(), Fault> {
        if self.eat(Kind::Sign(sign)) { Ok(()) } else { Err(self.expected(&quote(sign))) }
    }

    pub fn is_at_word(&self) -> bool {
        matches!(self.kind, Kind::Bare | Kind::Quoted | Kind::Html)
    }

    pub fn expected(&self, wanted: &str) -> Fault {
        let found = quote(self.span.of(self.text));
        match self.kind {
            Kind::Unclosed => Fault::new(self.span, format!("this {found} is never closed")),
            Kind::End => {
                Fault::new(self.span, format!("expected {wanted}, found the end of the file"))
                    .with_help("the file seems to be cut off")
            }
            _ => Fault::new(self.span, format!("expected {wanted}, found {found}")),
        }
    }
}

fn skip_blanks_and_comments(mut rest: &str) -> &str {
    loop {
        rest = rest
            .trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1a}'));
        rest = match rest.as_bytes() {
            [b'#', ..] | [b'/', b'/', ..] => &rest[rest.find(LINE_BREAKS).unwrap_or(rest.len())..],
            [b'/', b'*', ..] => match rest[2..].split_once("*/") {
                Some((_, after)) => after,
                None => return rest,
            },
            _ => return rest,
        };
    }
}

/// The kind and the length of the token that `text` starts with.
fn scan(text: &str) -> (Kind, usize) {
    let Some(first) = text.chars().next() else { return (Kind::End, 0) };
    let sign = |sign: &'static str| (Kind::Sign(sign), sign.len());
    match first {
        '{' => sign("{"),
        '}' => sign("}"),
        '[' => sign("["),
        ']' => sign("]"),
        '=' => sign("="),
        ';' => sign(";"),
        ',' => sign(","),
        ':' => sign(":"),
        '+' => sign("+"),
        '-' if text.starts_with("->") => sign("->"),
        '-' if text.starts_with("--") => sign("--"),
        '/' if text.starts_with("/*") => (Kind::Unclosed, 2),
        '"' => quoted(text, first, &['"']),
        '“' | '„' => quoted(text, first, &['”', '“']),
        '<' => html(text),
        _ if first == '-' || is_in_word(first) => word(text, first),
        _ => (Kind::Stray, first.len_utf8()),
    }
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '.') || !(c.is_ascii() || c.is_whitespace())
}

fn word(text: &str, first: char) -> (Kind, usize) {
    let length = text.len() - text[first.len_utf8()..].trim_start_matches(is_in_word).len();
    match KEYWORDS.iter().find(|keyword| keyword.eq_ignore_ascii_case(&text[..length])) {
        Some(keyword) => (Kind::Keyword(keyword), length),
        None => (Kind::Bare, length),
    }
}

fn quoted(text: &str, opener: char, closers: &[char]) -> (Kind, usize) {
    match scan_quoted(text, closers, &[]) {
        Quoted::Closed { length } => (Kind::Quoted, length),
        Quoted::Unclosed { .. } => (Kind::Unclosed, opener.len_utf8()),
    }
}

fn html(text: &str) -> (Kind, usize) {
    let mut depth: usize = 0;
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            b'<' => depth += 1,
            b'>' if depth == 1 => return (Kind::Html, offset + 1),
            b'>' => depth -= 1,
            _ => {}
        }
    }
    (Kind::Unclosed, 1)
}
