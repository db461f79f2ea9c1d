//! Finds the operators of LTL and CTL in the fixpoints and modalities that their parsers make of them.
//!
//! What a parser has made up has no span. Constant time, but for a range of steps.

use crate::base::collections::Id;
use crate::logic::formula::{Binder, Connective, Fixpoint, Formula, Modality, Part, Regular, Tree};

pub(super) enum Temporal {
    /// Such as `X`, `G` or `AF`.
    Prefix(String, Id<Formula>),
    /// `F` or `G`, for at most so many steps.
    Bounded(char, usize, Id<Formula>),
    Infix(char, Id<Formula>, Id<Formula>),
    /// CTL's `A[f U g]` or `E[f U g]`.
    Until(char, Id<Formula>, Id<Formula>),
}

/// A formula of LTL or CTL.
pub(super) struct TemporalText<'a> {
    pub tree: &'a Tree,
    pub text: &'a str,
    pub is_on_words: bool,
}

impl TemporalText<'_> {
    pub fn operator(&self, id: Id<Formula>) -> Option<Temporal> {
        match self.tree.formulas[id] {
            Formula::Fixpoint(binder, body) if self.is_made_up(Part::Formula(body)) => {
                self.fixpoint(binder, body)
            }
            Formula::Modal(modality, path, operand) if self.is_made_up(Part::Regular(path)) => {
                self.modality(id, modality, path, operand)
            }
            _ => None,
        }
    }

    pub fn is_made_up(&self, part: Part) -> bool {
        self.tree.span(part).is_empty()
    }

    fn fixpoint(&self, binder: Id<Binder>, body: Id<Formula>) -> Option<Temporal> {
        let Binder { fixpoint, name, .. } = self.tree.binders[binder];
        let Formula::Binary(outer, right, later) = self.tree.formulas[body] else { return None };
        let left = match self.tree.formulas[later] {
            Formula::Binary(_, left, _) if !self.is_made_up(Part::Formula(left)) => Some(left),
            _ => None,
        };
        let quantifier = path_quantifier(name.of(self.text));
        let Some(left) = left else {
            let operator = if fixpoint == Fixpoint::Least { 'F' } else { 'G' };
            return Some(Temporal::Prefix(
                quantifier.into_iter().chain([operator]).collect(),
                right,
            ));
        };
        if let Some(quantifier) = quantifier {
            return Some(Temporal::Until(quantifier, left, right));
        }
        let operator = match (fixpoint, outer) {
            (Fixpoint::Least, Connective::Or) => 'U',
            (Fixpoint::Greatest, Connective::Or) => 'W',
            (Fixpoint::Greatest, _) => 'R',
            (Fixpoint::Least, _) => 'M',
        };
        Some(Temporal::Infix(operator, left, right))
    }

    fn modality(
        &self,
        id: Id<Formula>,
        modality: Modality,
        mut path: Id<Regular>,
        operand: Id<Formula>,
    ) -> Option<Temporal> {
        if let Some(quantifier) = path_quantifier(self.tree.span(Part::Formula(id)).of(self.text)) {
            return Some(Temporal::Prefix(format!("{quantifier}X"), operand));
        }
        if !self.is_on_words {
            return None;
        }
        let regulars = &self.tree.regulars;
        if matches!(regulars[path], Regular::Constant(true)) {
            return Some(Temporal::Prefix("X".to_owned(), operand));
        }
        let mut steps = 0;
        while let Regular::Choice(_, longer) = regulars[path]
            && let Regular::Sequence(_, rest) = regulars[longer]
        {
            steps += 1;
            path = rest;
        }
        let operator = if modality == Modality::Diamond { 'F' } else { 'G' };
        Some(Temporal::Bounded(operator, steps, operand))
    }
}

fn path_quantifier(text: &str) -> Option<char> {
    let unbracketed = text.trim_start_matches(|c: char| c == '(' || c.is_whitespace());
    unbracketed.chars().next().filter(|first| matches!(first, 'A' | 'E'))
}
