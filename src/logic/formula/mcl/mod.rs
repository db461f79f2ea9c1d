//! CADP's Model Checking Language, version 3, read into the same syntax tree as mCRL2's formulas.

mod macros;
mod operators;
mod regexp;
mod regular_parser;
mod state_parser;
mod token;
mod tokens;

pub(crate) use macros::{Library, expand};
pub(crate) use regexp::{NonAscii, literal, to_basic_regexps};
pub(crate) use state_parser::parse;
pub(crate) use token::{is_keyword, looks_like_mcl};
