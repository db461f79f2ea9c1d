//! What commands write: results, messages, JSON and the progress bar.

pub mod destination;
pub mod files;
pub mod json;
pub mod message;
pub mod progress;
pub mod remedies;
pub mod target;
pub mod terminal;
