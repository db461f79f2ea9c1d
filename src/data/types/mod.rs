//! Type checking, by mCRL2's rules: sorts, signatures, and terms with their names resolved.

mod actions;
pub(super) mod builtins;
mod calls;
mod equations;
mod expressions;
mod operators;
mod resolution;
pub(super) mod signature;
pub(super) mod sorts;
pub(super) mod term;
pub(super) mod tokens;
pub(super) mod typer;
pub(super) mod wildcards;
