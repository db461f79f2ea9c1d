//! `&&`, `||` and `if`, once an operand has no truth value. Compiled code does the usual cases.

use super::compile::Code;
use super::{Evaluated, Evaluator, Frame, Halt};
use crate::data::types::builtins::Builtin;
use crate::data::types::term::TermId;
use crate::data::values::{Kind, Value};

/// A recursion that tests an unknown or an undefined value never comes to its base case. It is followed
/// to this depth.
const MAX_SPECULATION: u32 = 8;

impl Evaluator<'_> {
    pub(super) fn not(&mut self, value: Value) -> Value {
        match (value.as_boolean(), self.heap.open(value)) {
            (Some(holds), _) => Value::boolean(!holds),
            (_, (code, &[inner])) if value.is(Kind::Unreduced) && code == Builtin::Not.code() => {
                inner
            }
            _ => self.stuck(Kind::Unreduced, Builtin::Not.code(), &[value]),
        }
    }

    /// A conjunction or a disjunction whose operand `first` has no truth value. One of the `rest` may
    /// still decide it.
    #[cold]
    pub(super) fn after_undecided(
        &mut self,
        connective: Builtin,
        first: Evaluated,
        rest: &[Code],
        frame: Frame,
    ) -> Evaluated {
        let decisive = Value::boolean(connective == Builtin::Or);
        let mut so_far = first;
        for operand in rest {
            let own = match &so_far {
                Err(Halt::Fatal(_)) => break,
                Err(Halt::Undecided(fault)) if fault.is_limit() => break,
                Ok(value) if value.is_open() && self.speculation >= MAX_SPECULATION => break,
                _ => self.speculate(operand, frame),
            };
            so_far = match (so_far, own) {
                (_, Ok(own)) if own == decisive => return Ok(decisive),
                (so_far, Ok(own)) if own.is(Kind::Boolean) => so_far,
                (_, Err(halt)) | (Err(halt), _) => Err(halt),
                (Ok(left), Ok(right)) => {
                    Ok(self.stuck(Kind::Unreduced, connective.code(), &[left, right]))
                }
            };
        }
        so_far
    }

    /// An `if` whose condition has no truth value. It reduces if its branches agree.
    #[cold]
    pub(super) fn undecided_if(
        &mut self,
        site: TermId,
        condition: Value,
        branches: [&Code; 2],
        frame: Frame,
    ) -> Evaluated {
        if self.speculation >= MAX_SPECULATION {
            if condition.is_open() {
                return Ok(Value::UNKNOWN);
            }
            return Err(self.not_reduced(condition, self.program.terms[site].span));
        }
        let then = self.speculate(branches[0], frame)?;
        let otherwise = self.speculate(branches[1], frame)?;
        if self.heap.same(then, otherwise) {
            return Ok(then);
        }
        self.unreduced(site, Builtin::If, &[condition, then, otherwise])
    }

    fn speculate(&mut self, code: &Code, frame: Frame) -> Evaluated {
        self.speculation += 1;
        let result = code.run(self, frame);
        let result = self.finish(result);
        self.speculation -= 1;
        result
    }
}
