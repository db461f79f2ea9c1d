//! The syntax tree of data expressions. Operands come before their operators.

use std::cmp::Ordering;

use crate::graph::{Id, Pool};
use crate::text::Span;

pub(crate) type Expressions = Pool<Expression>;

#[derive(Clone, Debug)]
pub(crate) struct Expression {
    pub shape: Shape,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Boolean(bool),
    Number(Span),
    /// A name with its arguments, if it has any.
    Call(Span, Vec<Id<Expression>>),
    List(Vec<Id<Expression>>),
    Set(Vec<Id<Expression>>),
    /// Elements and their counts, in turn.
    Bag(Vec<Id<Expression>>),
    Unary(Unary, Id<Expression>),
    Binary(Binary, Id<Expression>, Id<Expression>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
    Not,
    Minus,
    Size,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binary {
    Implies,
    Or,
    And,
    Compare(Comparison),
    In,
    Prepend,
    Append,
    Concatenate,
    Add,
    Subtract,
    Divide,
    Quotient,
    Remainder,
    Multiply,
    Index,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    pub fn sign(self) -> &'static str {
        match self {
            Comparison::Equal => "==",
            Comparison::Unequal => "!=",
            Comparison::Less => "<",
            Comparison::AtMost => "<=",
            Comparison::Greater => ">",
            Comparison::AtLeast => ">=",
        }
    }

    pub fn needs_order(self) -> bool {
        !matches!(self, Comparison::Equal | Comparison::Unequal)
    }

    pub fn accepts(self, ordering: Ordering) -> bool {
        match self {
            Comparison::Equal => ordering.is_eq(),
            Comparison::Unequal => ordering.is_ne(),
            Comparison::Less => ordering.is_lt(),
            Comparison::AtMost => ordering.is_le(),
            Comparison::Greater => ordering.is_gt(),
            Comparison::AtLeast => ordering.is_ge(),
        }
    }
}
