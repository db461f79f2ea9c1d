//! Describes terms so that those are equal which are written alike, but for the names of their variables.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::sorts::SortId;
use super::term::{Operator, Program, Term, VariableId};
use crate::data::Binding;

/// A piece of a term in prefix notation. Variables are numbered in the order in which they turn up.
#[derive(PartialEq, Eq, Hash)]
pub(crate) enum TermToken<'p> {
    Variable(usize, SortId),
    Binder(Option<Binding>, usize),
    Other(&'p Operator, usize, SortId),
}

impl Program {
    /// The tokens of a term without those of its operands. New variables are added to `numbered`.
    pub fn tokens<'p>(
        &self,
        term: &'p Term,
        numbered: &mut IndexSet<VariableId, FxBuildHasher>,
    ) -> Vec<TermToken<'p>> {
        let (binding, own) = match &term.operator {
            &Operator::Variable(variable) => return vec![self.variable_token(variable, numbered)],
            Operator::Binder { binding, own, .. } => (Some(*binding), own),
            Operator::Where(own) => (None, own),
            other => return vec![TermToken::Other(other, term.operands.len(), term.sort)],
        };
        let mut tokens = vec![TermToken::Binder(binding, own.len())];
        for variable in own.clone() {
            tokens.push(self.variable_token(variable, numbered));
        }
        tokens
    }

    pub(in crate::data) fn variable_token(
        &self,
        variable: VariableId,
        numbered: &mut IndexSet<VariableId, FxBuildHasher>,
    ) -> TermToken<'static> {
        TermToken::Variable(numbered.insert_full(variable).0, self.variables[variable].sort)
    }
}
