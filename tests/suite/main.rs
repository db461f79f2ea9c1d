//! All integration tests, as one program so that they are linked once.

#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod docs;
mod engine;
mod formulas;
#[cfg(feature = "cli")]
mod game_commands;
mod game_files;
mod games;
mod limits;
mod models;
mod reference;
mod support;
