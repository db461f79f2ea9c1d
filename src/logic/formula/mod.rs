//! Formulas and equation systems as written: syntax trees with spans, and their parsers.
//!
//! The grammar is mCRL2's; `mcl` reads CADP's, and `ltl` Spot's. mCRL2's has three layers, each a
//! [`Grammar`](crate::base::parsing::Grammar): state formulas call regular formulas, and both call
//! data expressions.

mod binder_scope;
mod ctl;
mod document;
mod forgotten_val;
mod ltl;
pub(crate) mod mcl;
mod regular_parser;
mod state_parser;
mod tree;
pub(crate) mod unsupported;

pub(crate) use document::{
    is_equation_system, parse_boolean_system, parse_ctl, parse_equation_system, parse_formula,
};
pub(crate) use ltl::{
    Condition, LtlFormula, is_condition, is_ltl_atom, parse_condition_at, parse_ltl, parse_word,
};
pub(crate) use tree::{
    Binder, Connective, Fixpoint, Formula, Modality, Naming, Part, Regular, Tree,
};
