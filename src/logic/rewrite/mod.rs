//! Rewrites that keep an automaton's meaning on every model.

mod constants;
mod counters;
mod guard;
mod simplify;
mod unshare;

pub(crate) use counters::{Counters, Tally};
pub(crate) use guard::guard;
pub(crate) use simplify::{duplicates, simplify};
pub(crate) use unshare::unshare;
