//! Parses MCL's data expressions. All binary operators have one level, and associate to the left.

use super::data::{DataOperator, Datum, is_function};
use super::parser::Parser;
use super::token::{Kind, Token};
use super::variables::Meaning;
use crate::base::parsing::{Grammar, LOOSEST, Level, Step, climb};
use crate::base::text::{Fault, Span, quote};
use crate::data::{MclType, decode_escapes};

/// The level of a binary operator's right operand, which `of` may follow.
const BINARY: Level = 1;
const UNARY: Level = 2;

/// Where an expression stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Data,
    /// It ends before a Boolean operator that is outside all its brackets.
    StateFormula,
    /// It is one operand, without binary operators.
    Constant,
}

struct Expressions<'p, 't> {
    parser: &'p mut Parser<'t>,
    place: Place,
    /// The first operand, if that has been read already.
    first: Option<Datum>,
    open_brackets: usize,
}

/// A construct that waits for an operand.
enum Pending {
    Parenthesis { start: Span },
    Not { sign: Span },
    Signed { sign: Span },
    Binary { operator: DataOperator, sign: Span, left: Datum },
    Arguments { function: Span, earlier: Vec<Datum> },
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Result<Datum, Fault> {
        self.expression_in(Place::Data, None)
    }

    pub(super) fn expression_of(&mut self, wanted: MclType) -> Result<Datum, Fault> {
        let datum = self.expression()?;
        self.coerce(datum, wanted)
    }

    /// An expression that is an operand of a state formula. `first` is its first operand, if that has been read.
    pub(super) fn expression_in_formula(&mut self, first: Option<Datum>) -> Result<Datum, Fault> {
        self.expression_in(Place::StateFormula, first)
    }

    /// The constant of a pattern.
    pub(super) fn constant(&mut self) -> Result<Datum, Fault> {
        self.expression_in(Place::Constant, None)
    }

    fn expression_in(&mut self, place: Place, first: Option<Datum>) -> Result<Datum, Fault> {
        climb(&mut Expressions { parser: self, place, first, open_brackets: 0 })
    }

    /// The binary operator of data that comes next.
    pub(super) fn next_data_operator(&self) -> Option<DataOperator> {
        DataOperator::spelled(self.tokens.text(self.tokens.span()))
    }

    /// The datum of a variable, if one of that name is in scope.
    fn use_variable(&mut self, span: Span) -> Option<Datum> {
        Some(match self.variables.meaning_of(self.tokens.text(span))? {
            Meaning::Declared(declaration, own_type) => self.variable(declaration, own_type, span),
            Meaning::Captured(capture) => {
                self.variables.use_capture(capture, span, &mut self.tree.expressions)
            }
            Meaning::Defined(value) => value.at(span),
        })
    }

    /// The fault for a name that is no variable in scope.
    pub(super) fn undeclared(&self, span: Span) -> Fault {
        let name = self.tokens.text(span);
        let help = if self.variables.was_declared(name) {
            "a capture does not leave `*`, `?`, a count or a Boolean operator, and it leaves `|` \
             only if both sides make it; the body of a quantifier needs brackets"
                .to_owned()
        } else {
            format!("a constant in a label is matched as a string: `\"{name}\"`")
        };
        Fault::new(span, format!("no variable {} is declared here", quote(name))).with_help(help)
    }
}

impl Expressions<'_, '_> {
    fn open_bracket(&mut self, pending: Pending) -> Step<Self> {
        self.open_brackets += 1;
        Step::Await(pending, LOOSEST)
    }

    fn name(&mut self, span: Span) -> Result<Step<Self>, Fault> {
        let parser = &mut *self.parser;
        let name = parser.tokens.text(span);
        if is_function(name) && parser.tokens.eat("(") {
            if !parser.tokens.eat(")") {
                let arguments = Pending::Arguments { function: span, earlier: Vec::new() };
                return Ok(self.open_bracket(arguments));
            }
        } else if let Some(variable) = parser.use_variable(span) {
            return Ok(Step::Done(variable));
        } else if name.eq_ignore_ascii_case("true") || name.eq_ignore_ascii_case("false") {
            return Ok(Step::Done(parser.boolean(name.eq_ignore_ascii_case("true"), span)));
        } else if !is_function(name) {
            return Err(parser.undeclared(span));
        }
        parser.call_function(span, &[]).map(Step::Done)
    }

