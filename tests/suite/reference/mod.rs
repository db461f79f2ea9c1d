//! Formulas and games by their definitions, sharing nothing with munu, and random inputs for them.

pub mod data;
mod formula;
mod game;
mod lattice;
pub mod mcl;
pub mod process;
mod random;
mod system;
mod words;

pub use formula::{Equations, Formula, Regular};
pub use game::{Arena, arenas};
pub use lattice::{Lattice, lattices, terms, whitman};
pub use random::{alternating, disjunctive, equations, formulas, systems, trees};
pub use system::System;
pub use words::{Lasso, automata, lassos, ltl_formulas};
