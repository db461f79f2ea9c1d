//! Questions about properties without a model.

mod collapse;
mod lattices;
mod least_class;
pub mod satisfiability;
mod separation;
mod weak_covers;
