//! The Hanoi Omega-Automata format, version 1: streams of automata, read and written in linear time.
//!
//! `acc-name:` and `properties:` are skipped on reading, and worked out on writing. The header
//! `Occurrence: 1` is munu's own: a mark then counts if it occurs at all.

mod formulas;
mod read;
mod token;
mod write;

pub(crate) use read::{Found, read};
pub(crate) use write::write;

/// Whether the text opens like a stream of automata.
pub(super) fn opens(text: &str) -> bool {
    token::HoaTokens::new(text).kind() == token::Kind::Header("HOA")
}
