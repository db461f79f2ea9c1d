//! The restriction that a condition or an action formula puts on a variable, in one pass over it.
//!
//! Guards such as `i < N` and `n in s` give restrictions, and so do actions, which match nothing for
//! values that no label offers. A variable that has no value yet stands for any.

use super::listing::Effort;
use super::restriction::Bounds;
use super::{Outside, Restriction};
use crate::data::Binding;
use crate::data::eval::{Evaluator, Halt};
use crate::data::types::builtins::Builtin;
use crate::data::types::signature::FunctionId;
use crate::data::types::sorts::{BOOL, INT, SortId};
use crate::data::types::term::{Operator, TermId, VariableId};
use crate::data::values::{Kind, Value};

/// How deep a guard is followed into the functions that it calls.
const MAX_INLINING: u32 = 8;

/// A closed guard gets one part in so many of the steps: it may never end, and never be needed.
const SHARE_OF_A_GUARD: u64 = 16;

/// The search for a set of the variable's values outside which a term is `outside`.
#[derive(Clone, Copy)]
struct Goal {
    variable: VariableId,
    outside: bool,
    /// The calls that have been looked into on the way.
    inlined: u32,
}

impl Goal {
    fn with_outside(self, outside: bool) -> Goal {
        Goal { outside, ..self }
    }

