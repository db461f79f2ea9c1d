//! Types calls, and chooses among the declarations of an overloaded name as mCRL2 does.
//!
//! A declaration whose parameters are just the sorts of the arguments wins. Failing that, the first
//! declaration to which the arguments widen does, which need not be the narrowest. Where a declaration
//! says what the result must be, the overloads with just that result go before all others.

use super::builtins::Builtin;
use super::resolution::with_suggestion;
use super::signature::FunctionId;
use super::sorts::{ANY, Fit, Sort, SortId};
use super::term::{Binder, Operator, TermId};
use super::typer::Typer;
use super::wildcards::WILDCARD;
use crate::base::collections::Id;
use crate::base::text::{Fault, Span, counted, one_of, quote};
use crate::data::{Binding, Expression};

/// One declaration of a name.
pub(super) struct Overload {
    pub parameters: Vec<SortId>,
    pub result: SortId,
}

/// What the place of a call asks of its result.
#[derive(Clone, Copy)]
pub(super) struct Expected {
    pub sort: SortId,
    pub first: ChooseBy,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ChooseBy {
    Arguments,
    Result,
}

impl Expected {
    pub const ANYTHING: Expected = Expected { sort: ANY, first: ChooseBy::Arguments };
}

/// An overload that takes the arguments, by its index, and their terms.
pub(super) struct Reading {
    pub index: usize,
    pub operands: Vec<TermId>,
    fit: Fit,
}

impl Typer<'_> {
    /// Applies a term of a function sort.
    pub(super) fn apply(
        &mut self,
        function: TermId,
        arguments: &[Id<Expression>],
        span: Span,
    ) -> Result<TermId, Fault> {
        let name = quote(self.program.terms[function].span.of(self.text));
        let Sort::Function(from, result) = &self.program.signature.sorts[self.sort_of(function)]
        else {
            return Err(Fault::new(span, format!("{name} is no function, and takes no arguments")));
        };
        let only = [Overload { parameters: from.to_vec(), result: *result }];
        let mut operands = vec![function];
        operands.extend(
            self.choose_overload(&name, &only, arguments, Expected::ANYTHING, span)?.operands,
        );
        Ok(self.add(Operator::Apply, operands, only[0].result, span))
    }

    /// Types the use at `span` of a variable that is known by the span of its declaration.
    pub(super) fn variable_declared_at(
        &mut self,
        declaration: Span,
        span: Span,
    ) -> Result<TermId, Fault> {
        let variables = &self.program.variables;
        let mut in_scope = self.scope.get(declaration.of(self.text)).into_iter().flatten();
        let Some(&variable) = in_scope.rfind(|&&own| variables[own].span == declaration) else {
            return Err(self.undeclared(span, &[]));
        };
        Ok(self.add(Operator::Variable(variable), Vec::new(), variables[variable].sort, span))
    }

    /// Types a name with its arguments, if it has any.
    pub(super) fn call(
        &mut self,
        name_span: Span,
        arguments: &[Id<Expression>],
        expected: Expected,
        span: Span,
    ) -> Result<TermId, Fault> {
        let name = name_span.of(self.text);
        let declared = self.program.signature.functions_named(name).to_vec();
        let builtin = Builtin::named(name);
        if let Some(variable) = self.variable_named(name) {
            let sort = self.program.variables[variable].sort;
            // A variable that is no function does not hide a function of the same name.
            let is_hiding = self.program.signature.is_function(sort)
                || (declared.is_empty() && builtin.is_none());
            if arguments.is_empty() || is_hiding {
                let term = self.add(Operator::Variable(variable), Vec::new(), sort, name_span);
                return if arguments.is_empty() {
                    Ok(term)
                } else {
                    self.apply(term, arguments, span)
                };
            }
        }
        if self.accepts_wildcards && name == WILDCARD && arguments.is_empty() {
            return Ok(self.wildcard(span));
        }
        if !declared.is_empty() {
            let first_term = self.program.terms.len();
            let found = self.call_declared(name, &declared, arguments, expected, span);
            if found.is_ok() || builtin.is_none() {
                return found;
            }
            self.forget_terms_from(first_term);
        }
        let is_constructor = self.is_constructor.is_some_and(|test| test(name, arguments.len()));
        if let Some((builtin, arity)) = builtin.filter(|_| !arguments.is_empty()) {
            let first_term = self.program.terms.len();
            let call = check_arity(&quote(name), arity, arguments.len(), span)
                .and_then(|()| self.call_builtin(builtin, arguments, expected.sort, span));
            // In the labels `pick(1)` and `head(x)`, the name is that of a constructor.
            let is_meant = match &call {
                Ok(term) => !self.has_undeclared_operand(*term),
                Err(fault) => fault.is_limit(),
            };
            if is_meant || !is_constructor {
                return call;
            }
            self.forget_terms_from(first_term);
        }
        match builtin {
            Some((builtin, arity)) if !is_constructor => {
                self.builtin_as_value(builtin, arity, expected.sort, span)
            }
            _ if is_constructor => {
                let operands = self.infer_each(arguments)?;
                Ok(self.add(Operator::Free(name.into()), operands, ANY, span))
            }
            _ => Err(self.undeclared(name_span, arguments)),
        }
    }

