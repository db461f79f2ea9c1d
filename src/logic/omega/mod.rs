//! Automata on infinite words, whose letters are Boolean functions of atoms.
//!
//! A property is first put in terms of `atoms`, still as the one automaton type. Its `alternating`
//! table lists each state's choices. From there `nondeterministic` leads to a `buchi` automaton, and
//! `deterministic` on to a `parity` automaton. `explicit` is an automaton as a file has it.

mod acceptance;
mod alternating;
mod atoms;
mod buchi;
mod choices;
mod cycles;
mod deterministic;
mod explicit;
mod export;
mod import;
mod letters;
mod ltl;
mod merging;
mod nondeterministic;
mod parity;
mod runs;
mod s1s;
mod simulation;
mod table;
mod terms;
mod weak;

pub(crate) use acceptance::Acceptance;
pub(crate) use alternating::Alternating;
pub(crate) use atoms::Atoms;
pub(crate) use buchi::{Buchi, Lasso};
pub(crate) use deterministic::{determinise, smallest_deterministic};
pub use explicit::{AutomatonSummary, Branching};
pub(crate) use explicit::{Transition, WordAutomaton};
pub(crate) use letters::{Letters, MAX_VARIABLES};
pub(crate) use ltl::{to_ltl, written_atom};
pub(crate) use nondeterministic::{find_word, nondeterministic};
pub(crate) use parity::Parity;
pub use parity::WordClasses;
pub(crate) use runs::on_runs;
pub(crate) use s1s::to_s1s;
pub(crate) use terms::{Term, Terms};