    fn negated(self) -> Goal {
        self.with_outside(!self.outside)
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
            Outside::Is(outside) => self.restrict(term, Goal { variable, outside, inlined: 0 }),
            Outside::Alike => self.relevant_values(term, variable),
        }
    }

    /// A restriction for either truth value that has finitely many values, if there is one.
    pub fn finite_restriction(
        &mut self,
        variable: VariableId,
        mut restriction: impl FnMut(&mut Self, Outside) -> Result<Restriction, Halt>,
    ) -> Result<Option<Restriction>, Halt> {
        let may_be_negative = self.program.variables[variable].sort == INT;
        for outside in [false, true] {
            match restriction(self, Outside::Is(outside))? {
                Restriction::Between(Bounds { high: None, .. }) => {}
                Restriction::Between(Bounds { low: None, .. }) if may_be_negative => {}
                finite => return Ok(Some(finite)),
            }
        }
        Ok(None)
    }

    /// Outside the result, the value of a term does not depend on the variable.
    fn relevant_values(&mut self, id: TermId, variable: VariableId) -> Result<Restriction, Halt> {
        if !self.program.mentions(id, variable) {
            return Ok(Restriction::NONE);
        }
        let of_term = |this: &mut Self, outside| this.restriction(id, variable, outside);
        if let Some(restriction) = self.finite_restriction(variable, of_term)? {
            return Ok(restriction);
        }
        let term = &self.program.terms[id];
        let only_combines = matches!(
            term.operator,
            Operator::Builtin(Builtin::Not | Builtin::And | Builtin::Or | Builtin::Implies)
                | Operator::Binder { binding: Binding::Forall | Binding::Exists, .. }
        );
        if !only_combines {
            return Ok(Restriction::ALL);
        }
        let mut all = Restriction::NONE;
        for &operand in &term.operands {
            all = all.join(self.relevant_values(operand, variable)?, &self.heap);
        }
        Ok(all)
    }

    fn restrict(&mut self, id: TermId, goal: Goal) -> Result<Restriction, Halt> {
        let term = &self.program.terms[id];
        let operands = &term.operands[..];
        self.spend_at(1, term.span)?;
        if term.sort == BOOL && self.is_closed(id) {
            let steps = self.meter.budget().evaluation_steps() / SHARE_OF_A_GUARD;
            let value = self.try_within(steps, |this| this.evaluate(id))?;
            let is_known = value == Some(Value::boolean(goal.outside));
            return Ok(if is_known { Restriction::NONE } else { Restriction::ALL });
        }
        match term.operator {
            Operator::Builtin(Builtin::Not) => self.restrict(operands[0], goal.negated()),
            Operator::Builtin(connective @ (Builtin::And | Builtin::Or | Builtin::Implies)) => {
                self.restrict_connective(connective, operands, goal)
            }
            Operator::Builtin(Builtin::If) => self.restrict_branches(operands, goal),
            Operator::Binder { binding: Binding::Forall | Binding::Exists, .. } => {
                self.restrict(operands[0], goal)
            }
            _ if !self.program.mentions(id, goal.variable) => Ok(Restriction::ALL),
            Operator::MultiAction if !goal.outside => {
                self.restrict_actions(operands, goal.variable)
            }
            Operator::Builtin(Builtin::Compare(comparison)) => {
                let required = if goal.outside { comparison.negated() } else { comparison };
                self.where_comparison_holds(required, operands[0], operands[1], goal.variable)
            }
            Operator::Builtin(Builtin::In) => {
                self.restrict_membership(operands[0], operands[1], goal)
            }
            Operator::Call(function) if goal.inlined < MAX_INLINING => {
                self.restrict_call(function, operands, goal)
            }
            _ => Ok(Restriction::ALL),
        }
    }

    fn restrict_connective(
        &mut self,
        connective: Builtin,
        operands: &[TermId],
        goal: Goal,
    ) -> Result<Restriction, Halt> {
        let left_goal = if connective == Builtin::Implies { goal.negated() } else { goal };
        let left = self.restrict(operands[0], left_goal)?;
        // One true operand makes a disjunction true, and one false operand a conjunction false.
        let one_decides = goal.outside == (connective != Builtin::And);
        if (one_decides && left.is_none()) || (!one_decides && left.is_all()) {
            return Ok(left);
        }
        let right = self.restrict(operands[1], goal)?;
        Ok(if one_decides { left.meet(right, &self.heap) } else { left.join(right, &self.heap) })
    }

    /// A branch matters only where the condition may choose it.
    fn restrict_branches(&mut self, operands: &[TermId], goal: Goal) -> Result<Restriction, Halt> {
        let may_be_true = self.restrict(operands[0], goal.with_outside(false))?;
        let may_be_false = self.restrict(operands[0], goal.with_outside(true))?;
        let then = self.restrict(operands[1], goal)?.meet(may_be_true, &self.heap);
        let otherwise = self.restrict(operands[2], goal)?.meet(may_be_false, &self.heap);
        Ok(then.join(otherwise, &self.heap))
    }

    /// The values for which some label offers each of the actions.
    fn restrict_actions(
        &mut self,
        actions: &[TermId],
        variable: VariableId,
    ) -> Result<Restriction, Halt> {
        let mut all = Restriction::ALL;
        for &action in actions {
            if self.program.mentions(action, variable)
                && let Some(offered) = self.offered(action, variable)?
            {
                all = all.meet(Restriction::among(offered, &self.heap), &self.heap);
            }
        }
        Ok(all)
    }

    fn restrict_membership(
        &mut self,
        element: TermId,
        collection: TermId,
        goal: Goal,
    ) -> Result<Restriction, Halt> {
        if let Some(collection) = self.known(collection)?
            && let Some((others_are_members, exceptions)) =
                self.members_or_others(collection, self.program.terms[element].sort)?
            && others_are_members == goal.outside
            && let Some(solutions) =
                self.solutions_of_equality(element, &exceptions, goal.variable)?
        {
            return Ok(Restriction::among(solutions, &self.heap));
        }
        Ok(Restriction::ALL)
    }

    /// For a collection that is finite, `false` and its elements. For a set that lacks only finitely
    /// many, `true` and those.
    pub(super) fn members_or_others(
        &mut self,
        collection: Value,
        element: SortId,
    ) -> Result<Option<(bool, Vec<Value>)>, Halt> {
        if collection.is(Kind::List) {
            return Ok(self.whole_list(collection)?.map(|items| (false, items)));
        }
        let collection = self.listed_over(Effort::Rules, collection, element)?;
        if let Some(elements) = self.finite_elements(collection) {
            return Ok(Some((false, self.heap.parts(elements).to_vec())));
        }
        if !collection.is(Kind::GeneralSet) {
            return Ok(None);
        }
        let (base, keys) = self.base_and_keys(self.heap.parts(collection)[0]);
        let is_cofinite = self.constant_result(base) == Some(Value::TRUE);
        Ok(is_cofinite.then(|| (true, self.heap.parts(keys).to_vec())))
    }

    /// Looks into a function that one equation defines for all arguments, if one of those is the variable.
    fn restrict_call(
        &mut self,
        function: FunctionId,
        arguments: &[TermId],
        goal: Goal,
    ) -> Result<Restriction, Halt> {
        let terms = &self.program.terms;
        let [equation] = self.program.equations_of(function) else { return Ok(Restriction::ALL) };
        let mut parameters = Vec::new();
        for (&pattern, &sort) in
            equation.patterns.iter().zip(&self.program.signature.functions[function].parameters)
        {
            match terms[pattern].operator {
                Operator::Variable(own)
                    if terms[pattern].sort == sort && !parameters.contains(&own) =>
                {
                    parameters.push(own);
                }
                _ => return Ok(Restriction::ALL),
            }
        }
        let is_general = equation.condition.is_none() && equation.patterns.len() == arguments.len();
        let is_variable =
            |&argument: &TermId| terms[argument].operator == Operator::Variable(goal.variable);
        let Some(place) = arguments.iter().position(is_variable).filter(|_| is_general) else {
            return Ok(Restriction::ALL);
        };
        let mut values = Vec::new();
        for &argument in arguments {
            values.push(self.known(argument)?);
        }
        let inner = Goal { variable: parameters[place], inlined: goal.inlined + 1, ..goal };
        self.with_unbound(equation.scope.clone(), |this| {
            for (&parameter, value) in parameters.iter().zip(values) {
                this.bindings[parameter] = value;
            }
            this.restrict(equation.result, inner)
        })
    }
}
