//! MCL's precedence levels. Every binary operator associates to the left.

use super::data::{Connection, DataOperator};
use super::parser::Parser;
use crate::base::parsing::Level;

pub(super) const CHOICE: Level = 1;
pub(super) const SEQUENCE: Level = 2;
pub(super) const REPEAT: Level = 3;
const EQU: Level = 4;
const IMPLIES: Level = 5;
const OR: Level = 6;
const AND: Level = 7;
/// The level of `not`, the modalities, the binders and the quantifiers.
pub(super) const PREFIX: Level = 8;

impl Parser<'_> {
    /// The Boolean operator that comes next, with its level, if that is at least `min_level`.
    pub(super) fn next_connection(&self, min_level: Level) -> Option<(Connection, Level)> {
        let DataOperator::Connect(connection) = self.next_data_operator()? else { return None };
        let level = match connection {
            Connection::Equ => EQU,
            Connection::Implies => IMPLIES,
            Connection::Or | Connection::Xor => OR,
            Connection::And => AND,
        };
        (level >= min_level).then_some((connection, level))
    }
}
