//! The values of variables by their ids, for those who work on terms and not on compiled code.

use super::{Evaluator, Halt, decided};
use crate::data::types::term::{Operator, TermId, VariableId, Variables};
use crate::data::values::{Kind, Value};

/// Runs `work` with `variables` bound to `values`, and as they were afterwards.
pub(crate) fn with_bound<'a, Host: AsMut<Evaluator<'a>>, T>(
    host: &mut Host,
    variables: &[VariableId],
    values: &[Value],
    work: impl FnOnce(&mut Host) -> T,
) -> T {
    let bindings = &mut host.as_mut().bindings;
    let mut saved = Vec::with_capacity(variables.len());
    for (&variable, &value) in variables.iter().zip(values) {
        saved.push(bindings[variable].replace(value));
    }
    let result = work(host);
    for (&variable, value) in variables.iter().zip(saved) {
        host.as_mut().bindings[variable] = value;
    }
    result
}

impl Evaluator<'_> {
    /// Whether all free variables of the term are bound.
    pub fn is_closed(&self, term: TermId) -> bool {
        self.program.terms[term].free.iter().all(|&variable| self.bindings[variable].is_some())
    }

    /// Binds each variable to the kept value that its term had before any of them changed.
    pub fn assign(&mut self, assignments: &[(VariableId, TermId)]) -> Result<(), Halt> {
        // The values wait above the frames of calls, which saves an allocation.
        let first = self.slots.len();
        for &(_, term) in assignments {
            match self.evaluate(term) {
                Ok(value) => self.slots.push(self.heap.keep(value)),
                Err(halt) => {
                    self.slots.truncate(first);
                    return Err(halt);
                }
            }
        }
        for (&(variable, _), value) in assignments.iter().zip(self.slots.drain(first..)) {
            self.bindings[variable] = Some(value);
        }
        Ok(())
    }

    /// The kept tuple of the values of some bound variables, and one more.
    pub fn kept_tuple(&mut self, symbol: u32, variables: &[VariableId], last: Value) -> Value {
        let first = self.slots.len();
        let values = variables.iter().map(|&own| self.bindings[own].unwrap_or(Value::UNKNOWN));
        self.slots.extend(values);
        self.slots.push(last);
        self.in_region(|this| {
            let tuple = this.heap.add(Kind::Tuple, symbol, &this.slots[first..]);
            this.slots.truncate(first);
            this.heap.keep(tuple)
        })
    }

    /// The value of a term, if it is closed and munu can tell it.
    #[inline]
    pub fn value_if_closed(&mut self, term: TermId) -> Result<Option<Value>, Halt> {
        if !self.is_closed(term) {
            return Ok(None);
        }
        decided(self.evaluate(term))
    }

    /// The same, if no part of the value is unknown.
    pub(in crate::data) fn known(&mut self, term: TermId) -> Result<Option<Value>, Halt> {
        Ok(self.value_if_closed(term)?.filter(|value| !value.is_open()))
    }

    /// Runs `work` with `variables` unbound at first, and as they were afterwards. A recursive function
    /// can come back to a binder whose variables are still in use.
    pub(in crate::data) fn with_unbound<T>(
        &mut self,
        variables: Variables,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let saved: Vec<_> =
            variables.clone().map(|variable| self.bindings[variable].take()).collect();
        let result = work(self);
        for (variable, value) in variables.zip(saved) {
            self.bindings[variable] = value;
        }
        result
    }

    /// Runs `work` inside a binder: its free variables are `captured`, and all others in it are unbound.
    pub(in crate::data) fn inside_binder<T>(
        &mut self,
        binder: TermId,
        captured: &[Value],
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let term = &self.program.terms[binder];
        let scope = match &term.operator {
            Operator::Binder { scope, .. } => scope.clone(),
            _ => Variables::new(0..0),
        };
        with_bound(self, &term.free, captured, |this| this.with_unbound(scope, work))
    }
}
