//! Sets of labels that are cheap when they hold almost none, or almost all.
//!
//! A formula can name thousands of single labels among thousands, so a set keeps only a window
//! of words, and one word that stands for all those outside it.

use crate::base::collections::ones;
use crate::model::LabelId;

#[derive(Clone, Debug)]
pub(in crate::check) struct LabelSet {
    first_word: usize,
    window: Vec<u64>,
    /// All zeros or all ones.
    outside: u64,
}

impl LabelSet {
    pub fn constant(holds: bool) -> Self {
        Self { first_word: 0, window: Vec::new(), outside: if holds { u64::MAX } else { 0 } }
    }

    pub fn of(labels: &[LabelId]) -> Self {
        let words = labels.iter().map(|&label| label.index() / 64);
        let first_word = words.clone().min().unwrap_or(0);
        let mut window = vec![0; words.max().map_or(0, |last| last + 1 - first_word)];
        labels.iter().for_each(|&label| {
            window[label.index() / 64 - first_word] |= 1 << (label.index() % 64)
        });
        Self { first_word, window, outside: 0 }
    }

    #[inline]
    fn word(&self, index: usize) -> u64 {
        *self.window.get(index.wrapping_sub(self.first_word)).unwrap_or(&self.outside)
    }

    #[inline]
    pub fn contains(&self, label: LabelId) -> bool {
        self.word(label.index() / 64) >> (label.index() % 64) & 1 == 1
    }

    /// Whether the set holds none of the first `count` labels.
    pub fn is_empty_among(&self, count: usize) -> bool {
        let is_clear =
            |index: usize| self.word(index) << (64 * index + 64).saturating_sub(count) == 0;
        let window = self.first_word..self.first_word + self.window.len();
        if self.outside == 0 { window } else { 0..count.div_ceil(64) }.all(is_clear)
    }

    /// Its labels, rising, if it is known to have no more than `most`.
    pub fn members(&self, most: usize) -> Option<impl Iterator<Item = LabelId>> {
        let count = || self.window.iter().map(|word| word.count_ones() as usize).sum::<usize>();
        let words = self.window.iter().zip(self.first_word..);
        (self.outside == 0 && count() <= most).then(|| {
            words.flat_map(|(&word, index)| {
                ones(word).map(move |bit| LabelId::new(64 * index + bit as usize))
            })
        })
    }

    /// Neighbours are joined first, so that the windows on the way stay small.
    pub fn union(sets: &mut [&LabelSet]) -> Self {
        sets.sort_unstable_by_key(|set| set.first_word);
        match sets {
            [] => Self::constant(false),
            [only] => (*only).clone(),
            _ => {
                let (low, high) = sets.split_at_mut(sets.len() / 2);
                Self::union(low).combine(&Self::union(high), |a, b| a | b)
            }
        }
    }

    /// Applies a Boolean operation to each label's two bits.
    pub fn combine(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        let windows = [self, other].into_iter().filter(|set| !set.window.is_empty());
        let first_word = windows.clone().map(|set| set.first_word).min().unwrap_or(0);
        let end = windows.map(|set| set.first_word + set.window.len()).max().unwrap_or(0);
        let window = (first_word..end).map(|index| operation(self.word(index), other.word(index)));
        Self {
            first_word,
            window: window.collect(),
            outside: operation(self.outside, other.outside),
        }
    }

    /// The words held, as a measure of the work that the set took.
    pub fn size(&self) -> usize {
        self.window.len() + 1
    }
}
