//! All integration tests, as one program so that they are linked once. The folders are those of `src/`.

mod budget;
mod check;
#[cfg(feature = "cli")]
mod commands;
mod compare;
mod data;
#[cfg(feature = "cli")]
mod docs;
mod game;
mod io;
mod layout;
mod logic;
mod model;
mod process;
mod reason;
mod reference;
mod support;
