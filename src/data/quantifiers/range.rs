//! Where a variable matters: a set of its values outside of which a condition is known.
//!
//! Guards such as `i < N` and `n in s` give such sets, and so do actions, which match nothing for
//! values that no label offers. A variable that has no value yet stands for any.

use dashu_int::IBig;
use dashu_int::ops::DivEuclid;

use crate::data::eval::evaluate::{Evaluator, Halt, attempt};
use crate::data::eval::value::ValueId;
use crate::data::types::sorts::{Sort, is_number};
use crate::data::types::term::{Builtin, Operator, Term, TermId, VariableId};
use crate::data::{Binary, Binding, Comparison, Unary, Value, Values};

/// How deep a guard is followed into the functions that it calls.
const MAX_INLINING: u32 = 8;

#[derive(Clone)]
pub(crate) enum Restriction {
    /// Sorted.
    Among(Vec<ValueId>),
    /// Bounds, both included, on a number or on the length of a list.
    Between(Option<IBig>, Option<IBig>),
}

/// What a condition is for all values outside a restriction.
#[derive(Clone, Copy)]
pub(crate) enum Outside {
    Is(bool),
    /// The same for each of them.
    Alike,
}

fn measure(value: ValueId, values: &Values) -> Option<IBig> {
    values.integer(value).cloned().or_else(|| values.list(value).map(|items| items.len().into()))
}

impl Restriction {
    pub const ALL: Restriction = Restriction::Between(None, None);
    pub const NONE: Restriction = Restriction::Among(Vec::new());

    pub(crate) fn among(mut values: Vec<ValueId>) -> Restriction {
        values.sort_unstable_by_key(|value| value.index());
        values.dedup();
        Restriction::Among(values)
    }

    pub fn is_none(&self) -> bool {
        matches!(self, Restriction::Among(values) if values.is_empty())
    }

    pub fn is_all(&self) -> bool {
        matches!(self, Restriction::Between(None, None))
    }

    pub fn meet(self, other: Restriction, values: &Values) -> Restriction {
        match (self, other) {
            (Restriction::Between(a, b), Restriction::Between(c, d)) => {
                Restriction::Between(a.max(c), b.into_iter().chain(d).min())
            }
            (Restriction::Among(mut listed), Restriction::Among(others)) => {
                listed.retain(|value| {
                    others.binary_search_by_key(&value.index(), |other| other.index()).is_ok()
                });
                Restriction::Among(listed)
            }
            (Restriction::Among(mut listed), Restriction::Between(low, high))
            | (Restriction::Between(low, high), Restriction::Among(mut listed)) => {
                let is_within = |size: IBig| {
                    low.as_ref().is_none_or(|low| *low <= size)
                        && high.as_ref().is_none_or(|high| size <= *high)
                };
                listed.retain(|&value| measure(value, values).is_none_or(is_within));
                Restriction::Among(listed)
            }
        }
    }

    pub fn join(self, other: Restriction, values: &Values) -> Restriction {
        match (self, other) {
            (Restriction::Among(listed), Restriction::Among(others)) => {
                Restriction::among([listed, others].concat())
            }
            (Restriction::Between(a, b), Restriction::Between(c, d)) => {
                Restriction::Between(a.min(c), b.zip(d).map(|(b, d)| b.max(d)))
            }
            (Restriction::Among(listed), range) | (range, Restriction::Among(listed)) => {
                let point =
                    |value| Restriction::Between(measure(value, values), measure(value, values));
                listed.into_iter().fold(range, |range, value| range.join(point(value), values))
            }
        }
    }
}

