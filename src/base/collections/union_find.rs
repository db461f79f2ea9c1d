//! Disjoint sets with path halving, in amortised logarithmic time. Source: Tarjan and van Leeuwen,
//! "Worst-case analysis of set union algorithms", 1984.

use super::{IdVec, Idx, ids};

pub(crate) struct UnionFind<I> {
    /// The representative of a set is its own parent.
    parents: IdVec<I, I>,
}

impl<I: Idx> UnionFind<I> {
    /// Each of `count` elements is alone in its set.
    pub fn new(count: usize) -> Self {
        Self { parents: ids(count).collect() }
    }

    /// The representative of the set that holds `element`.
    pub fn find(&mut self, mut element: I) -> I {
        while self.parents[element] != element {
            let grandparent = self.parents[self.parents[element]];
            self.parents[element] = grandparent;
            element = grandparent;
        }
        element
    }

    /// Merges two sets. The representative of the one that holds `into` stays.
    pub fn merge(&mut self, element: I, into: I) {
        let absorbed = self.find(element);
        self.parents[absorbed] = self.find(into);
    }
}
