//! The mu-calculus by its definition, sharing nothing with munu, and random inputs for it.

mod formula;
mod random;
mod system;

pub use formula::{Equations, Formula, Regular};
pub use random::{alternating, equations, formulas, systems};
pub use system::System;
