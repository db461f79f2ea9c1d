//! Data expressions and action formulas once they are typed: each name is resolved, and each
//! variable has a number of its own.

use dashu_int::IBig;
use rustc_hash::FxHashMap;

use super::builtins::Builtin;
use super::signature::{FunctionId, Role, Signature};
use super::sorts::SortId;
use crate::base::collections::{Id, IdRange, Pool};
use crate::base::text::Span;
use crate::data::Binding;

pub(crate) type TermId = Id<Term>;
pub(crate) type VariableId = Id<Variable>;
/// Variables that were declared together.
pub(crate) type Variables = IdRange<VariableId>;

/// Operands have lower ids than their term.
pub(crate) struct Term {
    pub operator: Operator,
    pub operands: Vec<TermId>,
    pub sort: SortId,
    pub span: Span,
    /// Sorted.
    pub free: Box<[VariableId]>,
    pub parent: Option<TermId>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Boolean(bool),
    Number(IBig),
    Variable(VariableId),
    /// A declared function applied to its operands. Without any, it is a constant or a function value.
    Call(FunctionId),
    /// The first operand, applied to the others.
    Apply,
    Builtin(Builtin),
    Binder {
        binding: Binding,
        own: Variables,
        /// Its own variables, and those of all binders inside it.
        scope: Variables,
    },
    /// Binds the variables to all operands but the last, for that one.
    Where(Variables),
    /// An action, or a constructor that only the labels show.
    Free(Box<str>),
    MultiAction,
    /// An action formula without data, by a number of the caller's.
    Label(u32),
}

pub(crate) struct Variable {
    pub name: String,
    pub span: Span,
    pub sort: SortId,
    pub binder: Binder,
    pub uses: Vec<TermId>,
}

/// What gives a variable its values.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Binder {
    /// It takes every value of its sort, and a few can stand for all.
    Quantifier,
    /// It takes whichever value of its sort the set or bag is asked for.
    Comprehension,
    /// Nothing does: it stands for any value in an action.
    Wildcard,
    /// An argument, a definition or a state.
    Other,
}

pub(crate) struct Equation {
    pub left: TermId,
    /// The arguments on the left, in one list: `f(x)(y)` has two, and a function that is defined as a
    /// whole has none.
    pub patterns: Vec<TermId>,
    pub condition: Option<TermId>,
    pub result: TermId,
    /// Its variables, and those of all binders inside it.
    pub scope: Variables,
}

/// Typed terms, with all that their evaluation needs.
pub(crate) struct Program {
    pub signature: Signature,
    pub terms: Pool<Term>,
    pub variables: Pool<Variable>,
    /// In the order of the text.
    pub equations: FxHashMap<FunctionId, Vec<Equation>>,
}

impl Program {
    pub fn text(&self, span: Span) -> &str {
        span.of(&self.signature.text)
    }

    pub fn equations_of(&self, function: FunctionId) -> &[Equation] {
        self.equations.get(&function).map_or(&[], Vec::as_slice)
    }

    pub fn mentions(&self, term: TermId, variable: VariableId) -> bool {
        self.terms[term].free.binary_search(&variable).is_ok()
    }

    /// The term and all terms inside it, each before its operands.
    pub fn subterms(&self, root: TermId) -> impl Iterator<Item = &Term> {
        let mut stack = vec![root];
        std::iter::from_fn(move || {
            let term = &self.terms[stack.pop()?];
            stack.extend(term.operands.iter().rev());
            Some(term)
        })
    }

    /// The declared function that a term applies, with its arguments in one list, as in `f(x)(y)`.
    pub fn flat_call(&self, id: TermId) -> Option<(FunctionId, Vec<TermId>)> {
        let mut layers = Vec::new();
        let mut term = &self.terms[id];
        while term.operator == Operator::Apply {
            layers.push(&term.operands[1..]);
            term = &self.terms[term.operands[0]];
        }
        let Operator::Call(function) = term.operator else { return None };
        layers.push(&term.operands);
        Some((function, layers.into_iter().rev().flatten().copied().collect()))
    }

    /// The variables of a quantifier and of the like ones directly inside it, and their body.
    pub fn quantifier_block(&self, quantifier: TermId) -> (Vec<VariableId>, TermId) {
        let kind_of = |term: &Term| match term.operator {
            Operator::Binder { binding, .. } => Some((binding, term.sort)),
            _ => None,
        };
        let kind = kind_of(&self.terms[quantifier]);
        let mut variables = Vec::new();
        let mut body = quantifier;
        while let term @ Term { operator: Operator::Binder { own, .. }, .. } = &self.terms[body]
            && kind_of(term) == kind
        {
            variables.extend(own.clone());
            body = term.operands[0];
        }
        (variables, body)
    }

    /// Whether a function is a constructor that no equation rewrites.
    pub fn is_free_constructor(&self, function: FunctionId) -> bool {
        self.signature.functions[function].role == Role::Constructor
            && self.equations_of(function).is_empty()
    }

    /// Whether a term does no more than put a name in front of its operands.
    pub fn is_construction(&self, term: &Term) -> bool {
        match term.operator {
            Operator::Free(_) => true,
            Operator::Call(function) => self.is_free_constructor(function),
            _ => false,
        }
    }

    /// The built-in that a term applies, unless the specification has equations for it.
    pub fn unextended_builtin(&self, term: &Term) -> Option<Builtin> {
        match term.operator {
            Operator::Builtin(builtin) if self.signature.extensions_of(builtin).is_empty() => {
                Some(builtin)
            }
            _ => None,
        }
    }

    /// Whether values of the sort that are stored apart can still be equal.
    pub fn has_vague_equality(&self, sort: SortId) -> bool {
        let signature = &self.signature;
        let is_vague = |inner| signature.is_function(inner) || signature.is_abstract(inner);
        signature.reaches(sort, is_vague) || signature.has_defined_equality(sort)
    }

    pub fn sorts_of(&self, variables: impl IntoIterator<Item = VariableId>) -> Vec<SortId> {
        variables.into_iter().map(|variable| self.variables[variable].sort).collect()
    }
}
