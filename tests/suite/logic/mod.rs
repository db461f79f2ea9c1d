//! Formulas, and the constructions on automata.

mod binders;
mod conditions;
mod formulas;
mod omega;
mod rewrites;
mod summaries;
mod to_ltl;
