//! Rewrites that keep an automaton's meaning on every model.

mod constants;
mod counters;
mod duplicates;
mod fold;
mod guard;
mod one_player;
mod simplify;
mod unshare;

pub(crate) use counters::{CounterValues, Counters};
pub(crate) use duplicates::duplicates;
pub(crate) use guard::guard;
pub(crate) use one_player::{Loop, split_one_player_components, with_atoms_for_loops};
pub(crate) use simplify::simplify;
pub(crate) use unshare::{Unshared, unshare};
