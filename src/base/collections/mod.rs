//! Flat containers, indexed by 32-bit ids. No walk over them and no `Drop` recurses.

mod adjacency;
mod bitset;
mod id;
mod pool;
mod reachable;
mod union_find;

pub(crate) use adjacency::{Adjacency, counts_to_starts};
pub(crate) use bitset::{BitSet, ones};
pub(crate) use id::{Id, IdRange, Idx, ids};
pub(crate) use pool::{IdVec, Interner, Pool};
pub(crate) use reachable::{DenseReachable, KeySet, Reachable};
pub(crate) use union_find::UnionFind;
