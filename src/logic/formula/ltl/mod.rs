//! LTL in Spot's syntax, and lasso words. Reading is linear in the text.
//!
//! A formula is read as a formula of the mu-calculus in which `X` is the only modality, and the
//! other temporal operators are fixpoints.

mod bounds;
mod conditions;
mod parser;
mod token;
mod word;

pub(crate) use conditions::{Condition, is_condition, parse_condition_at};
pub(crate) use parser::{LtlFormula, parse_ltl};
pub(crate) use token::is_ltl_atom;
pub(crate) use word::parse_word;
