//! Precedence climbing with its stack on the heap, so that nesting is limited by memory alone.
//!
//! A [`Grammar`] says what starts an operand and what may follow one. Where a recursive parser
//! would call itself, it answers [`Step::Await`]. Linear in the text.

use crate::text::Fault;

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
}

pub(crate) fn climb<G: Grammar>(grammar: &mut G) -> Result<G::Node, Fault> {
    let mut waiting = Vec::new();
    let mut floor = 0;
    let mut step = grammar.operand(floor)?;
    loop {
        step = match step {
            Step::Await(pending, level) => {
                waiting.push((pending, floor));
                floor = level;
                grammar.operand(floor)?
            }
            Step::Done(node) => match grammar.extend(node, floor)? {
                Some(step) => step,
                None => {
                    let Some((pending, outer_floor)) = waiting.pop() else { return Ok(node) };
                    floor = outer_floor;
                    grammar.resume(pending, node)?
                }
            },
        };
    }
}
