//! MCL's operators on data, by the types of their operands.

use super::{Datum, type_name, widens};
use crate::base::text::{Fault, Span, quote};
use crate::data::MclType::{self, Bool, Int, Nat, NatSet, Real};
use crate::data::{Binary, Comparison, Shape, Unary};
use crate::logic::formula::mcl::parser::Parser;

#[derive(Clone, Copy)]
pub(in crate::logic::formula::mcl) enum DataOperator {
    Connect(Connection),
    Compare(Comparison),
    Arithmetic(Arithmetic),
    IsIn,
    /// Union, intersection or difference, by mCRL2's operator.
    OnSets(Binary),
}

/// The Boolean operators, which data, actions and states share.
#[derive(Clone, Copy)]
pub(in crate::logic::formula::mcl) enum Connection {
    And,
    Or,
    Xor,
    Implies,
    Equ,
}

#[derive(Clone, Copy)]
pub(in crate::logic::formula::mcl) enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl DataOperator {
    /// The binary operator that a token's text spells.
    pub fn spelled(text: &str) -> Option<DataOperator> {
        let is_function = |name: &str| text.eq_ignore_ascii_case(name);
        Some(match text {
            "and" => Self::Connect(Connection::And),
            "or" => Self::Connect(Connection::Or),
            "xor" => Self::Connect(Connection::Xor),
            "implies" => Self::Connect(Connection::Implies),
            "equ" => Self::Connect(Connection::Equ),
            "=" => Self::Compare(Comparison::Equal),
            "<>" => Self::Compare(Comparison::Unequal),
            "<" => Self::Compare(Comparison::Less),
            "<=" => Self::Compare(Comparison::AtMost),
            ">" => Self::Compare(Comparison::Greater),
            ">=" => Self::Compare(Comparison::AtLeast),
            "+" => Self::Arithmetic(Arithmetic::Add),
            "-" => Self::Arithmetic(Arithmetic::Subtract),
            "*" => Self::Arithmetic(Arithmetic::Multiply),
            "/" => Self::Arithmetic(Arithmetic::Divide),
            "%" => Self::Arithmetic(Arithmetic::Remainder),
            "^" => Self::Arithmetic(Arithmetic::Power),
            _ if is_function("isin") => Self::IsIn,
            _ if is_function("union") => Self::OnSets(Binary::Add),
            _ if is_function("inter") => Self::OnSets(Binary::Multiply),
            _ if is_function("diff") => Self::OnSets(Binary::Subtract),
            _ => return None,
        })
    }

    /// The types of its two operands, given those that they have.
    fn operand_types(self, left: MclType, right: MclType) -> [MclType; 2] {
        let wider = if widens(left, right) { right } else { left };
        match self {
            Self::Connect(_) => [Bool, Bool],
            Self::Compare(_) => [wider, wider],
            Self::Arithmetic(Arithmetic::Power) if left == Real => [Real, Int],
            Self::Arithmetic(Arithmetic::Power) if left == Int => [Int, Nat],
            Self::Arithmetic(Arithmetic::Power) => [Nat, Nat],
            Self::Arithmetic(Arithmetic::Remainder) if wider == Real => [Int, Int],
            Self::Arithmetic(_) if widens(wider, Real) => [wider, wider],
            Self::Arithmetic(_) => [Nat, Nat],
            Self::IsIn => [Nat, NatSet],
            Self::OnSets(_) => [NatSet, NatSet],
        }
    }
}

