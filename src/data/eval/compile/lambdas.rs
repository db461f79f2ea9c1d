//! Finds the `lambda`s and comprehensions that are written alike.
//!
//! To mCRL2 they are one term, so they are equal and do not tell states apart. Linear in the terms, for
//! each level to which binders nest.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::data::types::term::{Operator, Program, TermId};
use crate::data::{Binding, TermToken};

/// A larger binder stands for itself alone, which keeps deep nests linear.
const MAX_TERMS: usize = 1000;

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

fn tokens(program: &Program, binder: TermId) -> Option<Vec<TermToken<'_>>> {
    let mut numbered = IndexSet::default();
    let mut tokens = Vec::new();
    // A closure holds the values of the free variables in this order.
    for &free in &program.terms[binder].free {
        tokens.push(program.variable_token(free, &mut numbered));
    }
    for (count, term) in program.subterms(binder).enumerate() {
        if count == MAX_TERMS {
            return None;
        }
        tokens.extend(program.tokens(term, &mut numbered));
    }
    Some(tokens)
}
