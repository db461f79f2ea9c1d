//! The data language.

mod corners;
mod evaluator;
mod expressions;
mod quantifiers;
mod rewriting;
mod wildcards;
