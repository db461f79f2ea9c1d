//! Building models in memory, and iterating over their contents.

mod builder;
mod contents;
mod implicit;
