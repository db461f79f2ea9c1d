//! Compiles the built-ins that need all their operands.
//!
//! The usual cases of the usual operations, such as the sum of two small integers, are done in place.
//! All others go to [`Evaluator::builtin`], which can do every case.

use super::Code;
use super::expressions::{Compiler, Position, run_all};
use crate::data::Comparison;
use crate::data::eval::{Evaluator, Halt};
use crate::data::types::builtins::Builtin;
use crate::data::types::sorts::least_integer;
use crate::data::types::term::TermId;
use crate::data::values::Value;

/// An operation in the text.
#[derive(Clone, Copy)]
struct Site {
    term: TermId,
    builtin: Builtin,
}

impl Site {
    fn unary(
        self,
        operand: Code,
        shortcut: impl Fn(&Evaluator, Value) -> Option<Value> + Send + Sync + 'static,
    ) -> Code {
        Code::new(move |evaluator, frame| {
            let operand = operand.run(evaluator, frame)?;
            match shortcut(evaluator, operand) {
                Some(result) => Ok(result),
                None => evaluator.builtin(self.term, self.builtin, &[operand]),
            }
        })
    }

    fn binary(
        self,
        [left, right]: [Code; 2],
        shortcut: impl Fn(&mut Evaluator, Value, Value) -> Option<Value> + Send + Sync + 'static,
    ) -> Code {
        Code::new(move |evaluator, frame| {
            let left = left.run(evaluator, frame)?;
            let right = right.run(evaluator, frame)?;
            match shortcut(evaluator, left, right) {
                Some(result) => Ok(result),
                None => evaluator.builtin(self.term, self.builtin, &[left, right]),
            }
        })
    }

    /// Small integers have 63 bits, so their sums and differences fit an `i64`.
    fn on_integers(
        self,
        operands: [Code; 2],
        operation: impl Fn(i64, i64) -> Option<i64> + Send + Sync + 'static,
    ) -> Code {
        self.binary(operands, move |_, left, right| {
            Value::small(operation(left.as_small()?, right.as_small()?)?)
        })
    }

    fn on_integer(
        self,
        operand: Code,
        operation: impl Fn(i64) -> Option<i64> + Send + Sync + 'static,
    ) -> Code {
        self.unary(operand, move |_, operand| Value::small(operation(operand.as_small()?)?))
    }

    fn ordering(
        self,
        operands: [Code; 2],
        holds: impl Fn(i64, i64) -> bool + Send + Sync + 'static,
    ) -> Code {
        self.binary(operands, move |_, left, right| {
            Some(Value::boolean(holds(left.as_small()?, right.as_small()?)))
        })
    }

    fn equality(self, operands: [Code; 2], if_same: bool) -> Code {
        self.binary(operands, move |evaluator, left, right| {
            let are_plain = left.is_plain() && right.is_plain();
            are_plain.then(|| Value::boolean(evaluator.heap.same(left, right) == if_same))
        })
    }

    fn with_one(self, operand: Code) -> Code {
        match self.builtin {
            Builtin::Not => Code::negation(operand),
            Builtin::Negate => self.on_integer(operand, |number| Some(-number)),
            Builtin::Abs => self.on_integer(operand, |number| Some(number.abs())),
            Builtin::Succ => self.on_integer(operand, |number| Some(number + 1)),
            Builtin::Pred => self.on_integer(operand, |number| Some(number - 1)),
            Builtin::Convert { to, .. } => {
                let least = least_integer(to).unwrap_or(i64::MIN);
                self.on_integer(operand, move |number| (number >= least).then_some(number))
            }
            Builtin::Head => {
                self.unary(operand, |evaluator, list| Some(evaluator.heap.split(list)?.0))
            }
            Builtin::Tail => {
                self.unary(operand, |evaluator, list| Some(evaluator.heap.split(list)?.1))
            }
            Builtin::Size => {
                self.unary(operand, |evaluator, list| evaluator.heap.length(list).map(Value::count))
            }
            _ => self.unary(operand, |_, _| None),
        }
    }

    fn with_two(self, operands: [Code; 2]) -> Code {
        match self.builtin {
            Builtin::Add => self.on_integers(operands, |left, right| Some(left + right)),
            Builtin::Subtract => self.on_integers(operands, |left, right| Some(left - right)),
            Builtin::Multiply => self.on_integers(operands, i64::checked_mul),
            Builtin::Max => self.on_integers(operands, |left, right| Some(left.max(right))),
            Builtin::Min => self.on_integers(operands, |left, right| Some(left.min(right))),
            Builtin::Quotient => self
                .on_integers(operands, |left, right| (right > 0).then(|| left.div_euclid(right))),
            Builtin::Remainder => self
                .on_integers(operands, |left, right| (right > 0).then(|| left.rem_euclid(right))),
            Builtin::Compare(Comparison::Equal) => self.equality(operands, true),
            Builtin::Compare(Comparison::Unequal) => self.equality(operands, false),
            Builtin::Compare(Comparison::Less) => {
                self.ordering(operands, |left, right| left < right)
            }
            Builtin::Compare(Comparison::AtMost) => {
                self.ordering(operands, |left, right| left <= right)
            }
            Builtin::Compare(Comparison::Greater) => {
                self.ordering(operands, |left, right| left > right)
            }
            Builtin::Compare(Comparison::AtLeast) => {
                self.ordering(operands, |left, right| left >= right)
            }
            Builtin::Prepend => self
                .binary(operands, |evaluator, head, tail| Some(evaluator.heap.prepend(head, tail))),
            _ => self.binary(operands, |_, _, _| None),
        }
    }
}

impl Code {
    pub(super) fn negation(operand: Code) -> Code {
        Code::new(move |evaluator, frame| match operand.run(evaluator, frame)? {
            Value::TRUE => Ok(Value::FALSE),
            Value::FALSE => Ok(Value::TRUE),
            other => Ok(evaluator.not(other)),
        })
    }
}

impl Compiler<'_, '_> {
    pub fn operation(&mut self, term: TermId, builtin: Builtin) -> Result<Code, Halt> {
        let site = Site { term, builtin };
        Ok(match self.program.terms[term].operands[..] {
            [] if builtin == Builtin::List => Code::Constant(Value::EMPTY_LIST),
            [] if builtin == Builtin::Set => Code::Constant(Value::EMPTY_SET),
            [operand] => site.with_one(self.term(operand, Position::Operand)?),
            [left, right] => site.with_two([
                self.term(left, Position::Operand)?,
                self.term(right, Position::Operand)?,
            ]),
            ref operands => {
                let operands = self.operands(operands)?;
                Code::new(move |evaluator, frame| {
                    let operands = run_all(&operands, evaluator, frame)?;
                    evaluator.builtin(term, builtin, &operands)
                })
            }
        })
    }
}
