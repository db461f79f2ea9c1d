//! 32-bit ids with a type, so that a state cannot be passed for a label.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops::Range;

/// What the containers and the graph algorithms index by: an [`Id`], or a plain `u32` for numbers
/// that never leave one algorithm.
pub(crate) trait Idx: Copy + Default + Ord + Hash + fmt::Debug + Send + Sync {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

impl Idx for u32 {
    #[inline]
    fn new(index: usize) -> u32 {
        debug_assert!(index <= u32::MAX as usize);
        index as u32
    }

    #[inline]
    fn index(self) -> usize {
        self as usize
    }
}

/// The number of a `T`, counted from 0, which is also the default.
pub(crate) struct Id<T>(u32, PhantomData<fn() -> T>);

impl<T> Id<T> {
    /// A value that numbers nothing, for large tables in which an `Option` would double the size.
    pub const NONE: Self = Self::from_u32(u32::MAX);

    /// Whoever makes many things checks their number first, with [`check_ids`](crate::base::budget::check_ids).
    #[inline]
    pub const fn new(index: usize) -> Self {
        debug_assert!(index < u32::MAX as usize);
        Self::from_u32(index as u32)
    }

    #[inline]
    pub const fn from_u32(number: u32) -> Self {
        Self(number, PhantomData)
    }

    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub const fn to_u32(self) -> u32 {
        self.0
    }

    /// The same number for another kind of thing, where two tables run in parallel.
    #[inline]
    pub const fn cast<U>(self) -> Id<U> {
        Id::from_u32(self.0)
    }
}

impl<T> Idx for Id<T> {
    #[inline]
    fn new(index: usize) -> Self {
        Id::new(index)
    }

    #[inline]
    fn index(self) -> usize {
        Id::index(self)
    }
}

// These are written out because `derive` would ask the same of `T`.
impl<T> Clone for Id<T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Id<T> {}

impl<T> Default for Id<T> {
    #[inline]
    fn default() -> Self {
        Self::from_u32(0)
    }
}

impl<T> PartialEq for Id<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T> Eq for Id<T> {}

impl<T> PartialOrd for Id<T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    // The default would go through `Ordering`, which makes sorting slower.
    #[inline]
    fn lt(&self, other: &Self) -> bool {
        self.0 < other.0
    }
}

impl<T> Ord for Id<T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl<T> Hash for Id<T> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<T> fmt::Debug for Id<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// The first `count` ids.
#[inline]
pub(crate) fn ids<I: Idx>(count: usize) -> IdRange<I> {
    IdRange::new(0..count)
}

/// Consecutive ids. The standard `Range` can iterate only over built-in numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct IdRange<I>(Range<usize>, PhantomData<I>);

impl<I: Idx> IdRange<I> {
    #[inline]
    pub fn new(indices: Range<usize>) -> Self {
        Self(indices, PhantomData)
    }

    pub fn only(id: I) -> Self {
        Self::new(id.index()..id.index() + 1)
    }

    pub fn contains(&self, id: I) -> bool {
        self.0.contains(&id.index())
    }
}

impl<I: Idx> Iterator for IdRange<I> {
    type Item = I;

    #[inline]
    fn next(&mut self) -> Option<I> {
        self.0.next().map(I::new)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<I: Idx> DoubleEndedIterator for IdRange<I> {
    #[inline]
    fn next_back(&mut self) -> Option<I> {
        self.0.next_back().map(I::new)
    }
}

impl<I: Idx> ExactSizeIterator for IdRange<I> {}