    fn quoted(&mut self, Token { kind, span }: Token) -> Result<Datum, Fault> {
        let written = self.parser.tokens.text(span);
        let text = decode_escapes(&written[1..written.len() - 1]);
        if kind == Kind::Text {
            return self.parser.string(&text, MclType::String, span);
        }
        if text.chars().count() != 1 {
            return Err(Fault::new(span, "in data, single quotes hold one character").with_help(
                "a string has double quotes; a regular expression matches whole labels",
            ));
        }
        self.parser.string(&text, MclType::Char, span)
    }
}

impl Grammar for Expressions<'_, '_> {
    type Node = Datum;
    type Pending = Pending;

    fn operand(&mut self, _: Level) -> Result<Step<Self>, Fault> {
        if let Some(first) = self.first.take() {
            return Ok(Step::Done(first));
        }
        let before = self.parser.tokens.clone();
        let token @ Token { kind, span } = self.parser.tokens.take();
        Ok(match kind {
            Kind::Name => self.name(span)?,
            Kind::Number => Step::Done(self.parser.number(span)?),
            Kind::Text | Kind::Pattern => Step::Done(self.quoted(token)?),
            Kind::Sign("true") => Step::Done(self.parser.boolean(true, span)),
            Kind::Sign("false") => Step::Done(self.parser.boolean(false, span)),
            Kind::Sign("not") => Step::Await(Pending::Not { sign: span }, UNARY),
            Kind::Sign("+" | "-") => Step::Await(Pending::Signed { sign: span }, UNARY),
            Kind::Sign("(") => self.open_bracket(Pending::Parenthesis { start: span }),
            _ => return Err(before.expected("a value")),
        })
    }

    fn operator(&mut self, left: Datum, min_level: Level) -> Result<Option<Step<Self>>, Fault> {
        let place = if self.open_brackets > 0 { Place::Data } else { self.place };
        let parser = &mut *self.parser;
        if place == Place::Constant || min_level == UNARY {
            return Ok(None);
        }
        if parser.eat_word("of") {
            let wanted = parser.data_type()?;
            let typed = parser.coerce(left, wanted)?;
            return Ok(Some(Step::Done(typed.at(parser.tokens.since(left.span)))));
        }
        let Some(operator) = parser.next_data_operator() else { return Ok(None) };
        let is_of_formula =
            place == Place::StateFormula && matches!(operator, DataOperator::Connect(_));
        if is_of_formula || min_level == BINARY {
            return Ok(None);
        }
        let sign = parser.tokens.take().span;
        Ok(Some(Step::Await(Pending::Binary { operator, sign, left }, BINARY)))
    }

    fn resume(&mut self, pending: Pending, operand: Datum) -> Result<Step<Self>, Fault> {
        let parser = &mut *self.parser;
        let datum = match pending {
            Pending::Parenthesis { start } => {
                self.open_brackets -= 1;
                parser.expect_sign(")")?;
                operand.at(parser.tokens.since(start))
            }
            Pending::Not { sign } => parser.not(operand, sign.to(operand.span))?,
            Pending::Signed { sign } => parser.signed(sign, operand)?,
            Pending::Binary { operator, sign, left } => {
                parser.apply(operator, sign, [left, operand])?
            }
            Pending::Arguments { function, mut earlier } => {
                earlier.push(operand);
                if parser.tokens.eat(",") {
                    return Ok(Step::Await(Pending::Arguments { function, earlier }, LOOSEST));
                }
                self.open_brackets -= 1;
                parser.tokens.expect(")", "`,` or `)`")?;
                parser.call_function(function, &earlier)?
            }
        };
        Ok(Step::Done(datum))
    }
}
