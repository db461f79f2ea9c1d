//! One component: its local states, the steps that it offers in each, and the solutions of their sums.

mod frames;
mod solve;
mod steps;

pub(super) use frames::Frames;
pub(super) use solve::{Solution, System};
pub(super) use steps::{Constraint, LocalStep, Scoped, local_steps};
