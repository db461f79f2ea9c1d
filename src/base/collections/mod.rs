//! Flat containers, indexed by 32-bit ids.

mod adjacency;
mod bitset;
mod pool;

pub(crate) use adjacency::Adjacency;
pub(crate) use bitset::{BitSet, ones};
pub(crate) use pool::{Id, Interner, Pool};
