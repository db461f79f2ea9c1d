//! Which arguments must wait until they are needed.
//!
//! mCRL2 evaluates an argument only if a pattern, a condition or the result needs it. Since a term
//! that does not reduce is a value, evaluating it early makes a difference only if that does not end.
//! So just those arguments are delayed that can come to a recursive function or a quantifier. Linear.

use super::strategy::needed_arguments;
use crate::base::collections::{Adjacency, IdVec};
use crate::data::Binding;
use crate::data::types::signature::FunctionId;
use crate::data::types::term::{Operator, Program, TermId};

pub(super) struct Laziness {
    /// For each parameter, whether an equation can apply before its argument is evaluated.
    is_lazy: IdVec<FunctionId, Vec<bool>>,
    may_diverge: IdVec<TermId, bool>,
}

fn is_quantifier(operator: &Operator) -> bool {
    matches!(operator, Operator::Binder { binding: Binding::Forall | Binding::Exists, .. })
}

impl Laziness {
    pub fn new(program: &Program) -> Laziness {
        let always_ends = functions_that_end(program);
        let mut may_diverge = IdVec::default();
        for term in program.terms.items() {
            let by_itself = match term.operator {
                Operator::Call(function) => !always_ends[function],
                ref other => is_quantifier(other),
            };
            may_diverge.add(by_itself || term.operands.iter().any(|&operand| may_diverge[operand]));
        }
        let functions = program.signature.functions.ids();
        Laziness {
            is_lazy: functions.map(|id| lazy_parameters(program, id)).collect(),
            may_diverge,
        }
    }

    pub fn is_lazy(&self, function: FunctionId, parameter: usize) -> bool {
        self.is_lazy[function].get(parameter) == Some(&true)
    }

    pub fn may_diverge(&self, term: TermId) -> bool {
        self.may_diverge[term]
    }
}

fn lazy_parameters(program: &Program, function: FunctionId) -> Vec<bool> {
    let mut is_lazy = Vec::new();
    for equation in program.equations_of(function) {
        is_lazy.resize(is_lazy.len().max(equation.patterns.len()), false);
        for (own, is_needed) in is_lazy.iter_mut().zip(needed_arguments(program, equation)) {
            *own |= !is_needed;
        }
    }
    is_lazy
}

/// The functions whose equations have no quantifier, and name only such functions.
fn functions_that_end(program: &Program) -> IdVec<FunctionId, bool> {
    let functions = &program.signature.functions;
    let mut calls = Vec::new();
    let mut obstacles = IdVec::filled(0usize, functions.len());
    for caller in functions.ids() {
        let equations = program.equations_of(caller).iter();
        let parts =
            equations.flat_map(|equation| equation.condition.into_iter().chain([equation.result]));
        for term in parts.flat_map(|part| program.subterms(part)) {
            if let Operator::Call(callee) = term.operator {
                calls.push((callee, caller));
                obstacles[caller] += 1;
            } else if is_quantifier(&term.operator) {
                obstacles[caller] += 1;
            }
        }
    }
    let callers = Adjacency::grouped(functions.len(), || calls.iter().copied());
    let mut waiting: Vec<_> = functions.ids().filter(|&id| obstacles[id] == 0).collect();
    while let Some(callee) = waiting.pop() {
        for &caller in &callers[callee] {
            obstacles[caller] -= 1;
            if obstacles[caller] == 0 {
                waiting.push(caller);
            }
        }
    }
    obstacles.items().iter().map(|&count| count == 0).collect()
}
