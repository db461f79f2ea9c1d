//! MCL's data, typed and translated to mCRL2's expressions.
//!
//! Numbers are exact and have no bound, natsets are sets of `Nat`, and a string or a character wraps the
//! list of its code points. What mCRL2 lacks is defined in `prelude.mcrl2`.

mod functions;
mod operators;

use std::sync::Arc;

pub(super) use functions::is_function;
pub(super) use operators::{Connection, DataOperator};
use rustc_hash::FxHashMap;

use super::parser::Parser;
use crate::base::collections::Id;
use crate::base::text::{Fault, Span, one_of, quote};
use crate::data::{
    Binary, Declared, Expression, Expressions, MclType, STRING_CONSTRUCTOR, Shape, SortShape,
    WrittenSort, parse_decimal,
};

pub(super) const PRELUDE: &str = include_str!("prelude.mcrl2");

/// Each `let` can double the size of an expression.
const MAX_SIZE: u32 = 1_000_000;

/// Each type with its name, and the sort that it becomes.
const TYPES: [(MclType, &str, &str); 7] = [
    (MclType::Bool, "bool", "Bool"),
    (MclType::Nat, "nat", "Nat"),
    (MclType::Int, "int", "Int"),
    (MclType::Real, "real", "Real"),
    (MclType::Char, "char", "string'sort"),
    (MclType::String, "string", "string'sort"),
    (MclType::NatSet, "natset", "natset'sort"),
];

/// A typed expression.
#[derive(Clone, Copy)]
pub(super) struct Datum {
    pub expression: Id<Expression>,
    pub own_type: MclType,
    /// Where it is used. For a variable of `let`, that is not where its expression stands.
    pub span: Span,
    /// The number of its operators and operands, with each use of a shared one counted.
    size: u32,
}

impl Datum {
    pub fn leaf(
        shape: Shape,
        own_type: MclType,
        span: Span,
        expressions: &mut Expressions,
    ) -> Datum {
        Datum { expression: expressions.add(Expression { shape, span }), own_type, span, size: 1 }
    }

    pub fn at(self, span: Span) -> Datum {
        Datum { span, ..self }
    }
}

/// The names and numbers that the translation needs and the user has not written. A syntax tree refers to
/// all names by their spans, so this text is added to the property's.
pub(super) struct Generated {
    pub text: String,
    pub needs_prelude: bool,
    /// Each name of a variable here, and the part of the formula that it has been made for.
    pub origins: Vec<(Span, Span)>,
    /// Where the text will start.
    start: usize,
    spans: FxHashMap<String, Span>,
}

impl Generated {
    pub fn new(start: usize) -> Generated {
        Generated {
            text: String::new(),
            needs_prelude: false,
            origins: Vec::new(),
            start,
            spans: FxHashMap::default(),
        }
    }

    pub fn span_of(&mut self, word: &str) -> Span {
        if let Some(&known) = self.spans.get(word) {
            return known;
        }
        // The prelude's names have a prime, which no name of MCL has.
        self.needs_prelude |= word.contains('\'');
        let span = self.append(word);
        self.spans.insert(word.to_owned(), span);
        span
    }

    /// The declaration of a variable that is made for the text at `origin`. No other has that span.
    pub fn variable(&mut self, name: &str, origin: Span) -> Span {
        let span = self.append(name);
        self.origins.push((span, origin));
        span
    }

    fn append(&mut self, word: &str) -> Span {
        let start = self.start + self.text.len();
        self.text.extend([word, "\n"]);
        Span::new(start, start + word.len())
    }
}

fn row_of(wanted: MclType) -> (&'static str, &'static str) {
    let row = TYPES.iter().find(|&&(own, ..)| own == wanted);
    row.map_or(("", ""), |&(_, name, sort)| (name, sort))
}

pub(super) fn type_name(own: MclType) -> &'static str {
    row_of(own).0
}

/// Whether a value of one type may stand where another is wanted.
fn widens(found: MclType, wanted: MclType) -> bool {
    use MclType::{Int, Nat, Real};
    found == wanted || matches!((found, wanted), (Nat, Int | Real) | (Int, Real))
}

