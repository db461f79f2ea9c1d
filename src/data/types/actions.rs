//! Types actions, by their declarations or as they stand.

use super::builtins::Builtin;
use super::calls::{ChooseBy, Expected, Overload};
use super::sorts::{ACTION, BOOL, SortId};
use super::term::{Operator, TermId};
use super::typer::{IsConstructor, Typer};
use crate::base::collections::Id;
use crate::base::text::{Fault, Span, one_of, quote};
use crate::data::{Expression, WrittenAction};

impl<'a> Typer<'a> {
    /// The term of an action, which is written at `span`. Only the arguments of one that is not
    /// declared may name the constructors that `is_constructor` knows.
    pub fn action(
        &mut self,
        (name, arguments): &WrittenAction,
        is_constructor: IsConstructor<'a>,
        span: Span,
    ) -> Result<TermId, Fault> {
        let name = name.of(self.text);
        let operands = match self.program.signature.actions.get(name) {
            Some(declarations) => {
                self.declared_arguments(name, declarations.clone(), arguments, span)?
            }
            None => {
                self.is_constructor = Some(is_constructor);
                let operands = self.infer_each(arguments);
                self.is_constructor = None;
                operands?
            }
        };
        Ok(self.add(Operator::Free(name.into()), operands, ACTION, span))
    }

    fn declared_arguments(
        &mut self,
        name: &str,
        declarations: Vec<Vec<SortId>>,
        arguments: &[Id<Expression>],
        span: Span,
    ) -> Result<Vec<TermId>, Fault> {
        let overloads = overloads(&declarations);
        let subject = format!("the action {}", quote(name));
        let first_term = self.program.terms.len();
        let chosen =
            self.choose_overload(&subject, &overloads, arguments, Expected::ANYTHING, span)?;

        // Now that their sorts are known, the arguments may be read otherwise.
        self.forget_terms_from(first_term);
        self.expect_each_declared(arguments, &declarations[chosen.index])
    }

    /// The place of the one declaration that the arguments of an action or a process fit, and their terms.
    /// Messages call the name `subject`.
    pub fn only_declaration(
        &mut self,
        subject: &str,
        declarations: &[Vec<SortId>],
        arguments: &[Id<Expression>],
        span: Span,
    ) -> Result<(usize, Vec<TermId>), Fault> {
        let first_term = self.program.terms.len();
        let mut fitting = Vec::new();
        for (index, sorts) in declarations.iter().enumerate() {
            if sorts.len() != arguments.len() {
                continue;
            }
            match self.expect_each_declared(arguments, sorts) {
                Ok(terms) if declarations.len() == 1 => return Ok((index, terms)),
                Ok(_) => fitting.push(index),
                Err(fault) if fault.is_limit() => return Err(fault),
                Err(_) => {}
            }
            self.forget_terms_from(first_term);
        }
        let index = match fitting[..] {
            [only] => only,
            [] => {
                // This says what is wrong.
                let overloads = overloads(declarations);
                self.choose_overload(subject, &overloads, arguments, Expected::ANYTHING, span)?
                    .index
            }
            _ => {
                let sorts = &self.program.signature.sorts;
                let lists = fitting.iter().map(|&index| sorts.product(&declarations[index]));
                let cause = format!("these arguments fit several declarations of {subject}");
                let help = format!("they may be {}; keep one, or use two names", one_of(lists));
                return Err(Fault::new(span, cause).with_help(help));
            }
        };
        Ok((index, self.expect_each_declared(arguments, &declarations[index])?))
    }

    pub(super) fn expect_each_declared(
        &mut self,
        arguments: &[Id<Expression>],
        sorts: &[SortId],
    ) -> Result<Vec<TermId>, Fault> {
        let pairs = arguments.iter().zip(sorts);
        pairs.map(|(&argument, &sort)| self.expect_declared(argument, sort)).collect()
    }

    /// The term of what looks like an action, if it is a Boolean expression. mCRL2 tries that first.
    pub fn condition_like_action(
        &mut self,
        (name, arguments): &WrittenAction,
        span: Span,
    ) -> Option<TermId> {
        let text = name.of(self.text);
        let is_builtin = !arguments.is_empty() && Builtin::named(text).is_some();
        if !self.is_known(text) && !is_builtin {
            return None;
        }
        let first_term = self.program.terms.len();
        let term = self
            .call(*name, arguments, Expected { sort: BOOL, first: ChooseBy::Result }, span)
            .ok();
        let condition = term.filter(|&term| self.sort_of(term) == BOOL);
        if condition.is_none() {
            self.forget_terms_from(first_term);
        }
        condition
    }
}

fn overloads(declarations: &[Vec<SortId>]) -> Vec<Overload> {
    let overload = |sorts: &Vec<SortId>| Overload { parameters: sorts.clone(), result: ACTION };
    declarations.iter().map(overload).collect()
}
