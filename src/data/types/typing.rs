//! From expressions to terms, by mCRL2's rules: sorts are inferred from the operands, and numbers
//! widen where they must.

use super::sorts::{ANY, BOOL, NAT, POS, REAL, Sort, SortId};
use super::term::{Operator, TermId, VariableId};
use super::typer::{Typer, real};
use crate::base::collections::Id;
use crate::base::text::{Fault, Span};
use crate::data::syntax::sort_syntax::Declared;
use crate::data::{Binding, Expression, Shape};

/// Nested overloading can make the search for a reading exponential.
const MAX_TERMS: usize = 5_000_000;

impl<'a> Typer<'a> {
    /// The term of an expression that must fit `sort`.
    pub fn expect(&mut self, expression: Id<Expression>, sort: SortId) -> Result<TermId, Fault> {
        let term = self.infer(expression, sort)?;
        self.require(term, sort).map(|()| term)
    }

    /// `hint` only helps to choose among overloaded names.
    pub fn infer(&mut self, expression: Id<Expression>, hint: SortId) -> Result<TermId, Fault> {
        let Expression { ref shape, span } = self.expressions[expression];
        self.stack.check(span)?;
        if self.program.terms.len() > MAX_TERMS {
            return Err(
                Fault::new(span, format!("typing needs more than {MAX_TERMS} terms")).into_limit()
            );
        }
        let term = match *shape {
            Shape::Boolean(_) | Shape::Number(_) => {
                let value = self
                    .values
                    .constant(expression, self.expressions, self.program.text)
                    .ok_or_else(|| Fault::new(span, "this is no number"))?;
                let sort = self
                    .values
                    .integer(value)
                    .map_or(BOOL, |number| if number.is_zero() { NAT } else { POS });
                self.add(Operator::Constant(value), Vec::new(), sort, span)
            }
            Shape::Call(name, ref arguments) => self.call(name, arguments, hint, span)?,
            Shape::Apply(ref operands) => {
                let function = self.infer(operands[0], ANY)?;
                self.apply(function, &operands[1..], span)?
            }
            Shape::Binder(binding, ref declared, body) => {
                self.binder(binding, declared, body, hint, span)?
            }
            Shape::Where(body, ref definitions) => {
                let mut operands = definitions
                    .iter()
                    .map(|&(_, value)| self.infer(value, ANY))
                    .collect::<Result<Vec<_>, _>>()?;
                let first = self.program.variables.len() as VariableId;
                for (&(name, _), &value) in definitions.iter().zip(&operands) {
                    self.bind(name.of(self.program.text), name, self.sort_of(value), false);
                }
                let body = self.infer(body, hint);
                self.unbind(first..first + definitions.len() as VariableId);
                operands.push(body.clone()?);
                self.add(Operator::Where(first), operands, self.sort_of(body?), span)
            }
            _ => self.operation(shape, hint, span)?,
        };
        if self.sort_of(term) == REAL { Err(real(span)) } else { Ok(term) }
    }

    fn binder(
        &mut self,
        binding: Binding,
        declared: &'a [Declared],
        body: Id<Expression>,
        hint: SortId,
        span: Span,
    ) -> Result<TermId, Fault> {
        self.with_variables(declared, binding != Binding::Lambda, |this, own| {
            let from =
                Box::from_iter(own.clone().map(|variable| this.program.variable(variable).sort));
            let body = match (binding, &this.program.signature.sorts[hint]) {
                (Binding::Lambda, &Sort::Function(_, result)) => this.infer(body, result)?,
                (Binding::Lambda | Binding::Comprehension, _) => this.infer(body, ANY)?,
                _ => this.expect(body, BOOL)?,
            };
            let sort = match binding {
                Binding::Lambda => Sort::Function(from, this.sort_of(body)),
                Binding::Comprehension if this.sort_of(body) == BOOL => Sort::Set(from[0]),
                Binding::Comprehension => this.require(body, NAT).map(|()| Sort::Bag(from[0]))?,
                _ => Sort::Bool,
            };
            let (sort, end) = (
                this.program.signature.sorts.add(sort),
                this.program.variables.len() as VariableId,
            );
            Ok(this.add(Operator::Binder(binding, own, end), vec![body], sort, span))
        })
    }
}
