//! The kept values, which all threads share. Each is held once.
//!
//! Reading takes no lock. Adding locks one of many shards, which the hash of the node chooses.

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

use super::word::{Home, Kind, Value};

const SHARDS: usize = 64;
/// About the words that a node needs beyond its own, in the table and in the allocator.
const OVERHEAD: u64 = 6;

pub(crate) struct Store {
    /// Each is a header and parts.
    nodes: boxcar::Vec<Box<[Value]>>,
    shards: [Mutex<HashTable<Value>>; SHARDS],
    words: AtomicU64,
}

impl Default for Store {
    fn default() -> Store {
        let shards = std::array::from_fn(|_| Mutex::default());
        Store { nodes: boxcar::Vec::new(), shards, words: AtomicU64::new(0) }
    }
}

impl Store {
    /// About the memory in use, in words.
    pub fn words(&self) -> u64 {
        self.words.load(Ordering::Relaxed)
    }

    #[inline]
    pub(super) fn cells(&self, value: Value) -> &[Value] {
        &self.nodes[value.payload() as usize]
    }

    /// The kept form of `node`, whose header and kept parts are `cells`.
    pub(super) fn intern(&self, node: Value, cells: &[Value]) -> Value {
        let kind = node.kind();
        let own_hash = hash(kind, cells);
        // The table goes by the lowest and the highest bits of a hash.
        let shard = &self.shards[(own_hash >> 32) as usize % SHARDS];
        let mut table = shard.lock().unwrap_or_else(PoisonError::into_inner);
        let is_it = |&other: &Value| other.is(kind) && self.cells(other) == cells;
        match table.entry(own_hash, is_it, |&other| hash(other.kind(), self.cells(other))) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                self.words.fetch_add(cells.len() as u64 + OVERHEAD, Ordering::Relaxed);
                let address = self.nodes.push(cells.into());
                *entry.insert(node.moved(Home::Store, address)).get()
            }
        }
    }
}

fn hash(kind: Kind, cells: &[Value]) -> u64 {
    FxBuildHasher.hash_one((kind as u8, cells))
}
