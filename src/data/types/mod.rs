//! Type checking: sorts, signatures, and typed terms with their names resolved.

pub(super) mod builtins;
pub(super) mod calls;
pub(super) mod operations;
pub(super) mod signature;
pub(super) mod sorts;
pub(super) mod term;
pub(super) mod typer;
pub(super) mod typing;
