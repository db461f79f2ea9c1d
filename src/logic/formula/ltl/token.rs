//! The tokens of LTL and of lasso words.
//!
//! As in Spot, `F`, `G` and `X` need no blank after them, so `GFa` is three tokens. `Up` is scanned
//! as an atom; the parser splits it into `U p` where it expects an operator.

use crate::base::parsing::{Cursor, LINE_BREAKS, Lexer, Quoted, Token, scan_quoted};
use crate::base::text::{Fault, Span};
use crate::data::syntax::is_blank;

pub(super) type LtlTokens<'t> = Cursor<'t, LtlLexer>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Constant(bool),
    /// An atomic proposition, in quotes or not.
    Atom,
    Prefix(Prefix),
    Infix(Infix),
    /// A bracket or `;`.
    Sign(&'static str),
    /// A quote that is not closed on its line.
    Unclosed,
    /// Text that is no token.
    Stray,
    End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Prefix {
    Not,
    Next,
    Finally,
    Globally,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Infix {
    Equivalent,
    Implies,
    Or,
    Xor,
    And,
    Until,
    WeakUntil,
    Release,
    StrongRelease,
}

impl Prefix {
    fn of_letter(letter: char) -> Option<Prefix> {
        match letter {
            'X' => Some(Prefix::Next),
            'F' => Some(Prefix::Finally),
            'G' => Some(Prefix::Globally),
            _ => None,
        }
    }
}

impl Infix {
    pub fn of_letter(letter: char) -> Option<Infix> {
        match letter {
            'U' => Some(Infix::Until),
            'W' => Some(Infix::WeakUntil),
            'R' | 'V' => Some(Infix::Release),
            'M' => Some(Infix::StrongRelease),
            _ => None,
        }
    }
}

/// The spellings of each symbol. Longer spellings come before their prefixes.
const SYMBOLS: [(Kind, &[&str]); 17] = [
    (Kind::Infix(Infix::Equivalent), &["<-->", "<->", "<=>", "↔", "⇔"]),
    (Kind::Infix(Infix::Implies), &["-->", "->", "=>", "→", "⇒", "⟶", "⟹"]),
    (Kind::Infix(Infix::Xor), &["^", "⊕"]),
    (Kind::Infix(Infix::Or), &["||", "|", "\\/", "+", "∨", "∪"]),
    (Kind::Infix(Infix::And), &["&&", "&", "/\\", "*", "∧", "∩"]),
    (Kind::Prefix(Prefix::Not), &["!", "~", "¬"]),
    (Kind::Prefix(Prefix::Globally), &["[]", "□", "⬜", "◻"]),
    (Kind::Prefix(Prefix::Finally), &["<>", "◇", "⋄", "♢"]),
    (Kind::Prefix(Prefix::Next), &["()", "○", "◯", "Ⓧ"]),
    (Kind::Constant(true), &["⊤"]),
    (Kind::Constant(false), &["⊥"]),
    (Kind::Sign("("), &["("]),
    (Kind::Sign(")"), &[")"]),
    (Kind::Sign("["), &["["]),
    (Kind::Sign(";"), &[";"]),
    (Kind::Sign("{"), &["{"]),
    (Kind::Sign("}"), &["}"]),
];

/// The constants that are words, in upper or lower case.
const CONSTANTS: [(bool, &str); 2] = [(true, "true"), (false, "false")];

/// What may follow an atom without a blank, and the value that it asks for. The last two are the
/// combining overline and macron.
const VALUES: [(bool, &str); 4] =
    [(true, "=1"), (false, "=0"), (false, "\u{305}"), (false, "\u{304}")];

const COMPARISON_HELP: &str =
    "state parameters are compared within `val`, as in `val(pc == critical)`";

/// Whether `name` is an atom that needs no quotes.
pub(crate) fn is_ltl_atom(name: &str) -> bool {
    let token = LtlTokens::new(name).peek();
    let is_one_name =
        token.kind == Kind::Atom && token.span.of(name) == name && name.chars().all(is_in_name);
    // Spot refuses a name such as `Falsehood`.
    is_one_name && !(name.starts_with('F') && starts_with_false(name))
}

/// Takes the `=0` or `=1` after the atom that has just been taken. Without one, the value is true.
pub(super) fn take_value_of_atom(tokens: &mut LtlTokens) -> bool {
    if tokens.span().start() != tokens.previous().end() {
        return true;
    }
    for (value, spelling) in VALUES {
        if let Some(after) = tokens.rest().strip_prefix(spelling)
            && !after.starts_with(|c: char| c.is_ascii_digit())
        {
            tokens.take_bytes(spelling.len());
            return value;
        }
    }
    true
}

#[derive(Clone, Copy, Default)]
pub(super) struct LtlLexer;

impl Lexer<'_> for LtlLexer {
    type Kind = Kind;

    const END: Kind = Kind::End;

    fn sign(sign: &'static str) -> Kind {
        Kind::Sign(sign)
    }

    fn scan(&mut self, text: &str, from: usize) -> Token<Kind> {
        let rest = skip_blanks_and_comments(&text[from..]);
        let (kind, length) = match rest.chars().next() {
            None => return Token { kind: Kind::End, span: Span::new(from, from) },
            Some('"') => quoted_atom(rest, &['"']),
            Some('“' | '„') => quoted_atom(rest, &['”', '“']),
            Some(first) if is_in_name(first) => match letter_operator(first, rest) {
                Some(kind) => (kind, 1),
                None => word(first, rest),
            },
            Some(first) => symbol(rest).unwrap_or((Kind::Stray, first.len_utf8())),
        };
        let start = text.len() - rest.len();
        Token { kind, span: Span::new(start, start + length) }
    }

    fn explain(fault: Fault, token: Token<Kind>, text: &str) -> Fault {
        let rest = &text[token.span.start()..];
        match token.kind {
            Kind::Unclosed => Fault::new(token.span, "this quote is not closed on its line"),
            Kind::Stray if rest.starts_with("/*") => {
                Fault::new(token.span, "this comment is not closed")
            }
            Kind::Sign("(") => {
                fault.with_help("an atom with arguments needs quotes, as in \"send(d1)\"")
            }
            Kind::Sign("{" | "[") => {
                fault.with_help("munu reads LTL, without the regular expressions (SEREs) of PSL")
            }
            Kind::Stray if rest.starts_with(['=', '<', '>']) => fault.with_help(COMPARISON_HELP),
            Kind::Prefix(Prefix::Not) if rest.starts_with("!=") => fault.with_help(COMPARISON_HELP),
            _ => fault,
        }
    }
}

pub(super) fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '.')
}

