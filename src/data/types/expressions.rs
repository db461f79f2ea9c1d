//! From expressions to terms: sorts are inferred from the operands, and widen where they must.

use dashu_int::IBig;

use super::calls::{ChooseBy, Expected};
use super::sorts::{ANY, BOOL, Container, NAT, POS, Sort, SortId};
use super::term::{Binder, Operator, TermId};
use super::typer::Typer;
use crate::base::collections::Id;
use crate::base::text::{Fault, Span};
use crate::data::syntax::binder_scope::early_ends;
use crate::data::syntax::sort_syntax::Declared;
use crate::data::{Binding, EarlyEnd, Expression, Shape};

/// Nested overloading can make the search for a reading exponential.
const MAX_STEPS: usize = 5_000_000;
/// How many binders that end early are considered as the cause of an error.
const MAX_EARLY_ENDS: usize = 100;

impl Typer<'_> {
    /// The term of an expression that must fit `sort`.
    pub fn expect(&mut self, expression: Id<Expression>, sort: SortId) -> Result<TermId, Fault> {
        let first_term = self.program.terms.len();
        let term = self.infer(expression, sort)?;
        self.require(term, sort).inspect_err(|_| self.forget_terms_from(first_term))?;
        Ok(term)
    }

    /// The same for an argument of an action or a fixpoint, or the right side of an equation. There
    /// mCRL2 chooses an overload by its result first, and elsewhere by its arguments.
    pub fn expect_declared(
        &mut self,
        expression: Id<Expression>,
        sort: SortId,
    ) -> Result<TermId, Fault> {
        let mut parts = vec![expression];
        while let Some(part) = parts.pop() {
            self.declared_sorts.insert(part);
            match &self.expressions[part].shape {
                Shape::Where(body, _) | Shape::Binder(Binding::Lambda, _, body) => {
                    parts.push(*body)
                }
                Shape::List(items) | Shape::Set(items) | Shape::Bag(items) => parts.extend(items),
                _ => {}
            }
        }
        self.expect(expression, sort)
    }

    /// `hint` only helps to choose among overloaded names, where mCRL2's rule gives no sort that fits.
    pub fn infer(&mut self, expression: Id<Expression>, hint: SortId) -> Result<TermId, Fault> {
        let span = self.expressions[expression].span;
        self.stack.check(span)?;
        self.steps += 1;
        if self.steps > MAX_STEPS {
            let cause = format!("typing needs more than {MAX_STEPS} terms");
            return Err(Fault::new(span, cause).into_limit());
        }
        let first_term = self.program.terms.len();
        self.term_of(expression, hint).inspect_err(|_| self.forget_terms_from(first_term))
    }

    fn term_of(&mut self, expression: Id<Expression>, hint: SortId) -> Result<TermId, Fault> {
        let Expression { ref shape, span } = self.expressions[expression];
        match *shape {
            Shape::Boolean(value) => Ok(self.add(Operator::Boolean(value), Vec::new(), BOOL, span)),
            Shape::Number(digits) => {
                let number = digits.of(self.text).parse::<IBig>();
                let number = number.map_err(|_| Fault::new(span, "this is no number"))?;
                let sort = if number.is_zero() { NAT } else { POS };
                Ok(self.add(Operator::Number(number), Vec::new(), sort, span))
            }
            Shape::Call(name, ref arguments) => {
                let is_declared = hint != ANY && self.declared_sorts.contains(&expression);
                let first = if is_declared { ChooseBy::Result } else { ChooseBy::Arguments };
                self.call(name, arguments, Expected { sort: hint, first }, span)
                    .map_err(|fault| self.blame_ended_binder(fault, name))
            }
            Shape::Variable(declaration) => self.variable_declared_at(declaration, span),
            Shape::Apply(ref operands) => {
                let any_function =
                    self.add_sort(Sort::Function(vec![ANY; operands.len() - 1].into(), ANY));
                let function = self.infer(operands[0], any_function)?;
                self.apply(function, &operands[1..], span)
            }
            Shape::Binder(binding, ref declared, body) => {
                self.binder(binding, declared, body, hint, span)
            }
            Shape::Where(body, ref definitions) => self.where_clause(body, definitions, hint, span),
            Shape::List(ref items) => self.list(items, hint, span),
            Shape::Set(ref items) => self.set(items, hint, span),
            Shape::Bag(ref entries) => self.bag(entries, hint, span),
            Shape::Update(operands) => self.update(operands, hint, span),
            Shape::Unary(operator, operand) => self.unary(operator, operand, hint, span),
            Shape::Binary(operator, left, right) => {
                self.binary(operator, [left, right], hint, span)
            }
        }
    }

    /// The definitions do not see each other.
    fn where_clause(
        &mut self,
        body: Id<Expression>,
        definitions: &[(Span, Id<Expression>)],
        hint: SortId,
        span: Span,
    ) -> Result<TermId, Fault> {
        let mut operands = Vec::new();
        for &(_, value) in definitions {
            operands.push(self.infer(value, ANY)?);
        }
        let first = self.program.variables.len();
        for (&(name, _), &value) in definitions.iter().zip(&operands) {
            self.bind(name.of(self.text), name, self.sort_of(value), Binder::Other);
        }
        let own = self.variables_since(first);
        let body = self.infer(body, hint);
        self.unbind(own.clone());
        let body = body?;
        operands.push(body);
        Ok(self.add(Operator::Where(own), operands, self.sort_of(body), span))
    }

    fn binder(
        &mut self,
        binding: Binding,
        declared: &[Declared],
        body: Id<Expression>,
        hint: SortId,
        span: Span,
    ) -> Result<TermId, Fault> {
        let first = self.program.variables.len();
        let binder = match binding {
            Binding::Forall | Binding::Exists => Binder::Quantifier,
            Binding::Comprehension => Binder::Comprehension,
            Binding::Lambda => Binder::Other,
        };
        let own = self.declare(declared, binder)?;
        let body_span = self.expressions[body].span;
        let body = match (binding, &self.program.signature.sorts[hint]) {
            (Binding::Lambda, &Sort::Function(_, result)) => self.infer(body, result),
            (Binding::Lambda | Binding::Comprehension, _) => self.infer(body, ANY),
            (Binding::Forall | Binding::Exists, _) => self.expect(body, BOOL),
        };
        self.unbind(own.clone());
        let body = body.map_err(|fault| self.blame_short_body(fault, span, body_span))?;

        let from: Box<[_]> = own.clone().map(|own| self.program.variables[own].sort).collect();
        let sort = match binding {
            Binding::Forall | Binding::Exists => Sort::Bool,
            Binding::Lambda => Sort::Function(from, self.sort_of(body)),
            Binding::Comprehension if self.sort_of(body) == BOOL => {
                Sort::Container(Container::Set, from[0])
            }
            Binding::Comprehension => {
                self.require(body, NAT)?;
                Sort::Container(Container::Bag, from[0])
            }
        };
        let sort = self.add_sort(sort);
        let scope = self.variables_since(first);
        Ok(self.add(Operator::Binder { binding, own, scope }, vec![body], sort, span))
    }

    fn early_ends(&self) -> &[EarlyEnd] {
        self.early_ends.get_or_init(|| {
            let kinds = [Binding::Forall, Binding::Exists, Binding::Lambda];
            early_ends(self.expressions, &kinds, self.text).take(MAX_EARLY_ENDS).collect()
        })
    }

    /// If the fault is at a name that a binder would bind but for its early end, says so.
    fn blame_ended_binder(&self, fault: Fault, span: Span) -> Fault {
        let name = span.of(self.text);
        if fault.span() != span || self.is_known(name) {
            return fault;
        }
        let would_bind = |binder: &&EarlyEnd| {
            (binder.rest.start()..binder.rest.end()).contains(&span.start())
                && binder.names.iter().any(|own| own.of(self.text) == name)
        };
        match self.early_ends().iter().rfind(would_bind) {
            Some(binder) => binder.blame(fault, name, self.text),
            None => fault,
        }
    }

    /// If the fault is about the whole `body` of a binder that ends early, says so.
    fn blame_short_body(&self, fault: Fault, binder: Span, body: Span) -> Fault {
        if fault.span() != body {
            return fault;
        }
        match self.early_ends().iter().find(|early| early.binder == binder) {
            Some(early) => early.blame(fault, early.names[0].of(self.text), self.text),
            None => fault,
        }
    }

    /// Expressions of one sort, and that sort. One that is clear helps those that are ambiguous.
    pub(super) fn alike(
        &mut self,
        expressions: &[Id<Expression>],
        hint: SortId,
    ) -> Result<(Vec<TermId>, SortId), Fault> {
        let attempts: Vec<_> = expressions.iter().map(|&own| self.infer(own, hint)).collect();
        let mut sort = ANY;
        for &term in attempts.iter().flatten() {
            sort = self.joined(sort, term)?;
        }
        let mut terms = Vec::new();
        for (attempt, &expression) in attempts.into_iter().zip(expressions) {
            let knows_more = sort != ANY && sort != hint;
            let term = match attempt {
                Err(fault) if knows_more && !fault.is_limit() => self.infer(expression, sort)?,
                other => other?,
            };
            sort = self.joined(sort, term)?;
            terms.push(term);
        }
        Ok((terms, sort))
    }

    /// The narrowest sort that both `sort` and the term fit.
    pub(super) fn joined(&mut self, sort: SortId, term: TermId) -> Result<SortId, Fault> {
        let own = self.sort_of(term);
        match self.program.signature.sorts.join(sort, own) {
            Some(joined) => Ok(joined),
            None => self.require(term, sort).map(|()| sort),
        }
    }
}
