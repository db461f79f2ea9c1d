//! The state of typing: the terms so far, the variables in scope, and the equations still to do.
//!
//! Equations are typed only for the functions that are used, so the rest of a specification may hold
//! what munu does not know, such as real numbers.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::signature::{FunctionId, Role, Signature};
use super::sorts::{ANY, BOOL, REAL, Sort, SortId};
use super::term::{Equation, Operator, Program, Term, TermId, Variable, VariableId};
use crate::base::collections::Id;
use crate::base::text::{Fault, Span, quote};
use crate::data::syntax::declarations::{Declarations, WrittenEquation};
use crate::data::syntax::sort_syntax::Declared;
use crate::data::{Binary, Expressions, Shape, Stack, Values};

/// Whether an undeclared name, with so many arguments, is a constructor.
pub(crate) type IsConstructor<'a> = &'a dyn Fn(&str, usize) -> bool;

pub(crate) struct Typer<'a> {
    pub program: Program<'a>,
    pub values: Values,
    pub(crate) expressions: &'a Expressions,
    pub stack: Stack,
    /// For each name, its variables, innermost last.
    pub(crate) scope: FxHashMap<String, Vec<VariableId>>,
    /// The equations, by the name at their head.
    written: FxHashMap<&'a str, Vec<&'a WrittenEquation>>,
    /// Functions that are used, but whose equations are not typed yet.
    wanted: Vec<FunctionId>,
    /// Only while an action's arguments are typed.
    pub is_constructor: Option<IsConstructor<'a>>,
}

pub(crate) fn real(span: Span) -> Fault {
    Fault::new(span, "real-valued data is not supported")
        .with_help("munu computes with Pos, Nat and Int")
}

impl<'a> Typer<'a> {
    pub fn new(
        declarations: &'a Declarations,
        expressions: &'a Expressions,
        text: &'a str,
        values: Values,
        stack: Stack,
    ) -> Result<Self, Fault> {
        let mut written = FxHashMap::<_, Vec<_>>::default();
        for equation in &declarations.equations {
            let mut head = equation.left;
            while let Shape::Apply(ref operands) = expressions[head].shape {
                head = operands[0];
            }
            match expressions[head].shape {
                Shape::Call(name, _) => written.entry(name.of(text)).or_default().push(equation),
                Shape::Binary(Binary::Compare(comparison), ..) => {
                    written.entry(comparison.sign()).or_default().push(equation)
                }
                _ => {}
            }
        }
        let (terms, variables, equations, scope, wanted) = Default::default();
        let program = Program {
            text,
            signature: Signature::new(declarations, text)?,
            terms,
            variables,
            equations,
        };
        let mut typer = Typer {
            program,
            values,
            expressions,
            stack,
            scope,
            written,
            wanted,
            is_constructor: None,
        };
        declarations.equations.iter().for_each(|equation| typer.note_comparison(equation));
        Ok(typer)
    }

    /// Declares the comparison that an equation defines, if it does. Any sort may hold that one, so
    /// this cannot wait for a use.
    fn note_comparison(&mut self, equation: &'a WrittenEquation) {
        let Shape::Binary(Binary::Compare(comparison), left, right) =
            self.expressions[equation.left].shape
        else {
            return;
        };
        let sides = self.with_variables(equation.variables.iter(), false, |this, _| {
            this.alike(&[left, right], ANY)
        });
        let signature = &mut self.program.signature;
        if let Ok((_, sort)) = sides
            && matches!(signature.sorts[sort], Sort::Named(_))
            && !signature.structures.contains(&sort)
        {
            let function = signature.declare(
                comparison.sign(),
                vec![sort; 2],
                BOOL,
                Role::Comparison(comparison),
            );
            signature.comparisons.insert((comparison, sort), function);
            self.wanted.push(function);
        }
    }

    pub fn sort_of(&self, term: TermId) -> SortId {
        self.program.terms[term].sort
    }

    pub fn add(
        &mut self,
        operator: Operator,
        operands: Vec<TermId>,
        sort: SortId,
        span: Span,
    ) -> TermId {
        let Program { terms, variables, equations, signature, .. } = &mut self.program;
        let id = Id::new(terms.len());
        let mut free = Vec::from_iter(
            operands.iter().flat_map(|&operand| terms[operand].free.iter().copied()),
        );
        match operator {
            Operator::Variable(variable) => {
                free.push(variable);
                variables[variable as usize].uses.push(id);
            }
            Operator::Binder(_, ref own, _) => free.retain(|variable| !own.contains(variable)),
            Operator::Where(first) => free
                .retain(|variable| !(first..first + operands.len() as u32 - 1).contains(variable)),
            Operator::Call(function) | Operator::Function(function)
                if !equations.contains_key(&function) =>
            {
                equations.insert(function, Vec::new());
                self.wanted.extend(
                    self.written
                        .contains_key(&*signature.functions[function].name)
                        .then_some(function),
                );
            }
            _ => {}
        }
        free.sort_unstable();
        free.dedup();
        operands.iter().for_each(|&operand| terms[operand].parent = Some(id));
        terms.add(Term { operator, operands, sort, span, free: free.into(), parent: None })
    }

