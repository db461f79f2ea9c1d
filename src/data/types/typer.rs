//! The state of typing: the terms so far, the variables in scope, and the equations still to do.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::equations::PendingEquations;
use super::signature::Signature;
use super::sorts::{Sort, SortId, is_number};
use super::term::{Binder, Operator, Program, Term, TermId, Variable, VariableId, Variables};
use crate::base::collections::{Id, Pool};
use crate::base::text::{Fault, Span, quote};
use crate::data::syntax::declarations::Declarations;
use crate::data::syntax::sort_syntax::Declared;
use crate::data::{EarlyEnd, Expression, Expressions, Stack};

/// Whether an undeclared name, with so many arguments, is a constructor.
pub(crate) type IsConstructor<'a> = &'a dyn Fn(&str, usize) -> bool;

pub(crate) struct Typer<'a> {
    pub program: Program,
    pub text: &'a str,
    pub stack: Stack,
    /// Only while the arguments of an undeclared action are typed.
    pub(super) is_constructor: Option<IsConstructor<'a>>,
    /// Only while an action with wildcards is typed.
    pub(super) accepts_wildcards: bool,
    pub(super) expressions: &'a Expressions,
    /// For each name, its variables, innermost last.
    pub(super) scope: FxHashMap<String, Vec<VariableId>>,
    pub(super) pending: PendingEquations<'a>,
    /// The expressions whose sort is that of a declaration. See [`Self::expect_declared`].
    pub(super) declared_sorts: FxHashSet<Id<Expression>>,
    /// The expressions that have been typed, with every attempt counted.
    pub(super) steps: usize,
    /// The binders that end early. They are looked for at the first error.
    pub(super) early_ends: OnceCell<Vec<EarlyEnd>>,
}

impl<'a> Typer<'a> {
    pub fn new(
        declarations: &'a Declarations,
        expressions: &'a Expressions,
        text: &'a str,
        stack: Stack,
    ) -> Result<Self, Fault> {
        let signature = Signature::new(declarations, text)?;
        let pending = PendingEquations::new(&declarations.equations, expressions, &signature);
        let program = Program {
            signature,
            terms: Pool::default(),
            variables: Pool::default(),
            equations: FxHashMap::default(),
        };
        let scope = FxHashMap::default();
        Ok(Typer {
            program,
            text,
            stack,
            is_constructor: None,
            accepts_wildcards: false,
            expressions,
            scope,
            pending,
            declared_sorts: FxHashSet::default(),
            steps: 0,
            early_ends: OnceCell::new(),
        })
    }

    pub fn sort_of(&self, term: TermId) -> SortId {
        self.program.terms[term].sort
    }

    pub(super) fn add_sort(&mut self, sort: Sort) -> SortId {
        self.program.signature.sorts.add(sort)
    }

    pub fn add(
        &mut self,
        operator: Operator,
        operands: Vec<TermId>,
        sort: SortId,
        span: Span,
    ) -> TermId {
        let Program { terms, variables, signature, .. } = &mut self.program;
        let id = TermId::new(terms.len());
        let mut free = Vec::new();
        for &operand in &operands {
            terms[operand].parent = Some(id);
            free.extend(&terms[operand].free);
        }
        match &operator {
            &Operator::Variable(variable) => {
                free.push(variable);
                variables[variable].uses.push(id);
            }
            Operator::Binder { own, .. } | Operator::Where(own) => {
                free.retain(|&variable| !own.contains(variable));
            }
            Operator::MultiAction => {
                free.retain(|&variable| variables[variable].binder != Binder::Wildcard);
            }
            &Operator::Call(function) => self.pending.note_use(&signature.functions[function].name),
            _ => {}
        }
        free.sort_unstable();
        free.dedup();
        terms.add(Term { operator, operands, sort, span, free: free.into(), parent: None })
    }

    /// Drops the terms of an attempt that has failed, lest they count as uses of their variables.
    pub(super) fn forget_terms_from(&mut self, count: usize) {
        while self.program.terms.len() > count {
            if let Some(Term { operator: Operator::Variable(variable), .. }) =
                self.program.terms.pop()
            {
                self.program.variables[variable].uses.pop();
            }
        }
    }

    /// Whether a name is a variable in scope, or a declared function.
    pub fn is_known(&self, name: &str) -> bool {
        self.variable_named(name).is_some() || self.program.signature.by_name.contains_key(name)
    }

    pub(super) fn variable_named(&self, name: &str) -> Option<VariableId> {
        self.scope.get(name)?.last().copied()
    }

    /// Brings a variable into scope, until [`Self::unbind`].
    pub fn bind(&mut self, name: &str, span: Span, sort: SortId, binder: Binder) -> VariableId {
        let variable = Variable { name: name.to_owned(), span, sort, binder, uses: Vec::new() };
        let id = self.program.variables.add(variable);
        self.scope.entry(name.to_owned()).or_default().push(id);
        id
    }

    /// Brings declared variables into scope, until [`Self::unbind`].
    pub fn declare<'d>(
        &mut self,
        declared: impl IntoIterator<Item = &'d Declared>,
        binder: Binder,
    ) -> Result<Variables, Fault> {
        let mut resolved = Vec::new();
        for Declared { name, sort } in declared {
            resolved.push((*name, self.program.signature.resolve(sort)?));
        }
        let first = self.program.variables.len();
        for (name, sort) in resolved {
            self.bind(name.of(self.text), name, sort, binder);
        }
        Ok(self.variables_since(first))
    }

    /// Brings variables into scope again, until [`Self::unbind`].
    pub fn rebind(&mut self, variables: Variables) {
        for variable in variables {
            let name = self.program.variables[variable].name.clone();
            self.scope.entry(name).or_default().push(variable);
        }
    }

    /// A term for the innermost variable of a name, if one is in scope.
    pub fn variable(&mut self, name: &str, span: Span) -> Option<TermId> {
        let variable = self.variable_named(name)?;
        let sort = self.program.variables[variable].sort;
        Some(self.add(Operator::Variable(variable), Vec::new(), sort, span))
    }

    pub fn unbind(&mut self, variables: Variables) {
        for variable in variables {
            if let Some(shadowed) = self.scope.get_mut(&self.program.variables[variable].name) {
                shadowed.pop();
            }
        }
    }

    /// The variables that have been made since there were `count`.
    pub(super) fn variables_since(&self, count: usize) -> Variables {
        Variables::new(count..self.program.variables.len())
    }

    /// Fails unless the term may stand where `expected` is.
    pub fn require(&self, term: TermId, expected: SortId) -> Result<(), Fault> {
        let sorts = &self.program.signature.sorts;
        let Term { sort: found, span, .. } = self.program.terms[term];
        if sorts.fits(found, expected) {
            return Ok(());
        }
        let from = sorts.name(found);
        let to = sorts.name(expected);
        let text = quote(span.of(self.text));
        let help = if is_number(found) && is_number(expected) {
            format!("numbers are never narrowed by themselves; write {from}2{to}(...), or use max")
        } else {
            format!("write a value of sort {to} here")
        };
        let cause = format!("expected a value of sort {to}, but {text} has sort {from}");
        Err(Fault::new(span, cause).with_help(help))
    }
}
