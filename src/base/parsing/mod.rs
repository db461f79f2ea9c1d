//! What the parsers of all languages share: a token cursor, precedence climbing, and the scanning
//! of quoted text. Each language brings a [`Lexer`] and one or more [`Grammar`]s.

mod climb;
mod cursor;
mod quoted;

pub(crate) use climb::{Associativity, Grammar, LOOSEST, Level, Step, climb, climb_from};
pub(crate) use cursor::{Cursor, Lexer, Token};
pub(crate) use quoted::{LINE_BREAKS, Quoted, scan_quoted};
