//! The parts of a text that are still to be written.

use std::borrow::Cow;

use crate::base::collections::Id;
use crate::data::LiteralId;
use crate::logic::automaton::{Action, NodeId};
use crate::logic::formula::Connective;

pub(super) enum Piece<'a> {
    Text(Cow<'a, str>),
    Node(NodeId, Context),
    Action(Id<Action>, Context),
    Value(LiteralId),
    /// The scope of this fixpoint's binder ends here.
    EndOfScope(NodeId),
}

/// What a piece is an operand of, which decides whether it needs parentheses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    /// The piece is the whole text, or stands between delimiters.
    Delimited,
    Binder,
    Infix(Connective),
    /// A modality, a negation or a star.
    Unary,
}

pub(super) fn text<'a>(text: impl Into<Cow<'a, str>>) -> Piece<'a> {
    Piece::Text(text.into())
}

/// The opening and the closing parenthesis, or two empty texts.
pub(super) fn parentheses_if(are_needed: bool) -> (&'static str, &'static str) {
    if are_needed { ("(", ")") } else { ("", "") }
}

/// The items between `open` and `close`, with `separator` between each two.
pub(super) fn list<'a>(
    open: &'a str,
    items: impl IntoIterator<Item = Piece<'a>>,
    separator: &'a str,
    close: &'a str,
) -> Vec<Piece<'a>> {
    let mut pieces = vec![text(open)];
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            pieces.push(text(separator));
        }
        pieces.push(item);
    }
    pieces.push(text(close));
    pieces
}
