//! Strong bisimulation: the quotient of a model, and the comparison of two. O(m log n).
//!
//! States are bisimilar if no property tells them apart. So labels are compared as values, and state
//! parameters count.

mod comparison;
mod distinguish;
mod observations;
mod prune;
mod quotient;
mod union;

pub use comparison::Comparison;
