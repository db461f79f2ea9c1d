//! The syntax tree of data expressions. Operands come before their operators.

use std::cmp::Ordering;

use crate::base::collections::{Id, Pool};
use crate::base::text::Span;
use crate::data::Declared;

/// Converting a number cannot be interrupted, and takes more than linear time. This is enough for every
/// number that the evaluator computes.
pub(crate) const MAX_DIGITS: usize = 400_000;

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
    /// The variable that is declared at this span, even if a later one has its name. Only MCL has these.
    Variable(Span),
    List(Vec<Id<Expression>>),
    Set(Vec<Id<Expression>>),
    /// Each element is followed by its count.
    Bag(Vec<Id<Expression>>),
    Unary(Unary, Id<Expression>),
    Binary(Binary, Id<Expression>, Id<Expression>),
    /// A function that is not a plain name, followed by its arguments.
    Apply(Vec<Id<Expression>>),
    /// `function[argument -> value]`
    Update([Id<Expression>; 3]),
    Binder(Binding, Vec<Declared>, Id<Expression>),
    /// `body whr name = value end`
    Where(Id<Expression>, Vec<(Span, Id<Expression>)>),
}

impl Shape {
    pub fn operands(&self) -> Vec<Id<Expression>> {
        match *self {
            Shape::Boolean(_) | Shape::Number(_) | Shape::Variable(_) => Vec::new(),
            Shape::Call(_, ref items)
            | Shape::List(ref items)
            | Shape::Set(ref items)
            | Shape::Bag(ref items)
            | Shape::Apply(ref items) => items.clone(),
            Shape::Unary(_, operand) | Shape::Binder(_, _, operand) => vec![operand],
            Shape::Binary(_, left, right) => vec![left, right],
            Shape::Update(operands) => operands.into(),
            Shape::Where(body, ref definitions) => {
                definitions.iter().map(|&(_, value)| value).chain([body]).collect()
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binding {
    Forall,
    Exists,
    Lambda,
    Comprehension,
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
    pub const ALL: [Comparison; 6] = [
        Comparison::Equal,
        Comparison::Unequal,
        Comparison::Less,
        Comparison::AtMost,
        Comparison::Greater,
        Comparison::AtLeast,
    ];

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

    /// The comparison that holds exactly when this one does not, in a total order.
    pub fn negated(self) -> Comparison {
        match self {
            Comparison::Equal => Comparison::Unequal,
            Comparison::Unequal => Comparison::Equal,
            Comparison::Less => Comparison::AtLeast,
            Comparison::AtMost => Comparison::Greater,
            Comparison::Greater => Comparison::AtMost,
            Comparison::AtLeast => Comparison::Less,
        }
    }

    /// The comparison that says the same when the operands are swapped.
    pub fn mirrored(self) -> Comparison {
        match self {
            Comparison::Equal | Comparison::Unequal => self,
            Comparison::Less => Comparison::Greater,
            Comparison::AtMost => Comparison::AtLeast,
            Comparison::Greater => Comparison::Less,
            Comparison::AtLeast => Comparison::AtMost,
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
