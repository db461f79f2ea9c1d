//! Precedence climbing with its stack on the heap, so that nesting is limited by memory alone.
//!
//! A [`Grammar`] says what starts an operand and what may follow one. Where a recursive parser
//! would call itself, it answers [`Step::Await`]. Linear in the text.

use crate::base::text::{Fault, Span};

/// How tightly an operator binds; 0 admits every operator.
pub(crate) type Level = u8;

pub(crate) enum Step<G: Grammar + ?Sized> {
    Done(G::Node),
    /// Parse an expression with operators of at least this level, and hand it to `resume`.
    Await(G::Pending, Level),
}

pub(crate) trait Grammar {
    type Node: Copy;
    /// A construct that waits for an operand.
    type Pending;

    /// Reads an atom or a prefix, in a position that admits operators from `floor` up.
    fn operand(&mut self, floor: Level) -> Result<Step<Self>, Fault>;

    /// Reads an operator that follows `left`, if there is one of at least level `floor`.
    fn extend(&mut self, left: Self::Node, floor: Level) -> Result<Option<Step<Self>>, Fault>;

    fn resume(&mut self, pending: Self::Pending, operand: Self::Node) -> Result<Step<Self>, Fault>;

    /// The next token, for a grammar that wants to hear where its nodes stand.
    fn place(&self) -> Span {
        Span::default()
    }

    /// `node` began at `start`, and has just ended.
    fn note_place(&mut self, _node: Self::Node, _start: Span) {}
}

pub(crate) fn climb<G: Grammar>(grammar: &mut G) -> Result<G::Node, Fault> {
    let (mut waiting, mut floor, mut start) = (Vec::new(), 0, grammar.place());
    let mut step = grammar.operand(floor)?;
    loop {
        step = match step {
            Step::Await(pending, level) => {
                waiting.push((pending, floor, start));
                (floor, start) = (level, grammar.place());
                grammar.operand(floor)?
            }
            Step::Done(node) => {
                grammar.note_place(node, start);
                match grammar.extend(node, floor)? {
                    Some(step) => step,
                    None => {
                        let Some((pending, outer_floor, outer_start)) = waiting.pop() else {
                            return Ok(node);
                        };
                        (floor, start) = (outer_floor, outer_start);
                        grammar.resume(pending, node)?
                    }
                }
            }
        };
    }
}
