//! A cursor over the tokens of any language, with one token of lookahead.
//!
//! Tokens are scanned on demand. Cloning a cursor takes constant time, so a parser looks further
//! ahead, or backtracks, with a clone.

use crate::base::text::{Fault, Span, quote};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<Kind> {
    pub kind: Kind,
    pub span: Span,
}

/// The tokens of one language, and its advice about a token that does not fit.
pub(crate) trait Lexer<'t>: Copy {
    type Kind: Copy + Eq;

    /// The kind of token at the end of the input, where it repeats for ever.
    const END: Self::Kind;

    /// The kind of the operator or bracket that is spelled `sign`.
    fn sign(sign: &'static str) -> Self::Kind;

    /// The token that follows the one that ends at byte `from` of `text`.
    fn scan(&mut self, text: &'t str, from: usize) -> Token<Self::Kind>;

    /// What a message calls a token, after "found".
    fn describe(token: Token<Self::Kind>, text: &str) -> String {
        quote(token.span.of(text))
    }

    /// Adds help to `fault`, which says that `token` was not expected, or gives a better one.
    fn explain(fault: Fault, token: Token<Self::Kind>, text: &str) -> Fault;
}

#[derive(Clone)]
pub(crate) struct Cursor<'t, L: Lexer<'t>> {
    text: &'t str,
    lexer: L,
    next: Token<L::Kind>,
    previous: Span,
}

impl<'t, L: Lexer<'t> + Default> Cursor<'t, L> {
    pub fn new(text: &'t str) -> Self {
        Self::from(text, 0)
    }

    /// The tokens from byte `start` on.
    pub fn from(text: &'t str, start: usize) -> Self {
        Self::with_lexer(L::default(), text, start)
    }
}

impl<'t, L: Lexer<'t>> Cursor<'t, L> {
    pub fn with_lexer(mut lexer: L, text: &'t str, start: usize) -> Self {
        let next = lexer.scan(text, start);
        Self { text, lexer, next, previous: Span::new(start, start) }
    }

    pub fn lexer(&self) -> L {
        self.lexer
    }

    /// The next token.
    pub fn peek(&self) -> Token<L::Kind> {
        self.next
    }

    /// The kind of the next token.
    pub fn kind(&self) -> L::Kind {
        self.next.kind
    }

    /// The span of the next token.
    pub fn span(&self) -> Span {
        self.next.span
    }

    /// The token after the next.
    pub fn second(&self) -> Token<L::Kind> {
        let mut lexer = self.lexer;
        lexer.scan(self.text, self.next.span.end())
    }

    /// Whether `sign` comes next.
    pub fn at(&self, sign: &'static str) -> bool {
        self.next.kind == L::sign(sign)
    }

    pub fn at_end(&self) -> bool {
        self.next.kind == L::END
    }

    pub fn text(&self, span: Span) -> &'t str {
        span.of(self.text)
    }

    /// The text that the spans refer to.
    pub fn whole_text(&self) -> &'t str {
        self.text
    }

    /// The text from the start of the next token on.
    pub fn rest(&self) -> &'t str {
        &self.text[self.next.span.start()..]
    }

    /// The span of the last token taken.
    pub fn previous(&self) -> Span {
        self.previous
    }

    /// The span from `start` to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.previous)
    }

    pub fn take(&mut self) -> Token<L::Kind> {
        let token = self.next;
        self.advance_past(token.span);
        token
    }

    /// Takes the first `length` bytes of [`Self::rest`] as one token, wherever the lexer would
    /// have ended it. This is for a language whose tokens depend on their context.
    pub fn take_bytes(&mut self, length: usize) -> Span {
        let start = self.next.span.start();
        let span = Span::new(start, start + length);
        self.advance_past(span);
        span
    }

    fn advance_past(&mut self, span: Span) {
        self.previous = span;
        self.next = self.lexer.scan(self.text, span.end());
    }

    /// Takes `sign` if it comes next, and says whether it did.
    pub fn eat(&mut self, sign: &'static str) -> bool {
        self.eat_kind(L::sign(sign))
    }

    /// Takes the next token if it is of this kind, and says whether it did.
    pub fn eat_kind(&mut self, kind: L::Kind) -> bool {
        let found = self.next.kind == kind;
        if found {
            self.take();
        }
        found
    }

    /// Takes `sign`, or says that `wanted` was expected.
    pub fn expect(&mut self, sign: &'static str, wanted: &str) -> Result<(), Fault> {
        self.expect_kind(L::sign(sign), wanted)
    }

    /// Takes a token of this kind, or says that `wanted` was expected.
    pub fn expect_kind(&mut self, kind: L::Kind, wanted: &str) -> Result<(), Fault> {
        if self.eat_kind(kind) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    /// Parses one or more items with `separator` between them.
    pub fn separated<T>(
        &mut self,
        separator: &'static str,
        mut parse_item: impl FnMut(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let mut items = Vec::new();
        loop {
            items.push(parse_item(self)?);
            if !self.eat(separator) {
                return Ok(items);
            }
        }
    }

    /// The fault that the next token is not `wanted`.
    pub fn expected(&self, wanted: &str) -> Fault {
        let found = if self.at_end() {
            "the end of the input".to_owned()
        } else {
            L::describe(self.next, self.text)
        };
        let fault = Fault::new(self.next.span, format!("expected {wanted}, found {found}"));
        L::explain(fault, self.next, self.text)
    }
}
