//! The tokens of MCL.

use crate::base::text::{Fault, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A keyword, an operator or a bracket.
    Sign(&'static str),
    Name,
    /// `"label"`
    Text,
    /// `'regexp'`
    Pattern,
    Other,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Span,
}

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

/// Those that versions 4 and 5 add.
pub(super) const DATA_WORDS: [&str; 29] = [
    "among", "any", "case", "continue", "do", "else", "elsif", "end", "exists", "exit", "for",
    "forall", "from", "if", "in", "is", "let", "loop", "of", "on", "prob", "repeat", "step", "tau",
    "then", "to", "until", "where", "while",
];

const SIGNS: [&str; 16] =
    ["-|", "(", ")", "[", "]", "<", ">", ".", "|", "?", "*", "+", "@", "#", ",", "="];

pub(crate) fn is_keyword(word: &str) -> bool {
    KEYWORDS.contains(&word) || DATA_WORDS.contains(&word) || word == "xor"
}

/// Whether a text that is no formula of mCRL2's opens as only MCL can.
pub(crate) fn looks_like_mcl(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with("(*") || text.starts_with("macro ") || text.starts_with("library")
}

/// The tokens of `text` from byte `from` on, without an end mark.
pub(super) fn scan(text: &str, from: usize) -> Result<Vec<Token>, Fault> {
    let (mut tokens, mut rest) = (Vec::new(), &text[from..]);
    loop {
        rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        let start = text.len() - rest.len();
        let unclosed = |length, message| Fault::new(Span::new(start, start + length), message);
        if let Some(comment) = rest.strip_prefix("(*") {
            rest = comment
                .split_once("*)")
                .ok_or_else(|| unclosed(2, "this comment is not closed"))?
                .1;
            continue;
        }
        let (kind, length) = match rest.chars().next() {
            None => return Ok(tokens),
            Some(quote @ ('"' | '\'')) => {
                let length = quoted(rest, quote)
                    .ok_or_else(|| unclosed(1, "this quote is not closed on its line"))?;
                (if quote == '"' { Kind::Text } else { Kind::Pattern }, length)
            }
            Some(first) if first.is_ascii_alphanumeric() || first == '_' => {
                let length =
                    rest.bytes().take_while(|&b| b.is_ascii_alphanumeric() || b == b'_').count();
                match KEYWORDS.iter().find(|&&keyword| keyword == &rest[..length]) {
                    Some(keyword) => (Kind::Sign(keyword), length),
                    None => (if first.is_ascii_digit() { Kind::Other } else { Kind::Name }, length),
                }
            }
            Some(first) => match SIGNS.iter().find(|sign| rest.starts_with(**sign)) {
                Some(sign) => (Kind::Sign(sign), sign.len()),
                None => (Kind::Other, first.len_utf8()),
            },
        };
        tokens.push(Token { kind, span: Span::new(start, start + length) });
        rest = &rest[length..];
    }
}

/// The length of what is quoted at the start of `text`.
fn quoted(text: &str, quote: char) -> Option<usize> {
    let mut escaped = false;
    let mut line = text.char_indices().skip(1).take_while(|&(_, c)| c != '\n');
    let closes = |&(_, c): &(usize, char)| {
        let was_escaped = std::mem::replace(&mut escaped, false);
        escaped = !was_escaped && c == '\\';
        !was_escaped && c == quote
    };
    line.find(closes).map(|(at, _)| at + 1)
}
