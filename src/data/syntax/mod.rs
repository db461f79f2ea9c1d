//! The syntax of mCRL2's languages: their tokens, and data expressions and declarations as written.

pub(super) mod binder_scope;
pub(super) mod declarations;
pub(super) mod expression;
pub(super) mod parser;
pub(super) mod sort_syntax;
mod token;
mod tokens;

pub(crate) use token::{Kind, is_blank};
pub(crate) use tokens::Tokens;
