//! What the parsers of all languages share.

mod climb;

pub(crate) use climb::{Grammar, Level, Step, climb};
