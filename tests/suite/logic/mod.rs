//! Formulas, and the constructions on automata.

mod formulas;
mod omega;
mod rewrites;
mod summaries;
