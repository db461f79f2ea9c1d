//! Types actions in which `_` stands for any value.
//!
//! Each wildcard is a variable of its own that never gets a value. It is free in its action, so that
//! nothing tries to evaluate that, and is not free in the multi-action around it.

use super::signature::FunctionId;
use super::sorts::{ACTION, ANY, SortId};
use super::term::{Binder, Operator, Program, Term, TermId, Variable};
use super::typer::{IsConstructor, Typer};
use crate::base::collections::Id;
use crate::base::text::{Fault, Span, quote};
use crate::data::{Comparison, Expression, Expressions, Shape, WrittenAction};

pub(crate) const WILDCARD: &str = "_";

/// Whether `_` is written anywhere in the `arguments`, whatever it means there.
pub(crate) fn mentions_wildcard(
    arguments: &[Id<Expression>],
    expressions: &Expressions,
    text: &str,
) -> bool {
    let mut waiting = arguments.to_vec();
    while let Some(id) = waiting.pop() {
        match &expressions[id].shape {
            Shape::Call(name, own) if own.is_empty() && name.of(text) == WILDCARD => return true,
            shape => waiting.extend(shape.operands()),
        }
    }
    false
}

impl<'a> Typer<'a> {
    /// As [`Self::action`], where an undeclared `_` is a wildcard. Such an action can fit several
    /// declarations, and then means any of the terms.
    pub fn action_with_wildcards(
        &mut self,
        action @ (_, arguments): &WrittenAction,
        is_constructor: IsConstructor<'a>,
        span: Span,
    ) -> Result<Vec<TermId>, Fault> {
        if self.is_known(WILDCARD) || !mentions_wildcard(arguments, self.expressions, self.text) {
            return Ok(vec![self.action(action, is_constructor, span)?]);
        }
        self.accepts_wildcards = true;
        let readings = self.readings_of_action(action, is_constructor, span);
        self.accepts_wildcards = false;
        readings.map_err(|fault| self.wildcard_under_operator(arguments).unwrap_or(fault))
    }

    /// A wildcard under an operator is a better reason for a failure than the sort that results.
    fn wildcard_under_operator(&self, arguments: &[Id<Expression>]) -> Option<Fault> {
        let mut waiting = arguments.to_vec();
        while let Some(id) = waiting.pop() {
            let Expression { shape, span } = &self.expressions[id];
            if let Shape::Call(_, operands) = shape {
                waiting.extend(operands);
            } else if mentions_wildcard(&[id], self.expressions, self.text) {
                return Some(misplaced(*span, self.text, "is no constructor"));
            }
        }
        None
    }

    fn readings_of_action(
        &mut self,
        action @ (name, arguments): &WrittenAction,
        is_constructor: IsConstructor<'a>,
        span: Span,
    ) -> Result<Vec<TermId>, Fault> {
        let name = name.of(self.text);
        let mut readings = Vec::new();
        for operands in self.fitting_arguments(name, arguments)? {
            readings.push(self.add(Operator::Free(name.into()), operands, ACTION, span));
        }
        if readings.is_empty() {
            // Either the action is not declared, or this says what is wrong.
            readings.push(self.action(action, is_constructor, span)?);
        }
        Ok(readings)
    }

    /// The terms of the arguments for each declaration that they fit, unless an earlier one gives them
    /// the same sorts.
    fn fitting_arguments(
        &mut self,
        name: &str,
        arguments: &[Id<Expression>],
    ) -> Result<Vec<Vec<TermId>>, Fault> {
        let mut declarations =
            self.program.signature.actions.get(name).cloned().unwrap_or_default();
        declarations.retain(|sorts| sorts.len() == arguments.len());
        let mut fitting = Vec::new();
        let mut seen: Vec<Vec<SortId>> = Vec::new();
        for declared in declarations {
            let first_term = self.program.terms.len();
            match self.expect_each_declared(arguments, &declared) {
                Ok(terms) => {
                    let sorts = terms.iter().map(|&term| self.sort_of(term)).collect();
                    if !seen.contains(&sorts) {
                        seen.push(sorts);
                        fitting.push(terms);
                        continue;
                    }
                }
                Err(fault) if fault.is_limit() => return Err(fault),
                Err(_) => {}
            }
            self.forget_terms_from(first_term);
        }
        Ok(fitting)
    }

    pub(super) fn wildcard(&mut self, span: Span) -> TermId {
        let variable = self.program.variables.add(Variable {
            name: WILDCARD.to_owned(),
            span,
            sort: ANY,
            binder: Binder::Wildcard,
            uses: Vec::new(),
        });
        self.add(Operator::Variable(variable), Vec::new(), ANY, span)
    }
}

impl Program {
    /// Whether the term is a wildcard, or an action or a part of one that has a wildcard inside.
    pub fn has_wildcard(&self, term: &Term) -> bool {
        term.free.iter().any(|&variable| self.variables[variable].binder == Binder::Wildcard)
    }

    pub fn is_wildcard(&self, term: &Term) -> bool {
        matches!(term.operator, Operator::Variable(_)) && self.has_wildcard(term)
    }

    /// Fails unless only constructors stand between each action and its wildcards.
    pub fn validate_wildcards(&self, multi_action: TermId) -> Result<(), Fault> {
        for term in self.subterms(multi_action) {
            if !self.has_wildcard(term) || self.is_wildcard(term) {
                continue;
            }
            let reason = match term.operator {
                Operator::Free(_) => continue,
                Operator::Call(function) if self.is_construction(term) => {
                    if self.has_namesake(function) {
                        "fits several constructors of that name"
                    } else if self.signature.own_comparison(Comparison::Equal, term.sort).is_some()
                    {
                        "has a sort with equations for `==`"
                    } else {
                        continue;
                    }
                }
                _ => "is no constructor",
            };
            return Err(misplaced(term.span, &self.signature.text, reason));
        }
        Ok(())
    }

    /// Whether another function has the same name, result and number of parameters.
    fn has_namesake(&self, function: FunctionId) -> bool {
        let own = &self.signature.functions[function];
        self.signature.functions_named(&own.name).iter().any(|&id| {
            let other = &self.signature.functions[id];
            id != function
                && other.result == own.result
                && other.parameters.len() == own.parameters.len()
        })
    }
}

fn misplaced(span: Span, text: &str, reason: &str) -> Fault {
    Fault::new(span, format!("`_` cannot stand in {}, which {reason}", quote(span.of(text))))
        .with_help("give the value a name and a sort, as in `exists n: Nat. a(n + 1)`")
}
