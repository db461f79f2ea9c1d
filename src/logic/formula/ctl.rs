//! CTL's operators as fixpoints. Paths are maximal: infinite, or ending in a deadlock.

use super::{Connective, Fixpoint, Formula, Modality, Tree};
use crate::base::collections::Id;
use crate::base::text::Span;

#[derive(Clone, Copy)]
pub(super) enum Temporal {
    Next,
    Finally,
    Globally,
    /// Holds the left operand.
    Until(Id<Formula>),
}

/// The path quantifier and the temporal operator of a name such as `AG`.
pub(super) fn prefix_operator(name: &str) -> Option<(Modality, Temporal)> {
    let (quantifier, operator) = name.split_at_checked(1)?;
    let operator = match operator {
        "X" => Temporal::Next,
        "F" => Temporal::Finally,
        "G" => Temporal::Globally,
        _ => return None,
    };
    Some((path_quantifier(quantifier)?, operator))
}

/// The modality that stands for `A` or `E`.
pub(super) fn path_quantifier(name: &str) -> Option<Modality> {
    match name {
        "A" => Some(Modality::Box),
        "E" => Some(Modality::Diamond),
        _ => None,
    }
}

/// A line of help on the prefix operators of the path quantifier `A` or `E`.
pub(super) fn other_operators(quantifier: &str) -> String {
    format!("its other operators are `{quantifier}X`, `{quantifier}F` and `{quantifier}G`")
}

/// Translates a CTL operator, which stands at `name`, to the mu-calculus.
pub(super) fn translate(
    quantifier: Modality,
    operator: Temporal,
    operand: Id<Formula>,
    name: Span,
    tree: &mut Tree,
) -> Formula {
    let any = tree.add_any_action();
    let (fixpoint, connective) = match operator {
        Temporal::Next => return Formula::Modal(quantifier, any, operand),
        Temporal::Globally => (Fixpoint::Greatest, Connective::And),
        Temporal::Finally | Temporal::Until(_) => (Fixpoint::Least, Connective::Or),
    };
    let binder = tree.add_binder(fixpoint, name);
    let variable = tree.formulas.add(Formula::Variable(binder, name));
    let mut next = tree.formulas.add(Formula::Modal(quantifier, any, variable));
    match (quantifier, fixpoint) {
        // A path that deadlocks before the operand holds refutes `AF` and `AU`.
        (Modality::Box, Fixpoint::Least) => {
            let truth = tree.formulas.add(Formula::Constant(true));
            let can_move = tree.formulas.add(Formula::Modal(Modality::Diamond, any, truth));
            next = tree.formulas.add(Formula::Binary(Connective::And, can_move, next));
        }
        // A path on which the operand holds up to a deadlock satisfies `EG`.
        (Modality::Diamond, Fixpoint::Greatest) => {
            let falsity = tree.formulas.add(Formula::Constant(false));
            let deadlock = tree.formulas.add(Formula::Modal(Modality::Box, any, falsity));
            next = tree.formulas.add(Formula::Binary(Connective::Or, deadlock, next));
        }
        _ => {}
    }
    if let Temporal::Until(left) = operator {
        next = tree.formulas.add(Formula::Binary(Connective::And, left, next));
    }
    let body = tree.formulas.add(Formula::Binary(connective, operand, next));
    Formula::Fixpoint(binder, body)
}
