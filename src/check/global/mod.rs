//! The global engine, which solves the equations on a product that it never builds.

mod block;
mod demand;
mod engine;
mod product;

pub(super) use engine::Engine;