    fn has_undeclared_operand(&self, term: TermId) -> bool {
        let terms = &self.program.terms;
        terms[term].operands.iter().any(|&own| matches!(terms[own].operator, Operator::Free(_)))
    }

    pub(super) fn infer_each(
        &mut self,
        expressions: &[Id<Expression>],
    ) -> Result<Vec<TermId>, Fault> {
        expressions.iter().map(|&expression| self.infer(expression, ANY)).collect()
    }

    fn undeclared(&self, name_span: Span, arguments: &[Id<Expression>]) -> Fault {
        let name = name_span.of(self.text);
        let kind = match arguments {
            [] => "a variable or a declared constant",
            _ => "a declared function",
        };
        let fault = Fault::new(name_span, format!("{} is not {kind}", quote(name)));
        if name == WILDCARD {
            return fault.with_help(
                "it matches any value only as an argument of an action, and if no label has `_`",
            );
        }
        let variables = self.scope.iter().filter(|(_, bound)| !bound.is_empty());
        let known = (variables.map(|(name, _)| &**name))
            .chain(self.program.signature.by_name.keys().map(|name| &**name))
            .chain(Builtin::names());
        with_suggestion(fault, name, known)
    }

    fn call_declared(
        &mut self,
        name: &str,
        declared: &[FunctionId],
        arguments: &[Id<Expression>],
        expected: Expected,
        span: Span,
    ) -> Result<TermId, Fault> {
        let mut overloads = Vec::new();
        for &id in declared {
            let function = &self.program.signature.functions[id];
            let mut own =
                Overload { parameters: function.parameters.clone(), result: function.result };
            if arguments.is_empty() && !own.parameters.is_empty() {
                // The function itself is meant, as a value.
                let parameters = std::mem::take(&mut own.parameters);
                own.result = self.add_sort(Sort::Function(parameters.into(), own.result));
            }
            overloads.push(own);
        }
        let Reading { index, operands, .. } =
            self.choose_overload(&quote(name), &overloads, arguments, expected, span)?;
        Ok(self.add(Operator::Call(declared[index]), operands, overloads[index].result, span))
    }

    /// A built-in without arguments is the `lambda` that applies it. Its sort must be known.
    fn builtin_as_value(
        &mut self,
        builtin: Builtin,
        arity: usize,
        hint: SortId,
        span: Span,
    ) -> Result<TermId, Fault> {
        let from: Box<[SortId]> = match (&self.program.signature.sorts[hint], builtin) {
            (Sort::Function(from, _), _) if from.len() == arity => from.clone(),
            (_, Builtin::Convert { from, .. }) => [from].into(),
            _ => {
                let name = quote(span.of(self.text));
                let cause = format!(
                    "{name} is built in for several sorts, and nothing here tells which is meant"
                );
                return Err(
                    Fault::new(span, cause).with_help("give it arguments, or write a `lambda`")
                );
            }
        };
        let first = self.program.variables.len();
        let mut operands = Vec::new();
        for &sort in &from {
            // No text can name this variable.
            let variable = self.bind("", span, sort, Binder::Other);
            operands.push(self.add(Operator::Variable(variable), Vec::new(), sort, span));
        }
        let own = self.variables_since(first);
        self.unbind(own.clone());
        let body = self.add_builtin(builtin, operands, span)?;
        let sort = self.add_sort(Sort::Function(from, self.sort_of(body)));
        let lambda = Operator::Binder { binding: Binding::Lambda, own: own.clone(), scope: own };
        Ok(self.add(lambda, vec![body], sort, span))
    }