    /// Brings a variable into scope.
    pub fn bind(
        &mut self,
        name: &str,
        span: Span,
        sort: SortId,
        is_quantified: bool,
    ) -> VariableId {
        let id = self.program.variables.len() as VariableId;
        self.program.variables.push(Variable {
            name: name.to_owned(),
            span,
            sort,
            is_quantified,
            uses: Vec::new(),
        });
        self.scope.entry(name.to_owned()).or_default().push(id);
        id
    }

    pub fn is_known(&self, name: &str) -> bool {
        self.scope.get(name).is_some_and(|bound| !bound.is_empty())
            || self.program.signature.by_name.contains_key(name)
    }

    /// Runs `work` with `declared` in scope.
    pub fn with_variables<T>(
        &mut self,
        declared: impl IntoIterator<Item = &'a Declared>,
        are_quantified: bool,
        work: impl FnOnce(&mut Self, Range<VariableId>) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let variables = self.declare(declared, are_quantified)?;
        let result = work(self, variables.clone());
        self.unbind(variables);
        result
    }

    /// Brings variables into scope, until [`Self::unbind`].
    pub fn declare(
        &mut self,
        declared: impl IntoIterator<Item = &'a Declared>,
        are_quantified: bool,
    ) -> Result<Range<VariableId>, Fault> {
        let first = self.program.variables.len() as VariableId;
        for Declared { name, sort } in declared {
            let resolved = self.program.signature.resolve(sort)?;
            if are_quantified && resolved == REAL {
                return Err(real(sort.span));
            }
            self.bind(name.of(self.program.text), *name, resolved, are_quantified);
        }
        Ok(first..self.program.variables.len() as VariableId)
    }

    pub fn unbind(&mut self, variables: Range<VariableId>) {
        for variable in variables {
            self.scope.get_mut(&self.program.variables[variable as usize].name).and_then(Vec::pop);
        }
    }

    pub fn require(&self, term: TermId, sort: SortId) -> Result<(), Fault> {
        let (sorts, Term { sort: found, span, .. }) =
            (&self.program.signature.sorts, &self.program.terms[term]);
        if sorts.fits(*found, sort) {
            return Ok(());
        } else if sort == REAL {
            return Err(real(*span));
        }
        let [from, to] = [*found, sort].map(|sort| sorts.name(sort));
        let fault = Fault::new(
            *span,
            format!(
                "expected a value of sort {to}, but {} has sort {from}",
                quote(span.of(self.program.text))
            ),
        );
        Err(match super::sorts::is_number(*found) && super::sorts::is_number(sort) {
            true => fault.with_help(format!(
                "numbers are never narrowed by themselves; write {from}2{to}(...), or use max"
            )),
            false => fault.with_help(format!("write a value of sort {to} here")),
        })
    }

    /// Types the equations of every function that is used.
    pub fn finish(mut self) -> Result<(Program<'a>, Values), Fault> {
        (self.scope, self.is_constructor) = (FxHashMap::default(), None);
        while let Some(function) = self.wanted.pop() {
            let name = &*self.program.signature.functions[function].name;
            for written in self.written.remove(name).unwrap_or_default() {
                if let Some((function, equation)) = self.equation(written)? {
                    self.program.equations.entry(function).or_default().push(equation);
                }
            }
        }
        Ok((self.program, self.values))
    }

    fn equation(
        &mut self,
        written: &'a WrittenEquation,
    ) -> Result<Option<(FunctionId, Equation)>, Fault> {
        self.with_variables(written.variables.iter(), false, |this, own| {
            let left = match this.infer(written.left, ANY) {
                Ok(left) => left,
                // An overload for real numbers is of no use, and does no harm.
                Err(fault) if fault.has_same_message(&real(Span::default())) => return Ok(None),
                Err(fault) => this
                    .infer(written.right, ANY)
                    .and_then(|right| this.infer(written.left, this.sort_of(right)))
                    .or(Err(fault))?,
            };
            let (function, patterns) = match &this.program.terms[left] {
                Term {
                    operator: Operator::Call(function) | Operator::Function(function),
                    operands,
                    ..
                } => (*function, operands.clone()),
                Term { operator: Operator::Apply, span, .. } => {
                    return Err(Fault::new(
                        *span,
                        "munu does not read equations whose left side applies a result again",
                    )
                    .with_help("put a `lambda` on the right side instead"));
                }
                _ => return Ok(None),
            };
            let condition =
                written.condition.map(|condition| this.expect(condition, BOOL)).transpose()?;
            let result = this.expect(written.right, this.sort_of(left))?;
            Ok(Some((
                function,
                Equation {
                    patterns,
                    condition,
                    result,
                    variables: own.start..this.program.variables.len() as VariableId,
                },
            )))
        })
    }
}
