//! Numbers what a construction reaches, breadth first, in constant time for each key.
//!
//! Products, subset constructions and quotients all have one shape. The states of the result are
//! *keys* of some kind, and each is expanded once, in the order of its number:
//!
//! ```text
//! let mut reached = Reachable::starting_at(first);
//! while let Some((id, key)) = reached.next_to_expand() {
//!     rows.push_row(successors(key).map(|next| reached.number(next)));
//! }
//! ```

use std::hash::Hash;
use std::marker::PhantomData;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::{Idx, ids};

/// The keys that have been reached, each with an id of type `I`.
#[derive(Clone)]
pub(crate) struct Reachable<K, I, Set = IndexSet<K, FxBuildHasher>> {
    keys: Set,
    /// The keys with lower numbers have been handed out to be expanded.
    expanded: usize,
    types: PhantomData<fn(K) -> I>,
}

/// The same for keys that are ids themselves, and so need no hashing.
pub(crate) type DenseReachable<K, I> = Reachable<K, I, DenseKeys<K>>;

/// A set that numbers its keys in the order of their arrival.
pub(crate) trait KeySet<K> {
    /// The number of `key`, which is added if it is new.
    fn insert(&mut self, key: K) -> usize;
    fn find(&self, key: &K) -> Option<usize>;
    fn key(&self, number: usize) -> &K;
    fn len(&self) -> usize;
}

impl<K, I: Idx, Set: KeySet<K>> Reachable<K, I, Set> {
    /// Nothing has been reached yet, and `keys` is empty.
    pub fn with_keys(keys: Set) -> Self {
        debug_assert_eq!(keys.len(), 0);
        Self { keys, expanded: 0, types: PhantomData }
    }

    /// The id of `key`. A new key gets the next id, and will be expanded in its turn.
    #[inline]
    pub fn number(&mut self, key: K) -> I {
        I::new(self.keys.insert(key))
    }

    /// The oldest key that has not been expanded yet.
    #[inline]
    pub fn next_to_expand(&mut self) -> Option<(I, K)>
    where
        K: Clone,
    {
        if self.expanded == self.keys.len() {
            return None;
        }
        let id = I::new(self.expanded);
        self.expanded += 1;
        Some((id, self.key(id).clone()))
    }

    #[inline]
    pub fn key(&self, id: I) -> &K {
        self.keys.key(id.index())
    }

    /// The number of keys that have been reached.
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// The number of keys that have been handed out to be expanded.
    pub fn expanded_count(&self) -> usize {
        self.expanded
    }

    /// Each key with its id.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (I, &K)> {
        ids(self.len()).map(|id| (id, self.key(id)))
    }

    /// The keys, in the order of their ids.
    pub fn keys(&self) -> impl DoubleEndedIterator<Item = &K> {
        self.iter().map(|(_, key)| key)
    }

    /// The id of `key`, if it has been reached.
    pub fn find(&self, key: &K) -> Option<I> {
        self.keys.find(key).map(I::new)
    }
}

impl<K: Hash + Eq, I: Idx> Default for Reachable<K, I> {
    fn default() -> Self {
        Self::with_keys(IndexSet::default())
    }
}

impl<K: Hash + Eq, I: Idx> Reachable<K, I> {
    /// `first` gets the id 0.
    pub fn starting_at(first: K) -> Self {
        let mut reached = Self::default();
        reached.number(first);
        reached
    }
}

impl<K: Idx, I: Idx> DenseReachable<K, I> {
    /// For keys below `bound`. Nothing has been reached yet.
    pub fn below(bound: usize) -> Self {
        Self::with_keys(DenseKeys { keys: Vec::new(), number_plus_one: vec![0; bound] })
    }

    /// The keys, in the order of their ids.
    pub fn into_keys(self) -> Vec<K> {
        self.keys.keys
    }
}

impl<K: Hash + Eq> KeySet<K> for IndexSet<K, FxBuildHasher> {
    #[inline]
    fn insert(&mut self, key: K) -> usize {
        self.insert_full(key).0
    }

    fn find(&self, key: &K) -> Option<usize> {
        self.get_index_of(key)
    }

    #[inline]
    fn key(&self, number: usize) -> &K {
        &self[number]
    }

    fn len(&self) -> usize {
        IndexSet::len(self)
    }
}

#[derive(Clone)]
pub(crate) struct DenseKeys<K> {
    keys: Vec<K>,
    /// For each possible key, its number plus one, or 0. The system hands out zeroed memory lazily, so
    /// a search that reaches little costs little.
    number_plus_one: Vec<u32>,
}

impl<K: Idx> KeySet<K> for DenseKeys<K> {
    #[inline]
    fn insert(&mut self, key: K) -> usize {
        let entry = &mut self.number_plus_one[key.index()];
        if *entry == 0 {
            self.keys.push(key);
            *entry = self.keys.len() as u32;
        }
        *entry as usize - 1
    }

    fn find(&self, key: &K) -> Option<usize> {
        (self.number_plus_one[key.index()] as usize).checked_sub(1)
    }

    #[inline]
    fn key(&self, number: usize) -> &K {
        &self.keys[number]
    }

    fn len(&self) -> usize {
        self.keys.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Expands n to 2n and 3n modulo 10, and returns each key with the ids of its successors.
    fn expand_all(mut reached: Reachable<u32, u32, impl KeySet<u32>>) -> Vec<(u32, [u32; 2])> {
        let mut rows = Vec::new();
        while let Some((id, key)) = reached.next_to_expand() {
            assert_eq!(id as usize, rows.len());
            rows.push((key, [reached.number(2 * key % 10), reached.number(3 * key % 10)]));
        }
        rows
    }

    #[test]
    fn keys_are_numbered_breadth_first_and_expanded_once() {
        let expected = [(2, [1, 2]), (4, [3, 0]), (6, [0, 3]), (8, [2, 1])];
        assert_eq!(expand_all(Reachable::starting_at(2)), expected);

        let mut dense = DenseReachable::below(10);
        dense.number(2);
        assert_eq!(expand_all(dense), expected);
    }
}
