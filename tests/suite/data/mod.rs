//! The data language.

mod evaluator;
mod expressions;
mod quantifiers;
mod rewriting;
