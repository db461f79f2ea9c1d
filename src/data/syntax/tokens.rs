//! A cursor over tokens, and the messages for a token that does not fit.

use super::token::{Kind, Token, scan};
use crate::base::text::{Fault, Span, quote};

#[derive(Clone)]
pub(crate) struct Tokens<'t> {
    text: &'t str,
    next: Token,
    previous: Span,
}

impl<'t> Tokens<'t> {
    pub fn new(text: &'t str) -> Self {
        Self::from(text, 0)
    }

    /// The tokens from byte `start` on.
    pub fn from(text: &'t str, start: usize) -> Self {
        Self { text, next: scan(text, start), previous: Span::default() }
    }

    pub fn peek(&self) -> Token {
        self.next
    }

    pub fn kind(&self) -> Kind {
        self.next.kind
    }

    /// The token after the next.
    pub fn second(&self) -> Token {
        scan(self.text, self.next.span.end())
    }

    pub fn text(&self, span: Span) -> &'t str {
        span.of(self.text)
    }

    /// From `start` to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.previous)
    }

    pub fn take(&mut self) -> Token {
        let token = self.next;
        (self.next, self.previous) = (self.second(), token.span);
        token
    }

    pub fn eat(&mut self, sign: &'static str) -> bool {
        self.eat_kind(Kind::Sign(sign))
    }

    pub fn eat_kind(&mut self, kind: Kind) -> bool {
        let found = self.next.kind == kind;
        if found {
            self.take();
        }
        found
    }

    /// Takes `sign`, or says that `wanted` was expected.
    pub fn expect(&mut self, sign: &'static str, wanted: &str) -> Result<(), Fault> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    pub fn name(&mut self, wanted: &str) -> Result<Span, Fault> {
        match self.next.kind {
            Kind::Name => Ok(self.take().span),
            Kind::Word(word) => {
                Err(self.expected(wanted).with_help(format!("`{word}` is reserved")))
            }
            _ => Err(self.expected(wanted)),
        }
    }

    pub fn expected(&self, wanted: &str) -> Fault {
        let Token { kind, span } = self.next;
        let text = self.text(span);
        let found = match (kind, text.chars().next()) {
            (Kind::Unclosed, _) => return Fault::new(span, "this quote is not closed on its line"),
            (Kind::Stray, Some(c)) if c.is_control() => format!("the character U+{:04X}", c as u32),
            (Kind::End, _) => "the end of the input".to_owned(),
            _ => quote(text),
        };
        let fault = Fault::new(span, format!("expected {wanted}, found {found}"));
        let rest = &self.text[span.start()..];
        match text {
            "&" | "and" => fault.with_help("conjunction is written `&&`"),
            "|" | "or" => fault.with_help("disjunction is written `||`"),
            "->" | "implies" => fault.with_help("implication is written `=>`"),
            "~" => fault.with_help("negation is written `!`"),
            _ if ["//", "/*", "#"].iter().any(|opener| rest.starts_with(opener)) => {
                fault.with_help("a comment starts with `%`")
            }
            _ => fault,
        }
    }
}
