//! The engine, which solves the equations on the implicit product.

pub(super) mod block;
pub(super) mod demand;
pub(super) mod engine;
pub(super) mod product;
