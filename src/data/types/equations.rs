//! Types the equations of a specification.
//!
//! The equations of a mapping are typed only if some term uses it, so a formula costs little on a
//! large specification. Those of constructors and built-ins are always typed: they can apply to a value
//! that a quantifier or a label supplies, although no term names them.

use rustc_hash::FxHashMap;

use super::builtins::Builtin;
use super::signature::{Function, FunctionId, Role, Signature};
use super::sorts::{ANY, BOOL};
use super::term::{Binder, Equation, Operator, Program, TermId};
use super::typer::Typer;
use crate::base::collections::Id;
use crate::base::text::{Fault, Span, quote};
use crate::data::syntax::declarations::WrittenEquation;
use crate::data::{Expression, Expressions, Shape};

/// The equations that are not typed yet.
pub(super) struct PendingEquations<'a> {
    /// By the name of the mapping at their head.
    unused: FxHashMap<Box<str>, Vec<&'a WrittenEquation>>,
    /// Groups that must be typed. Each is in the order of the text.
    needed: Vec<Vec<&'a WrittenEquation>>,
}

impl<'a> PendingEquations<'a> {
    pub fn new(
        equations: &'a [WrittenEquation],
        expressions: &Expressions,
        signature: &Signature,
    ) -> Self {
        let is_constructor = |&id: &FunctionId| signature.functions[id].role == Role::Constructor;
        let is_only_a_mapping = |name: &&str| {
            Builtin::named(name).is_none()
                && !signature.functions_named(name).iter().any(is_constructor)
        };
        let mut unused = FxHashMap::<_, Vec<_>>::default();
        let mut always = Vec::new();
        for equation in equations {
            let name = head_name(equation.left, expressions).map(|name| name.of(&signature.text));
            match name.filter(is_only_a_mapping) {
                Some(name) => unused.entry(name.into()).or_default().push(equation),
                None => always.push(equation),
            }
        }
        PendingEquations { unused, needed: vec![always] }
    }

    pub fn note_use(&mut self, name: &str) {
        self.needed.extend(self.unused.remove(name));
    }
}

/// The name that a left side applies, unless it has an operator there.
fn head_name(mut left: Id<Expression>, expressions: &Expressions) -> Option<Span> {
    loop {
        match &expressions[left].shape {
            Shape::Apply(operands) => left = operands[0],
            Shape::Call(name, _) => return Some(*name),
            _ => return None,
        }
    }
}

impl Typer<'_> {
    /// Types the equations that the terms so far can come to need.
    pub fn finish(mut self) -> Result<Program, Fault> {
        self.scope.clear();
        self.is_constructor = None;
        while let Some(group) = self.pending.needed.pop() {
            for written in group {
                self.add_equation(written)?;
            }
        }
        Ok(self.program)
    }

    fn add_equation(&mut self, written: &WrittenEquation) -> Result<(), Fault> {
        let first_variable = self.program.variables.len();
        let own = self.declare(written.variables.iter(), Binder::Other)?;
        let (left, result) = self.sides(written)?;
        let condition = match written.condition {
            Some(condition) => Some(self.expect(condition, BOOL)?),
            None => None,
        };
        self.unbind(own);
        for part in condition.into_iter().chain([result]) {
            self.require_variables_on_left(part, left)?;
        }
        // mCRL2 has no use for an equation with a variable or a number at its head either.
        if let Some((function, patterns)) = self.head_and_patterns(left, result) {
            let scope = self.variables_since(first_variable);
            let equation = Equation { left, patterns, condition, result, scope };
            self.program.equations.entry(function).or_default().push(equation);
        }
        Ok(())
    }

    /// The left side gives the sort. If it is ambiguous, or its first reading is too narrow, the right
    /// side does.
    fn sides(&mut self, written: &WrittenEquation) -> Result<(TermId, TermId), Fault> {
        let first_term = self.program.terms.len();
        let by_left = self.infer(written.left, ANY).and_then(|left| {
            let right = self.expect_declared(written.right, self.sort_of(left))?;
            Ok((left, right))
        });
        let fault = match by_left {
            Ok(sides) => return Ok(sides),
            Err(fault) => fault,
        };
        self.forget_terms_from(first_term);
        let by_right = self.infer(written.right, ANY).and_then(|right| {
            let left = self.infer(written.left, self.sort_of(right))?;
            self.require(right, self.sort_of(left))?;
            Ok((left, right))
        });
        by_right.or(Err(fault))
    }

    fn require_variables_on_left(&self, part: TermId, left: TermId) -> Result<(), Fault> {
        let program = &self.program;
        let part = &program.terms[part];
        let Some(&missing) = part.free.iter().find(|&&own| !program.mentions(left, own)) else {
            return Ok(());
        };
        let name = quote(&program.variables[missing].name);
        Err(Fault::new(part.span, format!("the left side of this equation gives {name} no value"))
            .with_help("every variable of an equation must occur on its left side"))
    }

    fn head_and_patterns(
        &mut self,
        left: TermId,
        result: TermId,
    ) -> Option<(FunctionId, Vec<TermId>)> {
        let term = &self.program.terms[left];
        let Operator::Builtin(builtin) = term.operator else { return self.program.flat_call(left) };
        let patterns = term.operands.clone();
        let mut parameters: Vec<_> = patterns.iter().map(|&own| self.sort_of(own)).collect();
        let [own_sort, result_sort] = [left, result].map(|side| self.sort_of(side));
        let sorts = &mut self.program.signature.sorts;
        if let Builtin::Compare(_) = builtin {
            parameters = vec![sorts.join(parameters[0], parameters[1])?; 2];
        }
        // In `head([]) = d`, only the right side tells which lists are meant.
        let result = sorts.join(own_sort, result_sort)?;
        let name = self.program.text(self.program.terms[left].span).into();
        let function = Function { name, parameters, result, role: Role::Builtin(builtin) };
        Some((self.program.signature.declare(function), patterns))
    }
}
