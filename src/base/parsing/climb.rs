//! Precedence climbing with its stack on the heap, so that nesting is limited by memory alone.
//!
//! A [`Grammar`] says what starts an operand and what may follow one. Where a recursive parser
//! would call itself, it answers [`Step::Await`]. Linear in the text.

use crate::base::text::{Fault, Span};

/// A precedence level. An operator of a higher level binds more tightly.
pub(crate) type Level = u8;

/// The level that admits every operator, as inside parentheses.
pub(crate) const LOOSEST: Level = 0;

#[derive(Clone, Copy)]
pub(crate) enum Associativity {
    Left,
    Right,
}

impl Associativity {
    /// The lowest level that the right operand of an operator of `level` admits.
    pub fn right_operand_level(self, level: Level) -> Level {
        match self {
            Associativity::Left => level + 1,
            Associativity::Right => level,
        }
    }
}

pub(crate) enum Step<G: Grammar + ?Sized> {
    /// A node is complete.
    Done(G::Node),
    /// Parse an expression with operators of at least this level, and hand it to `resume`.
    Await(G::Pending, Level),
}

pub(crate) trait Grammar {
    type Node: Copy;
    /// A construct that waits for an operand.
    type Pending;

    /// Reads an atom or a prefix operator, in a position that admits operators from `min_level` up.
    fn operand(&mut self, min_level: Level) -> Result<Step<Self>, Fault>;

    /// Reads an infix or postfix operator after `left`, if there is one of at least `min_level`.
    fn operator(&mut self, left: Self::Node, min_level: Level)
    -> Result<Option<Step<Self>>, Fault>;

    /// Continues `pending` with the operand that it has waited for.
    fn resume(&mut self, pending: Self::Pending, operand: Self::Node) -> Result<Step<Self>, Fault>;

    /// The span of the next token. Only a grammar that records spans needs it.
    fn next_span(&self) -> Span {
        Span::default()
    }

    /// Called when `node`, whose first token is at `start`, has just ended.
    fn record_span(&mut self, _node: Self::Node, _start: Span) {}
}

/// What a recursive parser would keep on the call stack while it reads an operand.
struct Frame<Pending> {
    pending: Pending,
    min_level: Level,
    start: Span,
}

/// Parses the longest expression that comes next.
pub(crate) fn climb<G: Grammar>(grammar: &mut G) -> Result<G::Node, Fault> {
    climb_from(grammar, LOOSEST)
}

/// The same with only the operators from `min_level` up, except within brackets.
pub(crate) fn climb_from<G: Grammar>(
    grammar: &mut G,
    mut min_level: Level,
) -> Result<G::Node, Fault> {
    let mut stack = Vec::new();
    let mut start = grammar.next_span();
    let mut step = grammar.operand(min_level)?;
    loop {
        step = match step {
            Step::Await(pending, level) => {
                stack.push(Frame { pending, min_level, start });
                min_level = level;
                start = grammar.next_span();
                grammar.operand(min_level)?
            }
            Step::Done(node) => {
                grammar.record_span(node, start);
                if let Some(step) = grammar.operator(node, min_level)? {
                    step
                } else if let Some(outer) = stack.pop() {
                    min_level = outer.min_level;
                    start = outer.start;
                    grammar.resume(outer.pending, node)?
                } else {
                    return Ok(node);
                }
            }
        };
    }
}
