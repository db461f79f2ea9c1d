//! What every other folder builds on, and what knows nothing of logic.

pub(crate) mod budget;
pub(crate) mod collections;
pub(crate) mod graph;
pub(crate) mod jobs;
mod memory;
pub(crate) mod parsing;
pub(crate) mod text;
pub(crate) mod threads;
