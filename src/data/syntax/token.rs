//! The tokens of mCRL2's languages, with munu's quoted labels and Unicode spellings.

use crate::base::text::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A keyword.
    Word(&'static str),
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
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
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
pub(super) fn scan(text: &str, from: usize) -> Token {
    let mut rest = text[from..].trim_start_matches(is_blank);
    while rest.starts_with('%') {
        rest = rest.trim_start_matches(|c| c != '\n' && c != '\r').trim_start_matches(is_blank);
    }
    let Some(first) = rest.chars().next() else {
        // Right after the last token is where something is missing.
        return Token { kind: Kind::End, span: Span::new(from, from) };
    };
    let run = |belongs: fn(u8) -> bool| rest.bytes().take_while(|&byte| belongs(byte)).count();
    let (kind, length) = match first {
        'a'..='z' | 'A'..='Z' | '_' => {
            let length = run(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\''));
            let keyword = KEYWORDS.binary_search(&&rest[..length]);
            (keyword.map_or(Kind::Name, |index| Kind::Word(KEYWORDS[index])), length)
        }
        '0'..='9' => (Kind::Number, run(|byte| byte.is_ascii_digit())),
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

/// Files joined with `cat` can have byte-order marks in the middle.
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')
}

/// The length of the text in double quotes that `text` opens with or, if it is not closed, of its line.
pub(crate) fn quoted_length(text: &str) -> Result<usize, usize> {
    let Token { kind, span } = scan(text, 0);
    if kind == Kind::Text { Ok(span.end()) } else { Err(span.end()) }
}

fn quoted(text: &str, kind: Kind, closers: &[char]) -> (Kind, usize) {
    let mut escaped = false;
    for (at, c) in text.char_indices().skip(1) {
        match c {
            '\n' | '\r' => return (Kind::Unclosed, at),
            _ if !escaped && closers.contains(&c) => return (kind, at + c.len_utf8()),
            _ => escaped = !escaped && c == '\\',
        }
    }
    (Kind::Unclosed, text.len())
}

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
