//! CADP's Model Checking Language, version 3, read into the same syntax tree as mCRL2's formulas.

mod macros;
mod parser;
mod regexp;
mod token;

pub(crate) use macros::expand;
pub(crate) use parser::parse;
pub(crate) use regexp::{literal, to_basic_regexps};
pub(crate) use token::{is_keyword, looks_like_mcl};
