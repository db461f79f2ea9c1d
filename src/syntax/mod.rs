//! What the parsers of mCRL2's languages share: the tokens, and precedence climbing.

mod climb;
mod token;
mod tokens;

pub(crate) use climb::{Grammar, Level, Step, climb};
pub(crate) use token::{Kind, is_blank, quoted_length};
pub(crate) use tokens::Tokens;
