//! The tokens of MCL.

use crate::base::parsing::{self, Quoted, scan_quoted};
use crate::base::text::{Fault, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A keyword, an operator or a bracket.
    Sign(&'static str),
    Name,
    /// `"label"`
    Text,
    /// `'regexp'`
    Pattern,
    Number,
    /// A character that starts no token.
    Other,
    End,
}

pub(crate) type Token = parsing::Token<Kind>;

const KEYWORDS: [&str; 14] = [
    "and",
    "end_library",
    "end_macro",
    "equ",
    "false",
    "implies",
    "library",
    "macro",
    "mu",
    "nil",
    "not",
    "nu",
    "or",
    "true",
];

/// The keywords that versions 4 and 5 add.
const DATA_WORDS: [&str; 29] = [
    "among", "any", "case", "continue", "do", "else", "elsif", "end", "exists", "exit", "for",
    "forall", "from", "if", "in", "is", "let", "loop", "of", "on", "prob", "repeat", "step", "tau",
    "then", "to", "until", "where", "while",
];

/// A sign comes before those that it starts with.
const SIGNS: [&str; 34] = [
    "...", "-|", "->", ":=", "<<", ">>", "<=", ">=", "<>", "[[", "]]", "(", ")", "[", "]", "{",
    "}", "<", ">", ".", "|", "?", "!", "*", "+", "-", "/", "%", "^", "@", "#", ",", ":", "=",
];

pub(crate) fn is_keyword(word: &str) -> bool {
    KEYWORDS.contains(&word) || DATA_WORDS.contains(&word) || word == "xor"
}

/// Whether a text, which is not a formula of mCRL2's, starts in a way that only MCL allows.
pub(crate) fn looks_like_mcl(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with("(*") || text.starts_with("macro ") || text.starts_with("library")
}

/// Whether such a text is worth a try as MCL: it has labels in quotes, or action patterns.
pub(crate) fn may_be_mcl(text: &str) -> bool {
    text.contains(['"', '\'', '{'])
}

/// The tokens of `text` from byte `from` on, without a final [`Kind::End`].
pub(super) fn scan(text: &str, from: usize) -> Result<Vec<Token>, Fault> {
    let mut tokens = Vec::new();
    let mut rest = &text[from..];
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let start = text.len() - rest.len();
        let span = |length| Span::new(start, start + length);
        if let Some(comment) = rest.strip_prefix("(*") {
            let Some((_, after)) = comment.split_once("*)") else {
                return Err(Fault::new(span(2), "this comment is not closed"));
            };
            rest = after;
            continue;
        }
        let (kind, length) = match rest.chars().next() {
            None => return Ok(tokens),
            Some(quote @ ('"' | '\'')) => {
                let Quoted::Closed { length } = scan_quoted(rest, &[quote], &['\n']) else {
                    return Err(Fault::new(span(1), "this quote is not closed on its line"));
                };
                let kind = if quote == '"' { Kind::Text } else { Kind::Pattern };
                (kind, length)
            }
            Some(first) if first.is_ascii_digit() => (Kind::Number, number_length(rest)),
            Some(first) if is_in_word(first) => word(rest),
            Some(first) => match SIGNS.iter().find(|sign| rest.starts_with(**sign)) {
                Some(sign) => (Kind::Sign(sign), sign.len()),
                None => (Kind::Other, first.len_utf8()),
            },
        };
        tokens.push(Token { kind, span: span(length) });
        rest = &rest[length..];
    }
}

fn is_in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

fn word_length(text: &str) -> usize {
    text.find(|c| !is_in_word(c)).unwrap_or(text.len())
}

/// The kind and the length of the keyword or name that `text` starts with.
fn word(text: &str) -> (Kind, usize) {
    let length = word_length(text);
    let keyword = KEYWORDS.iter().find(|&&keyword| keyword == &text[..length]);
    (keyword.map_or(Kind::Name, |keyword| Kind::Sign(keyword)), length)
}

/// The length of `12`, `1.5` or `1.5e-3`. Letters that follow belong to it, so that it is refused whole.
fn number_length(text: &str) -> usize {
    let mut length = word_length(text);
    loop {
        let goes_on = match text.as_bytes()[length - 1..] {
            [_, b'.', next, ..] | [b'e' | b'E', b'+' | b'-', next, ..] => next.is_ascii_digit(),
            _ => false,
        };
        if !goes_on {
            return length;
        }
        length += 1 + word_length(&text[length + 1..]);
    }
}
