//! Readers, writers, drawings and generators.

mod awkward_labels;
mod awkward_texts;
mod dot;
mod drawings;
mod game_dialects;
mod games;
mod latex;
mod limits;
mod lts;
mod lts_encoder;
mod ltsmin;
mod mcl;
mod models;
#[cfg(feature = "cli")]
mod options;
mod round_trips;
mod tree_families;
mod words;
