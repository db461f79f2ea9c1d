//! Finds the `lambda`s and comprehensions that are written alike.
//!
//! To mCRL2 they are one term, so they are equal and do not tell states apart. Linear in the terms, for
//! each level to which binders nest.

use rustc_hash::FxHashMap;

use crate::data::Binding;
use crate::data::types::sorts::SortId;
use crate::data::types::term::{Operator, Program, TermId, VariableId};

/// A larger binder stands for itself alone, which keeps deep nests linear.
const MAX_TERMS: usize = 1000;

/// A term in prefix notation, with its variables numbered in the order in which they turn up.
#[derive(PartialEq, Eq, Hash)]
enum Token<'p> {
    Variable(usize, SortId),
    Binder(Option<Binding>, usize),
    Other(&'p Operator, usize, SortId),
}

/// For each `lambda` and comprehension, the first that is written alike.
pub(super) fn representatives(program: &Program) -> FxHashMap<TermId, TermId> {
    let mut first_written = FxHashMap::default();
    let mut representatives = FxHashMap::default();
    for (id, term) in program.terms.iter() {
        if let Operator::Binder { binding: Binding::Lambda | Binding::Comprehension, .. } =
            term.operator
        {
            let first =
                tokens(program, id).map_or(id, |tokens| *first_written.entry(tokens).or_insert(id));
            representatives.insert(id, first);
        }
    }
    representatives
}

fn tokens(program: &Program, binder: TermId) -> Option<Vec<Token<'_>>> {
    let mut numbers = FxHashMap::default();
    let mut token_of = |variable: VariableId| {
        let next = numbers.len();
        Token::Variable(*numbers.entry(variable).or_insert(next), program.variables[variable].sort)
    };
    // A closure holds the values of the free variables in this order.
    let mut tokens: Vec<_> =
        program.terms[binder].free.iter().map(|&free| token_of(free)).collect();
    for (count, term) in program.subterms(binder).enumerate() {
        if count == MAX_TERMS {
            return None;
        }
        match &term.operator {
            &Operator::Variable(variable) => tokens.push(token_of(variable)),
            Operator::Binder { binding, own, .. } => {
                tokens.push(Token::Binder(Some(*binding), own.len()));
                tokens.extend(own.clone().map(&mut token_of));
            }
            Operator::Where(own) => {
                tokens.push(Token::Binder(None, own.len()));
                tokens.extend(own.clone().map(&mut token_of));
            }
            other => tokens.push(Token::Other(other, term.operands.len(), term.sort)),
        }
    }
    Some(tokens)
}
