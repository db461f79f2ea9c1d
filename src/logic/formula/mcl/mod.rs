//! CADP's Model Checking Language, versions 3 and 4, read into the same syntax tree as mCRL2's formulas.
//!
//! Macros are expanded first. The parsers then type MCL's data and translate it to mCRL2's. Captures and
//! counts in a path become quantifiers and fixpoints around its parts. Linear in the expanded text.
//!
//! Source: Mateescu and Thivolle, "A model checking language for concurrent value-passing systems", 2008.

mod action_patterns;
mod clauses;
mod data;
mod expression_parser;
mod libraries;
mod macros;
mod modalities;
mod operators;
mod parser;
mod paths;
mod regexp;
mod regular_parser;
mod state_parser;
mod token;
mod tokens;
mod variables;

pub(crate) use macros::Library;
pub(crate) use parser::parse;
pub(crate) use regexp::{NonAscii, literal, to_basic_regexps};
pub(crate) use token::{is_keyword, looks_like_mcl, may_be_mcl};
