//! Properties: their syntax, the one automaton type, and the constructions on it that need no model.
//!
//! A text is parsed to a `formula`, which is translated to an `automaton`. `rewrite` keeps an
//! automaton's meaning, `instantiate` removes its data, and `omega` reads it on infinite words. A
//! `property` holds these forms together for the user.

pub(crate) mod automaton;
pub(crate) mod formula;
pub(crate) mod instantiate;
pub(crate) mod omega;
pub(crate) mod property;
pub(crate) mod rewrite;
