//! The cursor over mCRL2's tokens, and the advice for a token that does not fit.

use super::token::{Kind, scan};
use crate::base::parsing::{Cursor, LOOSEST, Level, Lexer, Token};
use crate::base::text::{Binders, Fault, Span, quote};

pub(crate) type Tokens<'t> = Cursor<'t, Mcrl2Lexer>;

/// How comments start in other languages.
const FOREIGN_COMMENTS: [&str; 3] = ["//", "/*", "#"];

#[derive(Clone, Copy, Default)]
pub(crate) struct Mcrl2Lexer {
    binders: Binders,
}

impl Lexer<'_> for Mcrl2Lexer {
    type Kind = Kind;

    const END: Kind = Kind::End;

    fn sign(sign: &'static str) -> Kind {
        Kind::Sign(sign)
    }

    fn scan(&mut self, text: &str, from: usize) -> Token<Kind> {
        scan(text, from)
    }

    fn describe(token: Token<Kind>, text: &str) -> String {
        let spelling = token.span.of(text);
        match (token.kind, spelling.chars().next()) {
            (Kind::Stray, Some(c)) if c.is_control() => format!("the character U+{:04X}", c as u32),
            _ => quote(spelling),
        }
    }

    fn explain(fault: Fault, token: Token<Kind>, text: &str) -> Fault {
        if token.kind == Kind::Unclosed {
            return Fault::new(token.span, "this quote is not closed on its line");
        }
        let rest = &text[token.span.start()..];
        if FOREIGN_COMMENTS.iter().any(|opener| rest.starts_with(opener)) {
            return fault.with_help("a comment starts with `%`");
        }
        match token.span.of(text) {
            "&" | "and" => fault.with_help("conjunction is written `&&`"),
            "|" | "or" => fault.with_help("disjunction is written `||`"),
            "->" | "implies" => fault.with_help("implication is written `=>`"),
            "~" => fault.with_help("negation is written `!`"),
            _ => fault,
        }
    }
}

impl<'t> Tokens<'t> {
    /// The tokens from byte `start` on, for parsers that let binders reach so far.
    pub fn with_binders(text: &'t str, start: usize, binders: Binders) -> Self {
        Self::with_lexer(Mcrl2Lexer { binders }, text, start)
    }

    /// The lowest level that the body of a binder admits, if its own position admits `min_level`.
    pub fn body_level(&self, min_level: Level) -> Level {
        match self.lexer().binders {
            Binders::Narrow => min_level,
            Binders::Wide => LOOSEST,
        }
    }

    /// Takes an identifier, or says that `wanted` was expected.
    pub fn name(&mut self, wanted: &str) -> Result<Span, Fault> {
        match self.kind() {
            Kind::Name => Ok(self.take().span),
            Kind::Word(word) => {
                Err(self.expected(wanted).with_help(format!("`{word}` is reserved")))
            }
            _ => Err(self.expected(wanted)),
        }
    }
}
