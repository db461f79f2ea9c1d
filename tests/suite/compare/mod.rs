//! Comparing models.

mod bisimulation;
mod definitions;
mod relations;
