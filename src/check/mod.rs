//! Model checking: does a state of a model satisfy a property?
//!
//! 1. The property's actions and propositions are interpreted in the model (`interpret`). Data is
//!    instantiated as far as the model needs (`local::instances`).
//! 2. The automaton becomes a system of `equations`, in blocks. Together these are the `problem`.
//! 3. The problem takes one of two routes (`route`). The `global` engine solves block after block on a
//!    product that it never builds. The `local` route builds the part of the game that plays reach.
//! 4. For `evidence`, the explicit game grows from its root until it holds a winning strategy.
//!
//! To check `on_the_fly`, these steps are taken again and again on a model that grows.

mod approximants;
mod checker;
mod equations;
mod evidence;
mod global;
mod interpret;
mod local;
mod on_the_fly;
mod outcome;
mod problem;
mod query;
mod route;
mod vacuity;
mod warnings;

pub use approximants::{Approximant, Approximants, Iteration};
pub use checker::{Checker, check};
pub use evidence::Evidence;
pub(crate) use evidence::explanation;
pub use on_the_fly::{Exploration, OnTheFly};
pub use outcome::{Outcome, Stats};
pub use query::Query;
pub use vacuity::Vacuity;
