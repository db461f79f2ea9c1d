//! MCL's precedence levels, and the Boolean operators that state and action formulas share.
//! Every binary operator associates to the left.

use super::token::Kind;
use crate::base::parsing::Level;
use crate::logic::formula::Connective;

pub(super) const CHOICE: Level = 1;
pub(super) const SEQUENCE: Level = 2;
pub(super) const REPEAT: Level = 3;
const EQU: Level = 4;
const IMPLIES: Level = 5;
const OR: Level = 6;
const AND: Level = 7;
/// The level of `not`, the modalities and the binders.
pub(super) const PREFIX: Level = 8;

#[derive(Clone, Copy)]
pub(super) enum BooleanOperator {
    Connective(Connective),
    Equivalence,
}

impl BooleanOperator {
    /// The operator that a token spells, with its level, if that is at least `min_level`.
    pub fn of(kind: Kind, min_level: Level) -> Option<(BooleanOperator, Level)> {
        let (operator, level) = match kind {
            Kind::Sign("equ") => (Self::Equivalence, EQU),
            Kind::Sign("implies") => (Self::Connective(Connective::Implies), IMPLIES),
            Kind::Sign("or") => (Self::Connective(Connective::Or), OR),
            Kind::Sign("and") => (Self::Connective(Connective::And), AND),
            _ => return None,
        };
        (level >= min_level).then_some((operator, level))
    }
}
