//! What the parsers of mCRL2's languages share: the tokens.

mod token;
mod tokens;

pub(crate) use token::{Kind, is_blank, quoted_length};
pub(crate) use tokens::Tokens;
