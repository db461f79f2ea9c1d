//! Sets of labels that are cheap when they hold almost none, or almost all.
//!
//! A formula can name thousands of single labels among thousands, so a set keeps only a window
//! of its bits, and one word that stands for all those outside it.

use std::ops::Range;

use crate::base::collections::ones;
use crate::model::LabelId;

const WORD_BITS: usize = u64::BITS as usize;

#[derive(Clone, Debug)]
pub(in crate::check) struct LabelSet {
    /// The index of the window's first word.
    first_word: usize,
    window: Vec<u64>,
    /// All zeros or all ones.
    outside: u64,
}

impl LabelSet {
    fn new(first_word: usize, window: Vec<u64>, outside: u64) -> Self {
        debug_assert!(outside == 0 || outside == u64::MAX);
        Self { first_word, window, outside }
    }

    pub fn none() -> Self {
        Self::new(0, Vec::new(), 0)
    }

    pub fn all() -> Self {
        Self::new(0, Vec::new(), u64::MAX)
    }

    pub fn of(labels: &[LabelId]) -> Self {
        let (Some(lowest), Some(highest)) = (labels.iter().min(), labels.iter().max()) else {
            return Self::none();
        };
        let first_word = lowest.index() / WORD_BITS;
        let last_word = highest.index() / WORD_BITS;
        let mut window = vec![0; last_word - first_word + 1];
        for label in labels {
            window[label.index() / WORD_BITS - first_word] |= 1 << (label.index() % WORD_BITS);
        }
        Self::new(first_word, window, 0)
    }

    pub fn union(mut sets: Vec<&LabelSet>) -> Self {
        sets.sort_unstable_by_key(|set| set.first_word);
        Self::union_of_sorted(&sets)
    }

    /// Neighbours are joined first, so that the windows on the way stay small.
    fn union_of_sorted(sets: &[&LabelSet]) -> Self {
        match sets {
            [] => Self::none(),
            [only] => (*only).clone(),
            _ => {
                let (low, high) = sets.split_at(sets.len() / 2);
                Self::union_of_sorted(low).or(&Self::union_of_sorted(high))
            }
        }
    }

    pub fn complement(&self) -> Self {
        self.combine(self, |word, _| !word)
    }

    pub fn and(&self, other: &Self) -> Self {
        self.combine(other, |left, right| left & right)
    }

    pub fn or(&self, other: &Self) -> Self {
        self.combine(other, |left, right| left | right)
    }

    /// Applies a bitwise operation.
    fn combine(&self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        let words = hull(self.words(), other.words());
        let first_word = words.start;
        let window = words.map(|index| operation(self.word(index), other.word(index)));
        Self::new(first_word, window.collect(), operation(self.outside, other.outside))
    }

    /// The indices of the window's words.
    fn words(&self) -> Range<usize> {
        self.first_word..self.first_word + self.window.len()
    }

    #[inline]
    fn word(&self, index: usize) -> u64 {
        *self.window.get(index.wrapping_sub(self.first_word)).unwrap_or(&self.outside)
    }

    #[inline]
    pub fn contains(&self, label: LabelId) -> bool {
        (self.word(label.index() / WORD_BITS) >> (label.index() % WORD_BITS)) & 1 == 1
    }

    /// Whether it treats `label` otherwise than a label that no action names.
    pub fn singles_out(&self, label: LabelId) -> bool {
        self.contains(label) != (self.outside == u64::MAX)
    }

    /// Whether the set holds none of the first `count` labels.
    pub fn is_empty_among(&self, count: usize) -> bool {
        let mut candidates =
            if self.outside == 0 { self.words() } else { 0..count.div_ceil(WORD_BITS) };
        let first_member = candidates.find_map(|index| self.members_of_word(index).next());
        first_member.is_none_or(|index| index >= count)
    }

    /// Its labels, rising, if it is known to have at most `limit`.
    pub fn members(&self, limit: usize) -> Option<impl Iterator<Item = LabelId>> {
        if self.outside != 0 {
            return None;
        }
        let count: usize = self.window.iter().map(|word| word.count_ones() as usize).sum();
        let members = self.words().flat_map(|index| self.members_of_word(index));
        (count <= limit).then(|| members.map(LabelId::new))
    }

    fn members_of_word(&self, index: usize) -> impl Iterator<Item = usize> {
        ones(self.word(index)).map(move |bit| WORD_BITS * index + bit as usize)
    }

    /// The words held, as a measure of the work that the set took.
    pub fn size(&self) -> usize {
        self.window.len() + 1
    }
}

/// The least range that includes both.
fn hull(left: Range<usize>, right: Range<usize>) -> Range<usize> {
    if left.is_empty() {
        right
    } else if right.is_empty() {
        left
    } else {
        left.start.min(right.start)..left.end.max(right.end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LABELS: usize = 400;

    fn set(labels: &[usize]) -> LabelSet {
        LabelSet::of(&labels.iter().copied().map(LabelId::new).collect::<Vec<_>>())
    }

    fn bits(set: &LabelSet) -> Vec<bool> {
        (0..LABELS).map(|label| set.contains(LabelId::new(label))).collect()
    }

    /// Windows that are empty, apart, adjacent and nested, and the complement of each.
    fn samples() -> Vec<LabelSet> {
        let lists: [&[usize]; 6] = [&[], &[0], &[63, 64], &[130, 70], &[5, 399], &[256, 319]];
        lists.iter().flat_map(|labels| [set(labels), set(labels).complement()]).collect()
    }

    #[test]
    fn a_set_holds_just_the_labels_that_it_was_given() {
        let labels = [70, 128, 319];
        let expected: Vec<_> = (0..LABELS).map(|label| labels.contains(&label)).collect();
        assert_eq!(bits(&set(&labels)), expected);
        assert_eq!(set(&labels).size(), 5, "four words of window, and the one outside");
    }

    #[test]
    fn the_operations_act_on_each_label() {
        for left in samples() {
            let negated: Vec<_> = bits(&left).iter().map(|bit| !bit).collect();
            assert_eq!(bits(&left.complement()), negated);
            for right in samples() {
                let pairs = || bits(&left).into_iter().zip(bits(&right));
                let both: Vec<_> = pairs().map(|(left, right)| left && right).collect();
                let either: Vec<_> = pairs().map(|(left, right)| left || right).collect();
                assert_eq!(bits(&left.and(&right)), both);
                assert_eq!(bits(&left.or(&right)), either);
                assert_eq!(bits(&LabelSet::union(vec![&right, &set(&[]), &left])), either);
            }
        }
    }

    #[test]
    fn emptiness_ignores_the_labels_beyond_the_count() {
        for sample in samples() {
            for count in 0..=LABELS {
                let expected = !bits(&sample)[..count].contains(&true);
                assert_eq!(sample.is_empty_among(count), expected, "{sample:?} among {count}");
            }
        }
    }

    #[test]
    fn members_are_listed_only_if_they_are_few() {
        let listed = |set: LabelSet, limit| {
            set.members(limit).map(|labels| labels.map(LabelId::index).collect::<Vec<_>>())
        };
        assert_eq!(listed(set(&[130, 70]), 2), Some(vec![70, 130]));
        assert_eq!(listed(set(&[130, 70]), 1), None);
        assert_eq!(listed(LabelSet::all(), usize::MAX), None);
    }
}
