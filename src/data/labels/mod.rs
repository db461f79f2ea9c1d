//! The labels of a model as data: which of them a multi-action matches, and which values they offer.
//!
//! A label is parsed once, as a literal. It has no sorts, so it becomes a value only when an action of
//! the formula says which are meant. A label that holds an expression, such as `own({u} + {w})`, is typed
//! and evaluated like a part of the formula.
//!
//! Arguments match if they are equal by `==`. Where that does not reduce, they match only if they are
//! the same term.

mod combinations;
mod conversion;
mod gates;
mod index;
mod matching;
mod offers;
mod patterns;
mod shapes;

pub(crate) use gates::{MclType, STRING_CONSTRUCTOR, decode_escapes, parse_decimal};
pub(crate) use index::{LabelIndex, Spelling};
pub(crate) use shapes::{PatternShape, Slot};
