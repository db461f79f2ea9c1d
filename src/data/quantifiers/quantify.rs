//! `forall` and `exists` in a data expression.

use std::ops::ControlFlow::{Break, Continue};

use super::{Quantifier, for_each_case};
use crate::data::Binding;
use crate::data::eval::{Evaluated, Evaluator, Halt};
use crate::data::types::builtins::Builtin;
use crate::data::types::term::TermId;
use crate::data::values::{Kind, Value};

impl<'a> Evaluator<'a> {
    /// The value of the quantifier `id`, whose free variables are `captured`.
    pub(in crate::data) fn quantify(
        &mut self,
        id: TermId,
        binding: Binding,
        captured: &[Value],
    ) -> Evaluated {
        let neutral = binding == Binding::Forall;
        let result =
            self.inside_binder(id, captured, |this| this.combine_cases(id, neutral, captured));
        match result {
            Ok(value) if value.is(Kind::Boolean) => Ok(value),
            Err(Halt::Undecided(_)) | Ok(_) if captured.iter().any(|value| value.is_open()) => {
                self.spend(0).map(|()| Value::UNKNOWN)
            }
            // The term says which case has not reduced, and equals no term but itself.
            Ok(case) => {
                let connective = if neutral { Builtin::And } else { Builtin::Or };
                let whole = self.heap.add(Kind::Closure, id.to_u32(), captured);
                Ok(self.stuck(Kind::Unreduced, connective.code(), &[case, whole]))
            }
            Err(halt) => Err(halt),
        }
    }

    /// A truth value or, if no case decides, the first case that has none.
    fn combine_cases(&mut self, id: TermId, neutral: bool, captured: &[Value]) -> Evaluated {
        let (mut variables, body) = self.program.quantifier_block(id);
        // Every sort has a value, so a variable that the body does not use changes nothing.
        variables.retain(|&variable| self.program.mentions(body, variable));
        let restriction =
            |this: &mut Evaluator<'a>, variable, outside| this.restriction(body, variable, outside);
        let mut quantifier = Quantifier::new(&variables, neutral, &restriction);
        quantifier.has_unknown_values = captured.iter().any(|value| value.is_open());

        let mut first_without_value = None;
        let flow = for_each_case(self, &quantifier, &mut |this: &mut Self| {
            match this.evaluate(body) {
                Ok(value) if value == Value::boolean(neutral) => {}
                Ok(value) if value == Value::boolean(!neutral) => return Ok(Break(())),
                Err(Halt::Undecided(fault)) if fault.is_limit() => {
                    return Err(Halt::Undecided(fault));
                }
                Err(fatal @ Halt::Fatal(_)) => return Err(fatal),
                other => {
                    first_without_value
                        .get_or_insert_with(|| other.map(|value| this.heap.keep(value)));
                }
            }
            Ok(Continue(()))
        })?;
        if flow.is_break() {
            return Ok(Value::boolean(!neutral));
        }
        first_without_value.unwrap_or(Ok(Value::boolean(neutral)))
    }
}