impl Parser<'_> {
    /// Applies the operator that is written at `sign`.
    pub(in crate::logic::formula::mcl) fn apply(
        &mut self,
        operator: DataOperator,
        sign: Span,
        [left, right]: [Datum; 2],
    ) -> Result<Datum, Fault> {
        let span = left.span.to(right.span);
        let [left_type, right_type] = operator.operand_types(left.own_type, right.own_type);
        if !widens(left.own_type, left_type) || !widens(right.own_type, right_type) {
            return Err(self.misfit(operator, sign, [left, right]));
        }
        let operands = [left, right];
        match operator {
            DataOperator::Connect(connection) => self.connect(connection, operands, span),
            DataOperator::Compare(comparison) => self.compare(comparison, operands, span),
            DataOperator::Arithmetic(own) => self.arithmetic(own, operands, left_type, span),
            DataOperator::IsIn => self.binary(Binary::In, operands, Bool, span),
            DataOperator::OnSets(own) => self.binary(own, operands, NatSet, span),
        }
    }

    fn misfit(&self, operator: DataOperator, sign: Span, [left, right]: [Datum; 2]) -> Fault {
        let written = quote(self.tokens.text(sign));
        let types = format!("{} and {}", type_name(left.own_type), type_name(right.own_type));
        let fault = Fault::new(sign, format!("{written} does not apply to the types {types}"));
        if left.own_type == Bool && !matches!(operator, DataOperator::OnSets(_)) {
            let help = "in MCL's data all binary operators have one precedence, \
                        so write `(a = b) and (c = d)`";
            return fault.with_help(help);
        }
        fault
    }

    pub(in crate::logic::formula::mcl) fn connect(
        &mut self,
        connection: Connection,
        operands: [Datum; 2],
        span: Span,
    ) -> Result<Datum, Fault> {
        let operator = match connection {
            Connection::And => Binary::And,
            Connection::Or => Binary::Or,
            Connection::Implies => Binary::Implies,
            Connection::Xor => Binary::Compare(Comparison::Unequal),
            Connection::Equ => Binary::Compare(Comparison::Equal),
        };
        self.binary(operator, operands, Bool, span)
    }

    /// The operands must have types that can be compared.
    pub(in crate::logic::formula::mcl) fn compare(
        &mut self,
        comparison: Comparison,
        operands: [Datum; 2],
        span: Span,
    ) -> Result<Datum, Fault> {
        self.binary(Binary::Compare(comparison), operands, Bool, span)
    }

    fn arithmetic(
        &mut self,
        operator: Arithmetic,
        operands: [Datum; 2],
        result: MclType,
        span: Span,
    ) -> Result<Datum, Fault> {
        let function = match (operator, result) {
            (Arithmetic::Add, _) => return self.binary(Binary::Add, operands, result, span),
            (Arithmetic::Multiply, _) => {
                return self.binary(Binary::Multiply, operands, result, span);
            }
            (Arithmetic::Subtract, Nat) => "nat'minus",
            (Arithmetic::Subtract, _) => {
                return self.binary(Binary::Subtract, operands, result, span);
            }
            (Arithmetic::Divide, Nat) => "nat'quotient",
            (Arithmetic::Divide, Int) => "int'quotient",
            (Arithmetic::Divide, _) => return self.binary(Binary::Divide, operands, result, span),
            (Arithmetic::Remainder, Nat) => "nat'remainder",
            (Arithmetic::Remainder, _) => "int'remainder",
            (Arithmetic::Power, _) => "exp",
        };
        self.call(function, &operands, result, span)
    }

    pub(in crate::logic::formula::mcl) fn not(
        &mut self,
        operand: Datum,
        span: Span,
    ) -> Result<Datum, Fault> {
        let operand = self.coerce(operand, Bool)?;
        self.compound(Shape::Unary(Unary::Not, operand.expression), &[operand], Bool, span)
    }

    /// A number with a sign in front, which makes a nat an int.
    pub(in crate::logic::formula::mcl) fn signed(
        &mut self,
        sign: Span,
        operand: Datum,
    ) -> Result<Datum, Fault> {
        let span = sign.to(operand.span);
        let result = if operand.own_type == Real { Real } else { Int };
        let operand = self.coerce(operand, result)?;
        if self.tokens.text(sign) == "+" {
            return Ok(operand.at(span));
        }
        self.compound(Shape::Unary(Unary::Minus, operand.expression), &[operand], result, span)
    }
}
