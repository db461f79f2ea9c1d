//! What a comparison with a known value says of a variable on its other side. Linear in that side.

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;

use super::Restriction;
use super::restriction::Bounds;
use crate::data::Comparison;
use crate::data::eval::{Evaluator, Halt};
use crate::data::types::builtins::Builtin;
use crate::data::types::sorts::{Container, is_integer, least_integer};
use crate::data::types::term::{Operator, TermId, VariableId};

impl Bounds {
    /// The integers that compare so with `limit`.
    fn comparing(comparison: Comparison, limit: IBig) -> Bounds {
        match comparison {
            Comparison::Unequal => Bounds::NONE,
            Comparison::Equal => Bounds::exactly(limit),
            Comparison::Less => Bounds::up_to(limit - 1),
            Comparison::AtMost => Bounds::up_to(limit),
            Comparison::Greater => Bounds::starting_at(limit + 1),
            Comparison::AtLeast => Bounds::starting_at(limit),
        }
    }

    /// Applies a monotone function to each bound.
    fn map(self, function: impl Fn(IBig) -> IBig) -> Bounds {
        Bounds { low: self.low.map(&function), high: self.high.map(&function) }
    }

    fn negated(self) -> Bounds {
        Bounds { low: self.high.map(|high| -high), high: self.low.map(|low| -low) }
    }

    /// The integers whose absolute value is at most the upper bound.
    fn around_zero(self) -> Bounds {
        Bounds { low: self.high.clone().map(|high| -high), high: self.high }
    }
}

impl Evaluator<'_> {
    /// The values of the variable for which `left` may compare so with `right`.
    pub(super) fn where_comparison_holds(
        &mut self,
        comparison: Comparison,
        left: TermId,
        right: TermId,
        variable: VariableId,
    ) -> Result<Restriction, Halt> {
        let (own, comparison, other) = if self.is_closed(left) {
            (right, comparison.mirrored(), left)
        } else {
            (left, comparison, right)
        };
        let Some(value) = self.known(other)? else { return Ok(Restriction::ALL) };
        if comparison == Comparison::Equal
            && let Some(solutions) = self.solutions_of_equality(own, &[value], variable)?
        {
            return Ok(Restriction::among(solutions, &self.heap));
        }
        let Some(limit) = self.heap.integer(value) else { return Ok(Restriction::ALL) };
        let bounds = self.bounds_inside(own, Bounds::comparing(comparison, limit), variable)?;
        Ok(Restriction::Between(bounds))
    }

    /// From bounds on an integer term to bounds on a variable in it, or on the length of that.
    fn bounds_inside(
        &mut self,
        mut id: TermId,
        mut bounds: Bounds,
        variable: VariableId,
    ) -> Result<Bounds, Halt> {
        let program = self.program;
        let is_variable =
            |term: TermId| program.terms[term].operator == Operator::Variable(variable);
        let is_list = program.signature.sorts.container(program.variables[variable].sort)
            == Some(Container::List);
        while is_integer(program.terms[id].sort) {
            self.spend(1)?;
            let term = &program.terms[id];
            let is_length = term.operator == Operator::Builtin(Builtin::Size) && is_list;
            if is_variable(id) || (is_length && is_variable(term.operands[0])) {
                return Ok(bounds);
            }
            let mentions = |&operand: &TermId| program.mentions(operand, variable);
            let Some(side) = term.operands.iter().position(mentions) else { break };
            let Some(inner) = self.bounds_on_operand(id, side, bounds)? else { break };
            id = term.operands[side];
            bounds = inner;
        }
        Ok(Bounds::NONE)
    }

    /// From bounds on an operation to bounds on its operand at `side`.
    fn bounds_on_operand(
        &mut self,
        id: TermId,
        side: usize,
        bounds: Bounds,
    ) -> Result<Option<Bounds>, Halt> {
        let terms = &self.program.terms;
        let Some(builtin) = self.program.unextended_builtin(&terms[id]) else { return Ok(None) };
        let &[left, right] = &terms[id].operands[..] else {
            return Ok(match builtin {
                Builtin::Convert { .. } => Some(bounds),
                Builtin::Succ => Some(bounds.map(|bound| bound - 1)),
                Builtin::Pred => Some(bounds.map(|bound| bound + 1)),
                Builtin::Abs => Some(bounds.around_zero()),
                Builtin::Negate => Some(bounds.negated()),
                _ => None,
            });
        };
        let other = if side == 0 { right } else { left };
        let is_square = matches!(terms[left].operator, Operator::Variable(_))
            && terms[left].operator == terms[right].operator;
        let known = self.known(other)?.and_then(|value| self.heap.integer(value));
        Ok(match (builtin, known) {
            (Builtin::Add, Some(added)) => Some(bounds.map(|bound| bound - &added)),
            (Builtin::Add, None) if least_integer(terms[other].sort).is_some() => {
                Some(Bounds { low: None, high: bounds.high })
            }
            (Builtin::Subtract, Some(taken)) if side == 0 => {
                Some(bounds.map(|bound| bound + &taken))
            }
            (Builtin::Subtract, Some(whole)) => Some(bounds.negated().map(|bound| bound + &whole)),
            (Builtin::Multiply, Some(factor)) if factor > IBig::ZERO => {
                Some(bounds.map(|bound| bound.div_euclid(&factor)))
            }
            (Builtin::Multiply, None) if is_square => Some(bounds.around_zero()),
            _ => None,
        })
    }
}
