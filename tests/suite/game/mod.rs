//! Parity games.

mod library;
mod solvers;
mod verifier;
