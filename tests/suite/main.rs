//! All integration tests, as one program so that they are linked once.

mod bisimulation;
mod collapse;
#[cfg(feature = "cli")]
mod collapse_commands;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
mod comparing_commands;
mod ctl;
mod data;
#[cfg(feature = "cli")]
mod docs;
mod drawings;
mod engine;
mod evidence;
#[cfg(feature = "cli")]
mod evidence_commands;
mod formulas;
#[cfg(feature = "cli")]
mod game_commands;
mod game_files;
mod games;
mod growth;
mod lattices;
mod limits;
mod mcl;
mod models;
#[cfg(feature = "cli")]
mod product;
mod quantifiers;
mod reference;
mod rewrites;
mod round_trips;
mod satisfiability;
mod separation;
mod summaries;
mod support;
mod tree_families;
#[cfg(feature = "cli")]
mod word_commands;
mod word_files;
mod words;
