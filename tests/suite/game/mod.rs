//! Parity games.

mod solvers;
