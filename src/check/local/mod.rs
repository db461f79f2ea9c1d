//! Local model checking: the part of the product of property and model that plays reach.
//!
//! The `product` gives the successors of one pair. Two searches follow it. One builds the explicit
//! parity `game` of a system of equations. The other finds the `instances` that a formula with data
//! needs, and keeps only one bit for each pair.

mod arena;
mod by_label;
mod game;
mod instances;
mod product;
mod visited;

pub(super) use arena::{Arena, Guide, Move, Position};
pub(super) use game::{ExplicitGame, Vertices};
pub(super) use instances::instantiate;