/// Skips blanks, `# comments` and `/* comments */`. It stops at a `/*` that is not closed.
fn skip_blanks_and_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_blank);
        if text.starts_with('#') {
            let line_end = text.find(LINE_BREAKS).unwrap_or(text.len());
            text = &text[line_end..];
        } else if let Some(comment) = text.strip_prefix("/*")
            && let Some((_, after)) = comment.split_once("*/")
        {
            text = after;
        } else {
            return text;
        }
    }
}

fn quoted_atom(text: &str, closers: &[char]) -> (Kind, usize) {
    match scan_quoted(text, closers, &LINE_BREAKS) {
        Quoted::Closed { length } => (Kind::Atom, length),
        Quoted::Unclosed { length } => (Kind::Unclosed, length),
    }
}

/// The temporal operator that `first`, the first letter of `text`, is on its own.
fn letter_operator(first: char, text: &str) -> Option<Kind> {
    let second = text.chars().nth(1);
    if let Some(prefix) = Prefix::of_letter(first) {
        // `F1` is an atom, and `False` is a constant.
        let starts_word = second.is_some_and(|c| c.is_ascii_digit()) || starts_with_false(text);
        return if starts_word { None } else { Some(Kind::Prefix(prefix)) };
    }
    if second.is_some_and(is_in_name) {
        return None;
    }
    Infix::of_letter(first).map(Kind::Infix)
}

fn starts_with_false(text: &str) -> bool {
    text.get(.."false".len()).is_some_and(|word| word.eq_ignore_ascii_case("false"))
}

/// The kind and the length of the word that `text` starts with, whose first character is `first`.
fn word(first: char, text: &str) -> (Kind, usize) {
    if first.is_ascii_digit() {
        // A number ends before a letter, so `1U a` is `1 U a`.
        let length = text.bytes().take_while(u8::is_ascii_digit).count();
        return match &text[..length] {
            "0" => (Kind::Constant(false), length),
            "1" => (Kind::Constant(true), length),
            _ => (Kind::Stray, length),
        };
    }
    // As in Spot, `FalseU a` is `False U a`, since no name starts with an `F` and a letter.
    if first == 'F' && starts_with_false(text) {
        let after = &text["False".len()..];
        if after.starts_with("xor") || after.chars().next().and_then(Infix::of_letter).is_some() {
            return (Kind::Constant(false), "False".len());
        }
    }
    let length = text.find(|c| !is_in_name(c)).unwrap_or(text.len());
    let word = &text[..length];
    for (value, spelling) in CONSTANTS {
        if spelling.eq_ignore_ascii_case(word) {
            return (Kind::Constant(value), length);
        }
    }
    let kind = if word == "xor" { Kind::Infix(Infix::Xor) } else { Kind::Atom };
    (kind, length)
}

/// The kind and the length of the symbol that `text` starts with.
fn symbol(text: &str) -> Option<(Kind, usize)> {
    for &(kind, spellings) in &SYMBOLS {
        if let Some(spelling) = spellings.iter().find(|spelling| text.starts_with(**spelling)) {
            return Some((kind, spelling.len()));
        }
    }
    None
}