impl Evaluator<'_> {
    /// Outside the result, `term` is as `outside` says. For an action formula, true is all labels.
    pub fn restriction(
        &mut self,
        term: TermId,
        variable: VariableId,
        outside: Outside,
    ) -> Result<Restriction, Halt> {
        match outside {
            Outside::Is(value) => self.restriction_within(term, variable, value, MAX_INLINING),
            Outside::Alike => self.relevance(term, variable),
        }
    }

    fn restriction_within(
        &mut self,
        id: TermId,
        variable: VariableId,
        outside: bool,
        inlining: u32,
    ) -> Result<Restriction, Halt> {
        let Term { operator, operands, sort, span, .. } = &self.program.terms[id];
        self.spend(1, *span)?;
        if *sort == crate::data::types::sorts::BOOL && self.is_closed(id) {
            return Ok(if attempt(self.holds(id))?.is_ok_and(|holds| holds == outside) {
                Restriction::NONE
            } else {
                Restriction::ALL
            });
        }
        let mut of = |index: usize, outside| {
            self.restriction_within(operands[index], variable, outside, inlining)
        };
        Ok(match *operator {
            Operator::Unary(Unary::Not) => of(0, !outside)?,
            Operator::Binder(Binding::Forall | Binding::Exists, ..) => of(0, outside)?,
            Operator::Binary(connective @ (Binary::And | Binary::Or | Binary::Implies)) => {
                let (left, one_decides) = (
                    of(0, outside != (connective == Binary::Implies))?,
                    outside == (connective != Binary::And),
                );
                match one_decides {
                    true if left.is_none() => left,
                    false if left.is_all() => left,
                    true => left.meet(of(1, outside)?, &self.values),
                    false => left.join(of(1, outside)?, &self.values),
                }
            }
            Operator::Builtin(Builtin::If) => {
                let [not_then, not_else, then, otherwise] =
                    [of(0, false)?, of(0, true)?, of(1, outside)?, of(2, outside)?];
                not_then
                    .meet(then, &self.values)
                    .join(not_else.meet(otherwise, &self.values), &self.values)
            }
            _ if !self.program.mentions(id, variable) => Restriction::ALL,
            Operator::MultiAction if !outside => {
                let mut restriction = Restriction::ALL;
                for &action in
                    operands.iter().filter(|&&action| self.program.mentions(action, variable))
                {
                    restriction = restriction.meet(
                        self.offered(action, variable)?
                            .map_or(Restriction::ALL, Restriction::among),
                        &self.values,
                    );
                }
                restriction
            }
            Operator::Compare(comparison, _) => {
                self.bound(comparison, [operands[0], operands[1]], variable, outside)?
            }
            Operator::Binary(Binary::In) => match self
                .known(operands[1])?
                .map(|set| (set, matches!(self.values[set], Value::Cofinite(_))))
            {
                Some((set, is_inverted)) if is_inverted == outside => self
                    .solutions(operands[0], &self.values.parts(set), variable)?
                    .map_or(Restriction::ALL, Restriction::among),
                _ => Restriction::ALL,
            },
            Operator::Call(_) if inlining > 0 => {
                self.restriction_of_call(id, variable, outside, inlining - 1)?
            }
            _ => Restriction::ALL,
        })
    }

    /// A restriction of either kind that can be listed, if there is one.
    pub fn listable(
        &mut self,
        variable: VariableId,
        mut restriction: impl FnMut(&mut Self, bool) -> Result<Restriction, Halt>,
    ) -> Result<Option<Restriction>, Halt> {
        for outside in [false, true] {
            match restriction(self, outside)? {
                Restriction::Between(_, None) => {}
                Restriction::Between(None, _)
                    if self.program.variable(variable).sort == crate::data::types::sorts::INT => {}
                finite => return Ok(Some(finite)),
            }
        }
        Ok(None)
    }

    /// Outside the result, the value of `term` does not depend on the variable.
    fn relevance(&mut self, id: TermId, variable: VariableId) -> Result<Restriction, Halt> {
        let term = &self.program.terms[id];
        if !self.program.mentions(id, variable) {
            return Ok(Restriction::NONE);
        } else if let Some(restriction) = self.listable(variable, |this, outside| {
            this.restriction(id, variable, Outside::Is(outside))
        })? {
            return Ok(restriction);
        }
        match term.operator {
            Operator::Unary(Unary::Not)
            | Operator::Binary(Binary::And | Binary::Or | Binary::Implies)
            | Operator::Binder(Binding::Forall | Binding::Exists, ..) => {
                term.operands.iter().try_fold(Restriction::NONE, |all, &operand| {
                    Ok(all.join(self.relevance(operand, variable)?, &self.values))
                })
            }
            _ => Ok(Restriction::ALL),
        }
    }

    /// Looks into a function that one equation defines for all arguments.
    fn restriction_of_call(
        &mut self,
        call: TermId,
        variable: VariableId,
        outside: bool,
        inlining: u32,
    ) -> Result<Restriction, Halt> {
        let (terms, Term { operator, operands, .. }) =
            (&self.program.terms, &self.program.terms[call]);
        let &Operator::Call(function) = operator else { return Ok(Restriction::ALL) };
        let [equation] = self.program.equations_of(function) else { return Ok(Restriction::ALL) };
        let parameters =
            equation.patterns.iter().filter_map(|&pattern| match terms[pattern].operator {
                Operator::Variable(parameter) => Some(parameter),
                _ => None,
            });
        let parameters = Vec::from_iter(parameters);
        let place = operands
            .iter()
            .position(|&operand| terms[operand].operator == Operator::Variable(variable));
        let is_general = equation.condition.is_none() && parameters.len() == operands.len();
        let Some(place) = place.filter(|_| is_general) else { return Ok(Restriction::ALL) };
        let arguments =
            operands.iter().map(|&operand| self.known(operand)).collect::<Result<Vec<_>, _>>()?;
        self.scoped(equation.variables.clone(), |this| {
            parameters
                .iter()
                .zip(arguments)
                .for_each(|(&parameter, value)| this.slots[parameter as usize] = value);
            this.restriction_within(equation.result, parameters[place], outside, inlining)
        })
    }

    fn bound(
        &mut self,
        comparison: Comparison,
        [mut own, mut other]: [TermId; 2],
        variable: VariableId,
        outside: bool,
    ) -> Result<Restriction, Halt> {
        // From here on, the comparison is that which must hold for the variable to matter.
        let mut comparison = if outside { comparison.negated() } else { comparison };
        if self.is_closed(own) {
            (own, other, comparison) = (other, own, comparison.mirrored());
        }
        let Some(value) = self.known(other)? else { return Ok(Restriction::ALL) };
        let is_plain = !self.program.signature.has_vague_equality(self.program.terms[own].sort);
        if comparison == Comparison::Equal
            && is_plain
            && let Some(solutions) = self.solutions(own, &[value], variable)?
        {
            return Ok(Restriction::among(solutions));
        }
        let Some(limit) = self.values.integer(value).cloned() else { return Ok(Restriction::ALL) };
        let (low, high) = match comparison {
            Comparison::Unequal => (None, None),
            Comparison::Equal => (Some(limit.clone()), Some(limit)),
            Comparison::Less => (None, Some(limit - 1)),
            Comparison::AtMost => (None, Some(limit)),
            Comparison::Greater => (Some(limit + 1), None),
            Comparison::AtLeast => (Some(limit), None),
        };
        self.between(own, low, high, variable)
    }

    /// What bounds on a number say of a variable in it.
    fn between(
        &mut self,
        id: TermId,
        low: Option<IBig>,
        high: Option<IBig>,
        variable: VariableId,
    ) -> Result<Restriction, Halt> {
        let (program, Term { operator, operands, span, .. }) =
            (self.program, &self.program.terms[id]);
        self.spend(1, *span)?;
        let is_it = |term: TermId| program.terms[term].operator == Operator::Variable(variable);
        let side =
            operands.iter().position(|&operand| program.mentions(operand, variable)).unwrap_or(0);
        let other = operands.get(1 - side.min(1)).copied();
        let known = other
            .map(|other| self.known(other))
            .transpose()?
            .flatten()
            .and_then(|value| self.values.integer(value).cloned());
        let shifted =
            |by: &IBig| (low.as_ref().map(|low| low + by), high.as_ref().map(|high| high + by));
        let from = |whole: &IBig| {
            (high.as_ref().map(|high| whole - high), low.as_ref().map(|low| whole - low))
        };
        let is_natural = |term: TermId| {
            is_number(program.terms[term].sort)
                && program.terms[term].sort != crate::data::types::sorts::INT
        };
        let (low, high) = match (operator, known) {
            _ if is_it(id) => return Ok(Restriction::Between(low, high)),
            (Operator::Unary(Unary::Size), _)
                if is_it(operands[0])
                    && matches!(
                        program.signature.sorts[program.variable(variable).sort],
                        Sort::List(_)
                    ) =>
            {
                return Ok(Restriction::Between(low, high));
            }
            (Operator::Builtin(Builtin::Convert), _) => (low, high),
            (Operator::Builtin(Builtin::Succ), _) => shifted(&IBig::NEG_ONE),
            (Operator::Builtin(Builtin::Pred), _) => shifted(&IBig::ONE),
            (Operator::Builtin(Builtin::Abs), _) => (high.as_ref().map(|high| -high), high),
            (Operator::Unary(Unary::Minus), _) => from(&IBig::ZERO),
            (Operator::Binary(Binary::Add), Some(added)) => shifted(&-added),
            (Operator::Binary(Binary::Add), None) if other.is_some_and(is_natural) => (None, high),
            (Operator::Binary(Binary::Subtract), Some(known)) => {
                if side == 0 {
                    shifted(&known)
                } else {
                    from(&known)
                }
            }
            (Operator::Binary(Binary::Multiply), Some(factor)) if factor > IBig::ZERO => {
                (low.map(|low| low.div_euclid(&factor)), high.map(|high| high.div_euclid(&factor)))
            }
            (Operator::Binary(Binary::Multiply), None)
                if operands.iter().all(|&operand| is_it(operand)) =>
            {
                let high = high.map(|high| high.max(IBig::ZERO));
                (high.as_ref().map(|high| -high), high)
            }
            _ => return Ok(Restriction::ALL),
        };
        self.between(operands[side], low, high, variable)
    }
}
