//! Questions about properties without a model.

mod collapse;
mod lattices;
pub mod satisfiability;
mod separation;
