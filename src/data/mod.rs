//! mCRL2's data: expressions as written, and the constant values that some of them denote.

mod expression;
mod parser;
mod value;

pub(crate) use expression::{Binary, Comparison, Expression, Expressions, Shape, Unary};
pub(crate) use parser::{parse_arguments, parse_condition, parse_expression};
pub(crate) use value::{Value, Values, fingerprint, needs_computing};
