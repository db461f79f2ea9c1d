//! Comparing models.

mod bisimulation;
