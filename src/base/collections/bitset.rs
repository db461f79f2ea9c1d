//! Sets of ids, one bit each, that can be computed a word at a time on several threads.

use std::marker::PhantomData;

use super::Idx;
use crate::base::threads::share_out;

/// The words that a thread takes at a time.
const WORDS_IN_A_PIECE: usize = 256;

/// A subset of the first `universe` ids. Bits from `universe` on are always clear.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct BitSet<I = u32> {
    words: Vec<u64>,
    universe: usize,
    element: PhantomData<fn(I)>,
}

impl<I: Idx> BitSet<I> {
    pub fn empty(universe: usize) -> Self {
        Self { words: vec![0; universe.div_ceil(64)], universe, element: PhantomData }
    }

    pub fn from_fn(universe: usize, threads: usize, holds: impl Fn(I) -> bool + Sync) -> Self {
        let mut set = Self::empty(universe);
        set.extend_where(threads, holds);
        set
    }

    /// Adds the elements for which `holds` is true, asking only about those not yet in the set.
    pub fn extend_where(&mut self, threads: usize, holds: impl Fn(I) -> bool + Sync) {
        let universe = self.universe;
        let pieces = self.words.chunks_mut(WORDS_IN_A_PIECE).enumerate();
        share_out(pieces, threads, |(piece, words)| {
            for (offset, word) in words.iter_mut().enumerate() {
                let first = (piece * WORDS_IN_A_PIECE + offset) * 64;
                let in_universe = u64::MAX >> (first + 64).saturating_sub(universe);
                for bit in ones(!*word & in_universe) {
                    *word |= u64::from(holds(I::new(first + bit as usize))) << bit;
                }
            }
        });
    }

    #[inline]
    pub fn contains(&self, element: I) -> bool {
        let index = element.index();
        (self.words[index / 64] >> (index % 64)) & 1 == 1
    }

    #[inline]
    pub fn insert(&mut self, element: I) {
        let index = element.index();
        self.words[index / 64] |= 1 << (index % 64);
    }

    /// Inserts or removes `element`, without a branch.
    #[inline]
    pub fn set(&mut self, element: I, is_member: bool) {
        let word = &mut self.words[element.index() / 64];
        let bit = element.index() % 64;
        *word = (*word & !(1 << bit)) | (u64::from(is_member) << bit);
    }

    /// Grows the universe by one element.
    #[inline]
    pub fn push(&mut self, is_member: bool) {
        if self.universe.is_multiple_of(64) {
            self.words.push(0);
        }
        self.universe += 1;
        self.set(I::new(self.universe - 1), is_member);
    }

    /// Moves the universe of `other` to the end of this one.
    pub fn append(&mut self, other: &mut Self) {
        let first_word = self.universe / 64;
        let shift = self.universe % 64;
        self.universe += std::mem::take(&mut other.universe);
        self.words.resize(first_word + other.words.len() + 1, 0);
        for (word, index) in other.words.drain(..).zip(first_word..) {
            self.words[index] |= word << shift;
            // Two shifts, because one by 64 bits is not defined.
            self.words[index + 1] = word >> 1 >> (63 - shift);
        }
        self.words.truncate(self.universe.div_ceil(64));
    }

    pub fn len(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.words.iter().zip(&other.words).all(|(word, other)| word & !other == 0)
    }

    /// Adds the elements of `other`.
    pub fn union_with(&mut self, other: &Self) {
        for (word, other) in self.words.iter_mut().zip(&other.words) {
            *word |= other;
        }
    }

    /// Adds the elements that `other` lacks.
    pub fn union_with_complement(&mut self, other: &Self) {
        for (word, other) in self.words.iter_mut().zip(&other.words) {
            *word |= !other;
        }
        self.clear_spare_bits();
    }

    #[must_use]
    pub fn complement(mut self) -> Self {
        for word in &mut self.words {
            *word = !*word;
        }
        self.clear_spare_bits();
        self
    }

    fn clear_spare_bits(&mut self) {
        let spare = self.words.len() * 64 - self.universe;
        if let Some(last) = self.words.last_mut() {
            *last &= u64::MAX >> spare;
        }
    }

    /// The elements, rising.
    pub fn iter(&self) -> impl Iterator<Item = I> + Clone {
        let words = self.words.iter().enumerate();
        words
            .flat_map(|(index, &word)| ones(word).map(move |bit| I::new(index * 64 + bit as usize)))
    }
}

/// The places of the bits that are set, rising.
#[inline]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = u32> + Clone {
    std::iter::from_fn(move || {
        if word == 0 {
            return None;
        }
        let lowest = word.trailing_zeros();
        word &= word - 1;
        Some(lowest)
    })
}
