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
//! A [`Reasoner`] compares properties without a model, and an [`Order`] terms in all lattices.
//! A [`Collapse`] removes a property's alternation. Models can be [minimized](Model::minimized) and
//! [compared](Model::compare). A [`Game`] can be solved and its [`Solution`] verified. A
//! [`Simulator`] steps through a model, and replays a [`Trace`]. A
//! [`Document`] is anything that munu reads or generates, and a [`Drawing`] is a picture of one.
//!
//! [`Checker`] has the options, [`Input`] reads from pipes and memory, and a [`Budget`] limits
//! time, size and threads. Nothing panics on bad input: an [`Error`] names the file, the place
//! and the cause.
//!
//! The guide `docs/library.md` has an example for each task.
#![forbid(unsafe_code)]

mod base;
mod check;
mod compare;
mod data;
mod game;
mod io;
mod logic;
mod model;
mod process;
mod reason;

pub use base::budget::{Budget, Progress};
pub use base::text::{Binders, Diagnostic, Error, ErrorKind, Place, Remedy};
pub use check::explanation::{Event, Explanation, Layout, Line};
pub use check::{
    Approximant, Approximants, Checker, Evidence, Exploration, Iteration, OnTheFly, Outcome, Query,
    Stats, Vacuity, check,
};
pub use compare::{Comparison, Counterexample, Ending, Equivalence, Refinement, Relation};
pub use game::{Flaw, Game, GameBuilder, GameSummary, Parity, Player, Solution, Solver};
pub use io::document::Document;
pub use io::drawing::{Drawing, Svg};
pub use io::formats::{Content, Format, Input};
pub use io::generators::Family;
pub use io::html::{ComparisonReport, Report};
pub use io::model_file::ModelFile;
pub use logic::omega::{AutomatonSummary, Branching, WordClasses};
pub use logic::property::{Property, PropertySummary, Specification};
pub use model::{Hiding, ImplicitModel, Model, ModelBuilder, ModelSummary, Trace, Transition};
pub use process::{Mismatch, ProcessMove, ProcessState, Replay, Simulator, Step, StepDetails};
pub use reason::classify::{Construction, Word};
pub use reason::collapse::{Class, Collapse, Collapsed, Method, Target};
pub use reason::decide::{Reasoner, Witness};
pub use reason::lattice::{Order, Refutation};
pub use reason::least_class::LeastClass;
pub use reason::mediator::Interpolant;
pub use reason::separate::Separation;

/// Runs the examples of the guide as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Guide;
