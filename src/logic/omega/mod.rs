//! Automata on infinite words, whose letters are Boolean functions of atoms.
//!
//! A property is first put in terms of `atoms`, still as the one automaton type. Its `alternating`
//! table lists each state's choices. From there `nondeterministic` leads to a `buchi` automaton, and
//! `deterministic` on to a `parity` automaton. `explicit` is an automaton as a file has it.

mod alphabet;
mod alternating;
mod buchi;
mod explicit;
mod parity;
mod runs;
mod table;

pub(crate) use alphabet::atoms::Atoms;
pub(crate) use alphabet::letters::{Letters, MAX_VARIABLES};
pub(crate) use alphabet::terms::{Term, Terms};
pub(crate) use alternating::Alternating;
pub(crate) use alternating::ltl::{to_ltl, written_atom};
pub(crate) use alternating::s1s::to_s1s;
pub(crate) use buchi::subsets::{find_word, nondeterministic};
pub(crate) use buchi::{Buchi, Lasso};
pub(crate) use explicit::acceptance::Acceptance;
pub use explicit::{AutomatonSummary, Branching};
pub(crate) use explicit::{Transition, WordAutomaton};
pub(crate) use parity::Parity;
pub use parity::WordClasses;
pub(crate) use parity::determinise::{determinise, smallest_deterministic};
pub(crate) use runs::on_runs;