    /// The overload that the arguments select. Messages call the name `subject`.
    pub(super) fn choose_overload(
        &mut self,
        subject: &str,
        overloads: &[Overload],
        arguments: &[Id<Expression>],
        expected: Expected,
        span: Span,
    ) -> Result<Reading, Fault> {
        let has_arity = |&index: &usize| overloads[index].parameters.len() == arguments.len();
        let candidates: Vec<_> = (0..overloads.len()).filter(has_arity).collect();
        if candidates.is_empty() {
            return Err(self.wrong_arity(subject, overloads, arguments.len(), span));
        }
        if let [index] = candidates[..] {
            let mut operands = Vec::new();
            for (&argument, &sort) in arguments.iter().zip(&overloads[index].parameters) {
                operands.push(self.expect(argument, sort)?);
            }
            return Ok(Reading { index, operands, fit: Fit::Exact });
        }

        let attempts: Vec<_> = arguments.iter().map(|&own| self.infer(own, ANY)).collect();
        let mut readings = Vec::new();
        for &index in &candidates {
            readings.extend(self.reading(index, &overloads[index], arguments, &attempts));
        }
        if readings.is_empty() {
            let found: Vec<_> = attempts.into_iter().collect::<Result<_, _>>()?;
            let found: Vec<_> = found.into_iter().map(|term| self.sort_of(term)).collect();
            let found = self.program.signature.sorts.product(&found);
            let taken = self.parameter_lists(candidates.iter().map(|&index| &overloads[index]));
            return Err(Fault::new(span, format!("{subject} is not declared for {found}"))
                .with_help(format!("it takes {taken}")));
        }
        self.best_reading(readings, overloads, expected).ok_or_else(|| {
            let cause = format!(
                "{subject} is declared for several sorts, and nothing here tells which is meant"
            );
            Fault::new(span, cause)
                .with_help("compare it with a variable, or pass it where the sort is known")
        })
    }

    /// An argument that could not be typed alone, being ambiguous itself, is tried again for `overload`.
    fn reading(
        &mut self,
        index: usize,
        overload: &Overload,
        arguments: &[Id<Expression>],
        attempts: &[Result<TermId, Fault>],
    ) -> Option<Reading> {
        let mut reading = Reading { index, operands: Vec::new(), fit: Fit::Exact };
        for (place, &sort) in overload.parameters.iter().enumerate() {
            let term = match &attempts[place] {
                Ok(term) => *term,
                Err(fault) if fault.is_limit() => return None,
                Err(_) => self.expect(arguments[place], sort).ok()?,
            };
            reading.fit =
                reading.fit.max(self.program.signature.sorts.fit(self.sort_of(term), sort)?);
            reading.operands.push(term);
        }
        Some(reading)
    }

    /// `None` if several fit exactly.
    fn best_reading(
        &self,
        mut readings: Vec<Reading>,
        overloads: &[Overload],
        expected: Expected,
    ) -> Option<Reading> {
        let sorts = &self.program.signature.sorts;
        let result_fit =
            |reading: &Reading| sorts.fit(overloads[reading.index].result, expected.sort);
        if readings.iter().any(|reading| result_fit(reading).is_some()) {
            readings.retain(|reading| result_fit(reading).is_some());
        }
        if expected.first == ChooseBy::Result {
            let has_the_result = |reading: &Reading| result_fit(reading) == Some(Fit::Exact);
            if !readings.iter().any(has_the_result) {
                return readings.into_iter().min_by_key(|reading| reading.fit == Fit::Loose);
            }
            readings.retain(has_the_result);
        }
        let best = readings.iter().map(|reading| reading.fit).min()?;
        readings.retain(|reading| reading.fit == best);
        if best != Fit::Exact {
            return readings.into_iter().next();
        }
        let best_result = readings.iter().map(result_fit).min()?;
        readings.retain(|reading| result_fit(reading) == best_result);

        // They differ in their results, or in the sort of an empty container. One that is narrower
        // than all others is taken to be meant.
        let is_narrower = |one: &Reading, other: &Reading| {
            let [one, other] = [one, other].map(|reading| &overloads[reading.index]);
            let mut parameters = one.parameters.iter().zip(&other.parameters);
            parameters.all(|(&own, &wider)| sorts.fits(own, wider))
                && (one.parameters != other.parameters || sorts.fits(one.result, other.result))
        };
        let narrowest =
            readings.iter().position(|one| readings.iter().all(|other| is_narrower(one, other)))?;
        Some(readings.swap_remove(narrowest))
    }

    fn wrong_arity(
        &self,
        subject: &str,
        overloads: &[Overload],
        given: usize,
        span: Span,
    ) -> Fault {
        let fault = arity_fault(subject, overloads[0].parameters.len(), given, span);
        let mut with_parameters =
            overloads.iter().filter(|own| !own.parameters.is_empty()).peekable();
        if with_parameters.peek().is_none() {
            return fault.with_help("leave the arguments out");
        }
        fault.with_help(format!("it takes {}", self.parameter_lists(with_parameters)))
    }

    fn parameter_lists<'o>(&self, overloads: impl Iterator<Item = &'o Overload>) -> String {
        one_of(overloads.map(|own| self.program.signature.sorts.product(&own.parameters)))
    }
}

fn check_arity(subject: &str, arity: usize, given: usize, span: Span) -> Result<(), Fault> {
    if arity == given { Ok(()) } else { Err(arity_fault(subject, arity, given, span)) }
}

fn arity_fault(subject: &str, arity: usize, given: usize, span: Span) -> Fault {
    Fault::new(span, format!("{subject} takes {}, not {given}", counted(arity as u64, "argument")))
}
