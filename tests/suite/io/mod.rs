//! Readers, writers, drawings and generators.

mod awkward_labels;
mod drawings;
mod games;
mod mcl;
mod models;
mod round_trips;
mod tree_families;
mod words;