impl Parser<'_> {
    pub(super) fn data_type(&mut self) -> Result<MclType, Fault> {
        let Some(word) = self.next_word() else { return Err(self.tokens.expected("a type")) };
        let span = self.tokens.take().span;
        let row = TYPES.iter().find(|(_, name, _)| name.eq_ignore_ascii_case(word));
        row.map(|&(own, ..)| own).ok_or_else(|| {
            let names = one_of(TYPES.iter().map(|(_, name, _)| quote(name)));
            Fault::new(span, format!("MCL has no type {}", quote(word)))
                .with_help(format!("write {names}; an offer such as `READ` is a string"))
        })
    }

    pub(super) fn declaration(&mut self, name: Span, own_type: MclType) -> Declared {
        let span = self.generated.span_of(row_of(own_type).1);
        Declared { name, sort: Arc::new(WrittenSort { shape: SortShape::Name, span }) }
    }

    /// The datum as a value of the `wanted` type.
    pub(super) fn coerce(&self, datum: Datum, wanted: MclType) -> Result<Datum, Fault> {
        if widens(datum.own_type, wanted) {
            return Ok(Datum { own_type: wanted, ..datum });
        }
        let text = quote(self.tokens.text(datum.span));
        let found = type_name(datum.own_type);
        let wanted = type_name(wanted);
        let cause = format!("expected a value of type {wanted}, but {text} has type {found}");
        Err(Fault::new(datum.span, cause))
    }

    /// An expression whose `shape` has these `operands`.
    fn compound(
        &mut self,
        shape: Shape,
        operands: &[Datum],
        own_type: MclType,
        span: Span,
    ) -> Result<Datum, Fault> {
        let size = operands.iter().fold(1, |size: u32, operand| size.saturating_add(operand.size));
        if size > MAX_SIZE {
            let cause = format!("this expression has more than {MAX_SIZE} parts");
            return Err(Fault::new(span, cause).into_limit());
        }
        Ok(Datum { size, ..Datum::leaf(shape, own_type, span, &mut self.tree.expressions) })
    }

    /// A call of one of mCRL2's functions, or of the prelude's.
    pub(super) fn call(
        &mut self,
        function: &str,
        arguments: &[Datum],
        result: MclType,
        span: Span,
    ) -> Result<Datum, Fault> {
        let written = arguments.iter().map(|argument| argument.expression).collect();
        let shape = Shape::Call(self.generated.span_of(function), written);
        self.compound(shape, arguments, result, span)
    }

    /// One of mCRL2's operators.
    fn binary(
        &mut self,
        operator: Binary,
        [left, right]: [Datum; 2],
        result: MclType,
        span: Span,
    ) -> Result<Datum, Fault> {
        let shape = Shape::Binary(operator, left.expression, right.expression);
        self.compound(shape, &[left, right], result, span)
    }

    pub(super) fn variable(&mut self, declaration: Span, own_type: MclType, span: Span) -> Datum {
        Datum::leaf(Shape::Variable(declaration), own_type, span, &mut self.tree.expressions)
    }

    pub(super) fn boolean(&mut self, holds: bool, span: Span) -> Datum {
        Datum::leaf(Shape::Boolean(holds), MclType::Bool, span, &mut self.tree.expressions)
    }

    pub(super) fn natural(&mut self, digits: &str, span: Span) -> Datum {
        let shape = Shape::Number(self.generated.span_of(digits));
        Datum::leaf(shape, MclType::Nat, span, &mut self.tree.expressions)
    }

    /// The number that is written at `span`.
    pub(super) fn number(&mut self, span: Span) -> Result<Datum, Fault> {
        let text = self.tokens.text(span);
        let Some(value) = parse_decimal(text) else {
            return Err(Fault::new(span, format!("{} is no number of MCL", quote(text))));
        };
        let numerator = self.natural(&value.numerator().to_string(), span);
        if !text.contains(['.', 'e', 'E']) {
            return Ok(numerator);
        }
        let denominator = self.natural(&value.denominator().to_string(), span);
        self.binary(Binary::Divide, [numerator, denominator], MclType::Real, span)
    }

    /// A string or a character.
    pub(super) fn string(
        &mut self,
        text: &str,
        own_type: MclType,
        span: Span,
    ) -> Result<Datum, Fault> {
        let mut codes = Vec::new();
        for character in text.chars() {
            codes.push(self.natural(&u32::from(character).to_string(), span));
        }
        let shape = Shape::List(codes.iter().map(|code| code.expression).collect());
        let list = self.compound(shape, &codes, own_type, span)?;
        self.call(STRING_CONSTRUCTOR, &[list], own_type, span)
    }
}
