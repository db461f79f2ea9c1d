//! Relations between models: quotients, equivalences and refinements, with the reason for each `false`.
//!
//! Labels are compared as values. Every `equivalence` starts with a `quotient` under strong or `branching`
//! bisimulation, in O(m log n). Only that is saturated for `weak` bisimulation, or made deterministic for the
//! `linear` relations. A `refinement` reduces the specification alone. Each `verdict` has its formula
//! confirmed by the checker.

mod branching;
mod comparison;
mod distinguish;
mod equivalence;
mod formulas;
mod implementation;
mod linear;
mod observations;
mod prune;
mod quotient;
mod refinement;
mod relations;
mod simulation;
mod union;
mod verdict;
mod weak;

pub use comparison::Comparison;
pub use linear::{Counterexample, Ending};
pub use relations::{Equivalence, Refinement, Relation};
