//! CTL's operators as fixpoints. Paths are maximal: infinite, or ending in a dead end.

use super::{Binder, Connective, Fixpoint, Formula, Modality, Regular, Tree};
use crate::base::collections::Id;
use crate::base::text::Span;

#[derive(Clone, Copy)]
pub(super) enum Temporal {
    Next,
    Finally,
    Globally,
    /// With its left operand.
    Until(Id<Formula>),
}

/// The prefix operator of this name, and the modality of its path quantifier.
pub(super) fn prefix(name: &str) -> Option<(Modality, Temporal)> {
    let (quantifier, operator) = name.split_at_checked(1)?;
    let operator = [("X", Temporal::Next), ("F", Temporal::Finally), ("G", Temporal::Globally)]
        .into_iter()
        .find(|(own, _)| *own == operator)?
        .1;
    Some((paths(quantifier)?, operator))
}

pub(super) fn paths(quantifier: &str) -> Option<Modality> {
    [("A", Modality::Box), ("E", Modality::Diamond)]
        .into_iter()
        .find(|(own, _)| *own == quantifier)
        .map(|(_, modality)| modality)
}

/// `name` is where the operator stands.
pub(super) fn formula(
    paths: Modality,
    operator: Temporal,
    operand: Id<Formula>,
    name: Span,
    tree: &mut Tree,
) -> Formula {
    let any = tree.regulars.add(Regular::Constant(true));
    let (fixpoint, connective) = match operator {
        Temporal::Next => return Formula::Modal(paths, any, operand),
        Temporal::Globally => (Fixpoint::Greatest, Connective::And),
        Temporal::Finally | Temporal::Until(_) => (Fixpoint::Least, Connective::Or),
    };
    let binder = tree.binders.add(Binder { fixpoint, name, parameters: Vec::new() });
    let again = tree.formulas.add(Formula::Variable(binder, name));
    let mut next = tree.formulas.add(Formula::Modal(paths, any, again));
    // A path that ends is too short for `AF`, and long enough for `EG`.
    let end = match (paths, fixpoint) {
        (Modality::Box, Fixpoint::Least) => Some((Connective::And, Modality::Diamond, true)),
        (Modality::Diamond, Fixpoint::Greatest) => Some((Connective::Or, Modality::Box, false)),
        _ => None,
    };
    if let Some((connective, modality, value)) = end {
        let constant = tree.formulas.add(Formula::Constant(value));
        let test = tree.formulas.add(Formula::Modal(modality, any, constant));
        next = tree.formulas.add(Formula::Binary(connective, test, next));
    }
    if let Temporal::Until(meanwhile) = operator {
        next = tree.formulas.add(Formula::Binary(Connective::And, meanwhile, next));
    }
    Formula::Fixpoint(binder, tree.formulas.add(Formula::Binary(connective, operand, next)))
}
