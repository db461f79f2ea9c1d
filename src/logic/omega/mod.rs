//! Automata on infinite words, whose letters are valuations of atoms.
//!
//! A property is first put in terms of atoms, still as an [`Automaton`](super::automaton::Automaton).
//! From there it passes through these forms, as far as a question needs:
//!
//! | Module | Holds |
//! |---|---|
//! | `alphabet` | the atoms, and sets of letters as binary decision diagrams |
//! | `alternating` | an alternating parity automaton, and its translations to LTL and S1S |
//! | `buchi` | a nondeterministic generalized Büchi automaton, made by removing alternation |
//! | `parity` | a deterministic parity automaton, and the class of its language |
//! | `table` | the lists of edges that `buchi` and `parity` both use |
//! | `ltl` | a formula of LTL for any automaton whose language has one |
//! | `explicit` | an automaton as a HOA file has it, and the conversions from and to the others |
//! | `runs` | the property of a model's states that says that every run is accepted |
//!
//! "Löding and Thomas" is their "Alternating automata and logics over infinite words", 2000.

mod alphabet;
mod alternating;
mod buchi;
mod explicit;
mod ltl;
mod parity;
mod runs;
mod sccs;
mod table;
mod verdict;

pub(crate) use alphabet::{Atoms, Letters, MAX_VARIABLES, Term, Terms, written_atom};
pub(crate) use alternating::{Alternating, to_s1s};
pub(crate) use buchi::{Buchi, Lasso, find_word, remove_alternation};
pub(crate) use explicit::{Acceptance, Transition, WordAutomaton};
pub use explicit::{AutomatonSummary, Branching};
pub(crate) use ltl::to_ltl;
pub use parity::WordClasses;
pub(crate) use parity::{Parity, determinise, smallest_deterministic};
pub(crate) use runs::on_runs;
