//! A fast model checker for the modal mu-calculus.
//!
//! Read a [`Model`], parse a [`Property`], and [`check`] it:
//!
//! ```
//! let model = munu::Model::open("examples/lift.aut")?;
//! let property = munu::Property::parse("[true*] <true> true")?;
//! let outcome = munu::check(&model, &property)?;
//! assert!(outcome.holds());
//! # Ok::<(), munu::Error>(())
//! ```
//!
//! [`Checker`] has the options, [`Input`] reads from pipes and memory, and a [`Budget`] limits
//! time, size and threads. Nothing panics on bad input: an [`Error`] names the file, the place
//! and the cause.
#![forbid(unsafe_code)]

mod automaton;
mod budget;
mod check;
mod data;
mod formats;
mod formula;
mod game;
mod graph;
mod model;
mod property;
mod syntax;
mod text;

pub use budget::{Budget, Progress};
pub use check::{Checker, Outcome, Query, Stats, check};
pub use formats::{Format, Input};
pub use model::Model;
pub use property::Property;
pub use text::{Diagnostic, Error, ErrorKind, Place};
