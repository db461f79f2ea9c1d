//! Types calls. An overloaded name takes the narrowest declaration that fits.

use super::builtins::{builtin_names, is_builtin};
use super::signature::with_suggestion;
use super::sorts::{ANY, Sort, SortId};
use super::term::{Operator, TermId};
use super::typer::Typer;
use crate::base::collections::Id;
use crate::base::text::{Fault, Span, counted, one_of, quote};
use crate::data::Expression;

impl Typer<'_> {
    pub(crate) fn apply(
        &mut self,
        function: TermId,
        arguments: &[Id<Expression>],
        span: Span,
    ) -> Result<TermId, Fault> {
        let name = quote(self.program.terms[function].span.of(self.program.text));
        let Sort::Function(from, result) =
            self.program.signature.sorts[self.sort_of(function)].clone()
        else {
            return Err(Fault::new(span, format!("{name} is no function, and takes no arguments")));
        };
        let operands = self.overload(&name, &[(from.to_vec(), result)], arguments, ANY, span)?.1;
        Ok(self.add(Operator::Apply, [vec![function], operands].concat(), result, span))
    }

    pub(crate) fn call(
        &mut self,
        name: Span,
        arguments: &[Id<Expression>],
        hint: SortId,
        span: Span,
    ) -> Result<TermId, Fault> {
        let text = name.of(self.program.text);
        if let Some(&variable) = self.scope.get(text).and_then(|bound| bound.last()) {
            let term = self.add(
                Operator::Variable(variable),
                Vec::new(),
                self.program.variable(variable).sort,
                name,
            );
            return if arguments.is_empty() { Ok(term) } else { self.apply(term, arguments, span) };
        }
        let signature = &mut self.program.signature;
        let declared = signature.by_name.get(text).cloned().unwrap_or_default();
        let kinds = declared.iter().map(|&id| match (&signature.functions[id], arguments) {
            (function, []) if !function.parameters.is_empty() => (
                Vec::new(),
                signature
                    .sorts
                    .add(Sort::Function(function.parameters.clone().into(), function.result)),
            ),
            (function, _) => (function.parameters.clone(), function.result),
        });
        let kinds = Vec::from_iter(kinds);
        let found = (!declared.is_empty())
            .then(|| self.overload(&quote(text), &kinds, arguments, hint, span));
        match found {
            Some(Ok((index, operands))) => {
                let is_value = operands.len()
                    < self.program.signature.functions[declared[index]].parameters.len();
                let operator = if is_value {
                    Operator::Function(declared[index])
                } else {
                    Operator::Call(declared[index])
                };
                Ok(self.add(operator, operands, kinds[index].1, span))
            }
            Some(Err(fault)) if !is_builtin(text) => Err(fault),
            _ if is_builtin(text) && !arguments.is_empty() => {
                self.builtin(text, arguments, hint, span)
            }
            _ if self
                .is_constructor
                .is_some_and(|is_constructor| is_constructor(text, arguments.len())) =>
            {
                let operands = arguments
                    .iter()
                    .map(|&argument| self.infer(argument, ANY))
                    .collect::<Result<_, _>>()?;
                Ok(self.add(Operator::Free(text.into()), operands, ANY, span))
            }
            _ => {
                let kind = if arguments.is_empty() {
                    "a variable or a declared constant"
                } else {
                    "a declared function"
                };
                let bound = self
                    .scope
                    .iter()
                    .filter(|(_, bound)| !bound.is_empty())
                    .map(|(name, _)| &**name);
                let known = bound
                    .chain(self.program.signature.by_name.keys().copied())
                    .chain(builtin_names());
                Err(with_suggestion(
                    Fault::new(name, format!("{} is not {kind}", quote(text))),
                    text,
                    known,
                ))
            }
        }
    }

    /// The narrowest of `kinds`, each parameters and a result, that takes the arguments; and their terms.
    pub fn overload(
        &mut self,
        name: &str,
        kinds: &[(Vec<SortId>, SortId)],
        arguments: &[Id<Expression>],
        hint: SortId,
        span: Span,
    ) -> Result<(usize, Vec<TermId>), Fault> {
        let possible = Vec::from_iter(
            (0..kinds.len()).filter(|&index| kinds[index].0.len() == arguments.len()),
        );
        let listed = |this: &Self, indices: &[usize]| {
            one_of(
                indices.iter().map(|&index| this.program.signature.sorts.product(&kinds[index].0)),
            )
        };
        if let [only] = possible[..] {
            return Ok((
                only,
                arguments
                    .iter()
                    .zip(&kinds[only].0)
                    .map(|(&argument, &sort)| self.expect(argument, sort))
                    .collect::<Result<_, _>>()?,
            ));
        } else if possible.is_empty() {
            let fault = Fault::new(
                span,
                format!(
                    "{name} takes {}, not {}",
                    counted(kinds[0].0.len() as u64, "argument"),
                    arguments.len()
                ),
            );
            let with_parameters =
                Vec::from_iter((0..kinds.len()).filter(|&index| !kinds[index].0.is_empty()));
            return Err(fault.with_help(if with_parameters.is_empty() {
                "leave the arguments out".to_owned()
            } else {
                format!("it takes {}", listed(self, &with_parameters))
            }));
        }
        // An argument that is itself ambiguous is tried again for each declaration.
        let plain = Vec::from_iter(arguments.iter().map(|&argument| self.infer(argument, ANY)));
        let mut readings = Vec::new();
        for &index in &possible {
            let operands = plain.iter().zip(arguments).zip(&kinds[index].0).map(
                |((term, &argument), &sort)| match term {
                    Ok(term) => self.require(*term, sort).map(|()| *term),
                    Err(fault) if fault.is_limit() => Err(fault.clone()),
                    Err(_) => self.expect(argument, sort),
                },
            );
            readings.extend(
                operands.collect::<Result<Vec<_>, _>>().ok().map(|operands| (index, operands)),
            );
        }
        let sorts = &self.program.signature.sorts;
        if readings.iter().any(|&(index, _)| sorts.fits(kinds[index].1, hint)) {
            readings.retain(|&(index, _)| sorts.fits(kinds[index].1, hint));
        }
        let is_narrower = |a: usize, b: usize| {
            let ((from, to), (other_from, other_to)) = (&kinds[a], &kinds[b]);
            from.iter().zip(other_from).all(|(&x, &y)| sorts.fits(x, y))
                && (from != other_from || sorts.fits(*to, *other_to))
        };
        if let Some(best) =
            readings.iter().position(|&(a, _)| readings.iter().all(|&(b, _)| is_narrower(a, b)))
        {
            return Ok(readings.swap_remove(best));
        } else if !readings.is_empty() {
            return Err(Fault::new(
                span,
                format!(
                    "{name} is declared for several sorts, and nothing here tells which is meant"
                ),
            )
            .with_help("compare it with a variable, or pass it where the sort is known"));
        }
        let found = plain
            .into_iter()
            .map(|term| term.map(|term| self.sort_of(term)))
            .collect::<Result<Vec<_>, _>>()?;
        let message =
            format!("{name} is not declared for {}", self.program.signature.sorts.product(&found));
        Err(Fault::new(span, message).with_help(format!("it takes {}", listed(self, &possible))))
    }
}
