//! Calls declared functions.
//!
//! The caller pushes the arguments, and they become the first slots of the callee's frame. A call that
//! is the last thing on a right side reuses that frame, so a loop by recursion needs no stack.

use super::compile::{Decision, Guard, Rule, Switch, Unit};
use super::{Evaluated, Evaluator, Frame, Halt};
use crate::base::text::Span;
use crate::data::types::signature::{FunctionId, Role};
use crate::data::types::term::TermId;
use crate::data::values::{Kind, Value};

/// What code in tail position gives in place of the result of the [`PendingCall`].
const PENDING: Value = Value::inline(Kind::Thunk, u32::MAX);

/// A call in tail position, whose arguments have been pushed.
#[derive(Clone, Copy, Default)]
pub(super) struct PendingCall {
    function: FunctionId,
    arguments: Frame,
    place: Span,
}

/// Whether the patterns and the condition of an equation are met.
#[derive(PartialEq, Eq)]
enum Match {
    Yes,
    No,
    /// It depends on an unknown part of an argument.
    Maybe,
}

impl Evaluator<'_> {
    pub(in crate::data) fn call(&mut self, function: FunctionId, arguments: &[Value]) -> Evaluated {
        let frame = self.slots.len();
        self.slots.extend_from_slice(arguments);
        self.invoke(function, frame)
    }

    /// Calls a function on the slots from `frame` on, and pops them.
    #[inline]
    pub(super) fn invoke(&mut self, function: FunctionId, frame: Frame) -> Evaluated {
        let result = self.run_calls(function, frame);
        self.slots.truncate(frame);
        result
    }

    /// Leaves a call to the loop of the function that is running.
    #[inline]
    pub(super) fn postpone(
        &mut self,
        function: FunctionId,
        arguments: Frame,
        place: Span,
    ) -> Value {
        self.pending_call = PendingCall { function, arguments, place };
        PENDING
    }

    /// The value of code in tail position, for those who need it at once after all.
    pub(super) fn finish(&mut self, result: Evaluated) -> Evaluated {
        if !matches!(result, Ok(PENDING)) {
            return result;
        }
        let PendingCall { function, arguments, place } = self.pending_call;
        self.place = place;
        self.invoke(function, arguments)
    }

    /// Runs a unit whose first slots have been pushed, and pops them.
    #[inline]
    pub(super) fn run_unit(&mut self, unit: &Unit, frame: Frame) -> Evaluated {
        self.fill_frame(frame, unit.frame_size);
        let result = unit.code.run(self, frame);
        self.slots.truncate(frame);
        result
    }

    /// The value in a slot. A thunk is evaluated, once.
    #[inline]
    pub(super) fn slot(&mut self, index: usize) -> Evaluated {
        let value = self.slots[index];
        if value.is(Kind::Thunk) { self.force(index) } else { Ok(value) }
    }

    #[inline(never)]
    fn force(&mut self, index: usize) -> Evaluated {
        self.spend(1)?;
        let thunk = self.slots[index];
        let unit = self.unit(TermId::from_u32(self.heap.symbol(thunk)))?;
        let frame = self.slots.len();
        self.slots.extend_from_slice(self.heap.parts(thunk));
        self.slots[index] = self.run_unit(unit, frame)?;
        Ok(self.slots[index])
    }

    fn run_calls(&mut self, mut function: FunctionId, frame: Frame) -> Evaluated {
        let mark = self.heap.mark();
        loop {
            self.spend(1)?;
            let count = self.slots.len() - frame;
            let mut result = match self.rewrite(function, frame, count)? {
                Some(result) => [result],
                None => [self.without_equation(function, frame, count)?],
            };
            if result[0] != PENDING {
                if self.heap.is_worth_compacting(mark) {
                    self.heap.compact(mark, &mut result);
                }
                return Ok(result[0]);
            }
            let next = self.pending_call;
            function = next.function;
            self.place = next.place;
            self.move_slots_down(next.arguments, frame);
            if self.heap.is_worth_compacting(mark) {
                self.heap.compact(mark, &mut self.slots[frame..]);
            }
        }
    }

    /// Makes the slots from `first` on the last ones, from `frame` on. They are too few for `memmove`.
    #[inline]
    fn move_slots_down(&mut self, first: usize, frame: Frame) {
        let count = self.slots.len() - first;
        for index in 0..count {
            self.slots[frame + index] = self.slots[first + index];
        }
        self.slots.truncate(frame + count);
    }

    /// Adds slots until the frame has its size.
    #[inline]
    fn fill_frame(&mut self, frame: Frame, size: usize) {
        while self.slots.len() < frame + size {
            self.slots.push(Value::ZERO);
        }
    }

    /// The result of the equation that applies to the arguments, if one does.
    pub(super) fn by_equations(
        &mut self,
        function: FunctionId,
        arguments: &[Value],
    ) -> Result<Option<Value>, Halt> {
        self.with_arguments(arguments, |this, frame| this.rewrite(function, frame, arguments.len()))
    }

    /// The same for an equation that has been compiled alone.
    pub(super) fn by_decisions(
        &mut self,
        decisions: &[Decision],
        frame_size: usize,
        arguments: &[Value],
    ) -> Result<Option<Value>, Halt> {
        self.with_arguments(arguments, |this, frame| {
            this.fill_frame(frame, frame_size);
            this.decide(decisions, frame)
        })
    }

    fn with_arguments(
        &mut self,
        arguments: &[Value],
        rewrite: impl FnOnce(&mut Self, Frame) -> Result<Option<Value>, Halt>,
    ) -> Result<Option<Value>, Halt> {
        self.spend(1)?;
        let frame = self.slots.len();
        self.slots.extend_from_slice(arguments);
        let result = rewrite(self, frame).transpose().map(|result| self.finish(result));
        self.slots.truncate(frame);
        result.transpose()
    }

    /// Equations with fewer arguments come first, and their result is applied to the others.
    #[inline(always)]
    fn rewrite(
        &mut self,
        function: FunctionId,
        frame: Frame,
        count: usize,
    ) -> Result<Option<Value>, Halt> {
        let definition = self.definition(function)?;
        let place = self.place;
        self.fill_frame(frame, definition.frame_size);
        for stage in definition.stages.iter().take_while(|stage| stage.arity <= count) {
            match self.decide(&stage.decisions, frame)? {
                None => {}
                Some(result) if stage.arity == count => return Ok(Some(result)),
                Some(result) => {
                    let head = self.finish(Ok(result))?;
                    let rest = self.forced(frame + stage.arity, count - stage.arity)?;
                    return self.apply(head, &rest).map(Some);
                }
            }
        }
        self.place = place;
        Ok(None)
    }

    #[inline(always)]
    fn decide(&mut self, decisions: &[Decision], frame: Frame) -> Result<Option<Value>, Halt> {
        for decision in decisions {
            let result = match decision {
                Decision::Rule(rule) => self.apply_rule(rule, frame)?,
                Decision::Switch(switch) => self.follow_switch(switch, frame)?,
            };
            if result.is_some() {
                return Ok(result);
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn apply_rule(&mut self, rule: &Rule, frame: Frame) -> Result<Option<Value>, Halt> {
        match self.test(&rule.guards, frame)? {
            Match::Yes => {
                self.meter.spend(rule.steps)?;
                rule.result.run(self, frame).map(Some)
            }
            Match::Maybe => Ok(Some(Value::UNKNOWN)),
            Match::No => Ok(None),
        }
    }

    fn follow_switch(&mut self, switch: &Switch, frame: Frame) -> Result<Option<Value>, Halt> {
        let value = self.slot(frame + switch.slot)?;
        if value.is(Kind::Unknown) {
            let may_match = switch.cases.keys().any(|&key| self.may_be(value, key));
            return Ok(may_match.then_some(Value::UNKNOWN));
        }
        let (key, parts) = self.heap.outermost(value);
        let Some(inner) = switch.cases.get(&key) else { return Ok(None) };
        for (slot, &part) in self.slots[frame + switch.fields..].iter_mut().zip(parts) {
            *slot = part;
        }
        self.decide(inner, frame)
    }

    #[inline]
    fn test(&mut self, guards: &[Guard], frame: Frame) -> Result<Match, Halt> {
        let mut all = Match::Yes;
        for guard in guards {
            match self.passes(guard, frame)? {
                Match::Yes => {}
                Match::No => return Ok(Match::No),
                Match::Maybe => all = Match::Maybe,
            }
        }
        Ok(all)
    }

    #[inline]
    fn passes(&mut self, guard: &Guard, frame: Frame) -> Result<Match, Halt> {
        let (passes, is_open) = match guard {
            Guard::Condition(condition) => {
                let value = condition.run(self, frame)?;
                (value == Value::TRUE, value.is_open())
            }
            Guard::Same(slot, code) => {
                let value = self.slot(frame + slot)?;
                let other = code.run(self, frame)?;
                let is_open = value.is_open() || other.is_open();
                if is_open && self.equal(value, other)? == Some(false) {
                    return Ok(Match::No);
                }
                (self.heap.same(value, other), is_open)
            }
            Guard::Belongs(slot, sort) => {
                let value = self.slot(frame + slot)?;
                let belongs = !value.kind().is_stuck() && self.belongs(value, *sort);
                (belongs, value.is_open() && !belongs)
            }
            Guard::Solve { slot, pattern, variable, scope, into } => {
                let value = self.slot(frame + slot)?;
                let solve = |this: &mut Self| this.solution(*pattern, value, *variable);
                let solution =
                    if value.is_open() { None } else { self.with_unbound(scope.clone(), solve)? };
                self.slots[frame + into] = solution.unwrap_or(Value::UNKNOWN);
                (solution.is_some(), value.is_open())
            }
        };
        Ok(match (passes, is_open) {
            (_, true) => Match::Maybe,
            (true, false) => Match::Yes,
            (false, false) => Match::No,
        })
    }

    /// The values of `count` slots.
    fn forced(&mut self, first: usize, count: usize) -> Result<Vec<Value>, Halt> {
        (first..first + count).map(|index| self.slot(index)).collect()
    }

    /// What a function gives by its role alone.
    #[inline(never)]
    fn without_equation(&mut self, function: FunctionId, frame: Frame, count: usize) -> Evaluated {
        let place = self.place;
        let arguments = self.forced(frame, count)?;
        self.place = place;
        match (&self.program.signature.functions[function].role, &arguments[..]) {
            (Role::Projection(fields), [structure, rest @ ..]) => {
                let field = self.project(function, fields, *structure);
                self.apply(field, rest)
            }
            (&Role::Recogniser(constructor), &[value]) => {
                Ok(self.recognise(function, constructor, value))
            }
            _ => Ok(self.normal_form(function, &arguments)),
        }
    }

    #[inline]
    pub(super) fn project(
        &mut self,
        projection: FunctionId,
        fields: &[(FunctionId, usize)],
        structure: Value,
    ) -> Value {
        if let Some((constructor, parts)) = self.construction(structure)
            && let Some(&(_, place)) = fields.iter().find(|(own, _)| *own == constructor)
        {
            return parts[place];
        }
        self.normal_form(projection, &[structure])
    }

    #[inline]
    pub(super) fn recognise(
        &mut self,
        recogniser: FunctionId,
        constructor: FunctionId,
        value: Value,
    ) -> Value {
        match self.construction(value) {
            Some((own, _)) => Value::boolean(own == constructor),
            None => self.normal_form(recogniser, &[value]),
        }
    }

    /// The constructor and the fields of a value that has them.
    #[inline]
    pub(in crate::data) fn construction(&self, value: Value) -> Option<(FunctionId, &[Value])> {
        if !value.is(Kind::Construction) && !value.is(Kind::Compared) {
            return None;
        }
        let (symbol, fields) = self.heap.open(value);
        Some((FunctionId::from_u32(symbol), fields))
    }
}
