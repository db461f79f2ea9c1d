//! The tokens of mCRL2's languages, with munu's quoted labels and Unicode spellings.

use crate::base::parsing::{LINE_BREAKS, Quoted, Token, scan_quoted};
use crate::base::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A keyword.
    Word(&'static str),
    /// An identifier.
    Name,
    Number,
    /// `"text"`
    Text,
    /// `'pattern'`
    Pattern,
    /// An operator or a bracket, in its ASCII spelling where it has one.
    Sign(&'static str),
    /// A quote that is not closed on its line.
    Unclosed,
    /// A character that starts no token.
    Stray,
    End,
}

/// The keywords of the whole mCRL2 language, sorted. They are reserved in formulas too.
const KEYWORDS: [&str; 53] = [
    "Bag", "Bool", "FBag", "FSet", "Int", "List", "Nat", "Pos", "Real", "Set", "act", "allow",
    "block", "comm", "condeq", "condsm", "cons", "delay", "delta", "dist", "div", "end", "eqinf",
    "eqn", "eqninf", "exists", "false", "forall", "form", "glob", "hide", "in", "inf", "init",
    "lambda", "map", "mod", "mu", "nu", "pbes", "pres", "proc", "rename", "sort", "struct", "sum",
    "sup", "tau", "true", "val", "var", "whr", "yaled",
];

/// Longer signs come before their prefixes. `++` is left to the data parser, since `a++` is
/// also a regular formula.
const SIGNS: [&str; 32] = [
    "&&", "||", "=>", "==", "!=", "<=", ">=", "->", "|>", "<|", "(", ")", "[", "]", "{", "}", "<",
    ">", "!", "|", ".", ",", ";", ":", "=", "+", "-", "*", "/", "#", "@", "?",
];

/// The first token of `text` from byte `from` on, after any blanks and comments.
pub(super) fn scan(text: &str, from: usize) -> Token<Kind> {
    let rest = skip_blanks_and_comments(&text[from..]);
    let Some(first) = rest.chars().next() else {
        // A message about something missing should point just after the last token.
        return Token { kind: Kind::End, span: Span::new(from, from) };
    };
    let (kind, length) = match first {
        'a'..='z' | 'A'..='Z' | '_' => word(rest),
        '0'..='9' => (Kind::Number, rest.bytes().take_while(u8::is_ascii_digit).count()),
        '"' => quoted(rest, Kind::Text, &['"']),
        '“' | '„' => quoted(rest, Kind::Text, &['”', '“']),
        '\'' => quoted(rest, Kind::Pattern, &['\'']),
        '‘' => quoted(rest, Kind::Pattern, &['’']),
        _ => match SIGNS.iter().find(|sign| rest.starts_with(**sign)) {
            Some(sign) => (Kind::Sign(sign), sign.len()),
            None => (unicode(first), first.len_utf8()),
        },
    };
    let start = text.len() - rest.len();
    Token { kind, span: Span::new(start, start + length) }
}

fn skip_blanks_and_comments(text: &str) -> &str {
    let mut rest = text.trim_start_matches(is_blank);
    while rest.starts_with('%') {
        let line_end = rest.find(LINE_BREAKS).unwrap_or(rest.len());
        rest = rest[line_end..].trim_start_matches(is_blank);
    }
    rest
}

/// Byte-order marks count as blanks, since files joined with `cat` have them in the middle.
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')
}

/// The kind and the length of the keyword or identifier that `text` starts with.
fn word(text: &str) -> (Kind, usize) {
    let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\'');
    let length = text.bytes().take_while(is_in_word).count();
    match KEYWORDS.binary_search(&&text[..length]) {
        Ok(index) => (Kind::Word(KEYWORDS[index]), length),
        Err(_) => (Kind::Name, length + indices_length(&text[length..])),
    }
}

/// The slot `fork[0]` of LTSmin's state vectors is one name. In mCRL2, a name is never followed by that.
fn indices_length(text: &str) -> usize {
    let mut rest = text;
    while let Some(index) = rest.strip_prefix('[')
        && index.starts_with(|c: char| c.is_ascii_digit())
        && let Some(after) =
            index.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix(']')
    {
        rest = after;
    }
    text.len() - rest.len()
}

/// The kind and the length of the quoted token that `text` starts with: `kind`, if it is closed.
fn quoted(text: &str, kind: Kind, closers: &[char]) -> (Kind, usize) {
    match scan_quoted(text, closers, &LINE_BREAKS) {
        Quoted::Closed { length } => (kind, length),
        Quoted::Unclosed { length } => (Kind::Unclosed, length),
    }
}

/// The token that a mathematical symbol stands for.
fn unicode(c: char) -> Kind {
    match c {
        'μ' | 'µ' => Kind::Word("mu"),
        'ν' => Kind::Word("nu"),
        '⊤' => Kind::Word("true"),
        '⊥' => Kind::Word("false"),
        '∀' => Kind::Word("forall"),
        '∃' => Kind::Word("exists"),
        '¬' => Kind::Sign("!"),
        '∧' => Kind::Sign("&&"),
        '∨' => Kind::Sign("||"),
        '→' | '⇒' => Kind::Sign("=>"),
        '⟨' | '\u{2329}' | '\u{3008}' => Kind::Sign("<"),
        '⟩' | '\u{232a}' | '\u{3009}' => Kind::Sign(">"),
        '◇' | '◊' | '⋄' | '♢' => Kind::Sign("◇"),
        '□' | '◻' | '☐' => Kind::Sign("□"),
        '−' => Kind::Sign("-"),
        '∗' => Kind::Sign("*"),
        _ => Kind::Stray,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn keywords_are_sorted_for_binary_search() {
        assert!(super::KEYWORDS.is_sorted());
    }
}
