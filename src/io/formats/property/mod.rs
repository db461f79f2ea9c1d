//! Properties and specifications as text.

mod read;
mod write;
