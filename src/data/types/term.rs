//! Data expressions and action formulas once they are typed: each name is resolved, and each
//! variable has a number of its own.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::signature::{FunctionId, Signature};
use super::sorts::SortId;
use crate::base::collections::{Id, Pool};
use crate::base::text::Span;
use crate::data::{Binary, Binding, Comparison, Unary, Value};

pub(crate) type TermId = Id<Term>;
pub(crate) type VariableId = u32;

pub(crate) struct Term {
    pub operator: Operator,
    pub operands: Vec<TermId>,
    pub sort: SortId,
    pub span: Span,
    /// Sorted.
    pub free: Box<[VariableId]>,
    pub parent: Option<TermId>,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Operator {
    Constant(Id<Value>),
    Variable(VariableId),
    Call(FunctionId),
    /// A declared function as a value.
    Function(FunctionId),
    /// The first operand, applied to the others.
    Apply,
    Update,
    /// An action, or a constructor that only the labels show.
    Free(Box<str>),
    List,
    Set,
    Bag,
    Unary(Unary),
    Binary(Binary),
    /// Of two values of this sort.
    Compare(Comparison, SortId),
    Builtin(Builtin),
    /// With its own variables, and the end of all those that it holds.
    Binder(Binding, Range<VariableId>, VariableId),
    /// Binds the variables from this one on to all operands but the last, for that.
    Where(VariableId),
    MultiAction,
    /// An action formula without data, by a number of the caller's.
    Label(u32),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Builtin {
    If,
    Max,
    Min,
    Abs,
    Succ,
    Pred,
    Exp,
    Sqrt,
    /// To the sort of the term.
    Convert,
    Head,
    Tail,
    RightHead,
    RightTail,
    Count,
    SetToBag,
    BagToSet,
}

pub(crate) struct Variable {
    pub name: String,
    pub span: Span,
    pub sort: SortId,
    pub is_quantified: bool,
    pub uses: Vec<TermId>,
}

pub(crate) struct Equation {
    /// If a function with parameters is defined as a whole, there are none.
    pub patterns: Vec<TermId>,
    pub condition: Option<TermId>,
    pub result: TermId,
    pub variables: Range<VariableId>,
}

/// All that evaluation needs.
pub(crate) struct Program<'a> {
    pub text: &'a str,
    pub signature: Signature<'a>,
    pub terms: Pool<Term>,
    pub variables: Vec<Variable>,
    pub equations: FxHashMap<FunctionId, Vec<Equation>>,
}

impl Program<'_> {
    pub fn variable(&self, id: VariableId) -> &Variable {
        &self.variables[id as usize]
    }

    pub fn equations_of(&self, function: FunctionId) -> &[Equation] {
        self.equations.get(&function).map_or(&[], Vec::as_slice)
    }

    pub fn mentions(&self, term: TermId, variable: VariableId) -> bool {
        self.terms[term].free.binary_search(&variable).is_ok()
    }

    /// The variables of a quantifier and of the like ones directly inside it, and their body.
    pub fn quantifier_block(&self, quantifier: &Term) -> (Vec<VariableId>, TermId) {
        let (mut variables, mut term) = (Vec::new(), quantifier);
        let binding = |term: &Term| {
            if let Operator::Binder(binding, ..) = term.operator {
                Some((binding, term.sort))
            } else {
                None
            }
        };
        loop {
            let body = term.operands[0];
            if let Operator::Binder(_, own, _) = &term.operator {
                variables.extend(own.clone());
            }
            term = &self.terms[body];
            if binding(term) != binding(quantifier) {
                return (variables, body);
            }
        }
    }

    /// The name that a term puts in front of its operands, if it does no more than that.
    pub fn constructor_name<'p>(&'p self, term: &'p Term) -> Option<&'p str> {
        match &term.operator {
            Operator::Free(name) => Some(name),
            &Operator::Call(id) if self.equations_of(id).is_empty() => {
                let function = &self.signature.functions[id];
                (function.role == super::signature::Role::Constructor).then_some(&*function.name)
            }
            _ => None,
        }
    }
}
