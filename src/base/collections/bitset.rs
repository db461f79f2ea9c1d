//! Sets of states, one bit each, that can be computed a word at a time on several threads.

use crate::base::threads::share_out;

/// A subset of `0..universe`. Bits from `universe` on are always clear.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct BitSet {
    words: Vec<u64>,
    universe: usize,
}

impl BitSet {
    pub fn empty(universe: usize) -> Self {
        Self { words: vec![0; universe.div_ceil(64)], universe }
    }

    pub fn from_fn(universe: usize, threads: usize, holds: impl Fn(u32) -> bool + Sync) -> Self {
        let mut set = Self::empty(universe);
        set.extend_where(threads, holds);
        set
    }

    /// Adds the elements for which `holds` is true, asking only about those not yet in the set.
    pub fn extend_where(&mut self, threads: usize, holds: impl Fn(u32) -> bool + Sync) {
        const PIECE: usize = 256;
        let universe = self.universe;
        share_out(self.words.chunks_mut(PIECE).enumerate(), threads, |(piece, words)| {
            for (word, first) in words.iter_mut().zip((piece * PIECE * 64..).step_by(64)) {
                let valid = u64::MAX >> (first + 64).saturating_sub(universe);
                for bit in ones(!*word & valid) {
                    *word |= u64::from(holds(first as u32 + bit)) << bit;
                }
            }
        });
    }

    #[inline]
    pub fn contains(&self, element: u32) -> bool {
        self.words[element as usize / 64] >> (element % 64) & 1 == 1
    }

    #[inline]
    pub fn insert(&mut self, element: u32) {
        self.words[element as usize / 64] |= 1 << (element % 64);
    }

    #[inline]
    pub fn set(&mut self, element: u32, member: bool) {
        let word = &mut self.words[element as usize / 64];
        *word = *word & !(1 << (element % 64)) | u64::from(member) << (element % 64);
    }

    /// Grows the universe by one element.
    #[inline]
    pub fn push(&mut self, member: bool) {
        if self.universe.is_multiple_of(64) {
            self.words.push(0);
        }
        self.universe += 1;
        self.set(self.universe as u32 - 1, member);
    }

    /// Moves the universe of `other` to the end of this one.
    pub fn append(&mut self, other: &mut BitSet) {
        let (first, shift) = (self.universe / 64, self.universe % 64);
        self.universe += std::mem::take(&mut other.universe);
        self.words.resize(first + other.words.len() + 1, 0);
        for (word, index) in other.words.drain(..).zip(first..) {
            self.words[index] |= word << shift;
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

    /// Adds the elements of `other` or, if `members` is false, of its complement.
    pub fn union_with(&mut self, other: &Self, members: bool) {
        let flip = if members { 0 } else { u64::MAX };
        self.words.iter_mut().zip(&other.words).for_each(|(word, other)| *word |= other ^ flip);
        self.clear_spare_bits();
    }

    #[must_use]
    pub fn complement(mut self) -> Self {
        self.words.iter_mut().for_each(|word| *word = !*word);
        self.clear_spare_bits();
        self
    }

    fn clear_spare_bits(&mut self) {
        let spare = self.words.len() * 64 - self.universe;
        if let Some(last) = self.words.last_mut() {
            *last &= u64::MAX >> spare;
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = u32> + Clone {
        let words = self.words.iter().zip(0u32..);
        words.flat_map(|(&word, index)| ones(word).map(move |bit| index * 64 + bit))
    }
}

/// The places of the bits that are set, rising.
#[inline]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = u32> + Clone {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros())?;
        word &= word - 1;
        Some(bit)
    })
}
