//! Where a variable matters: a set of its values outside of which a condition is known.
//!
//! A restriction may always be larger than it need be.

use dashu_int::IBig;

use crate::data::types::sorts::{SortId, least_integer};
use crate::data::values::{Heap, Value};

#[derive(Clone)]
pub(crate) enum Restriction {
    /// In structural order.
    Among(Vec<Value>),
    /// Bounds on an integer, or on the length of a list.
    Between(Bounds),
}

/// Both are included, and `None` is no bound.
#[derive(Clone)]
pub(crate) struct Bounds {
    pub low: Option<IBig>,
    pub high: Option<IBig>,
}

/// What a condition is for all values outside a restriction.
#[derive(Clone, Copy)]
pub(crate) enum Outside {
    Is(bool),
    /// The same for each of them.
    Alike,
}

impl Bounds {
    pub const NONE: Bounds = Bounds { low: None, high: None };

    pub fn up_to(high: IBig) -> Bounds {
        Bounds { low: None, high: Some(high) }
    }

    pub fn starting_at(low: IBig) -> Bounds {
        Bounds { low: Some(low), high: None }
    }

    pub fn exactly(number: IBig) -> Bounds {
        Bounds { low: Some(number.clone()), high: Some(number) }
    }

    pub fn of_sort(sort: SortId) -> Bounds {
        Bounds { low: least_integer(sort).map(IBig::from), high: None }
    }

    /// The least integer and their number, if that is finite. The number stops at the largest `u64`.
    pub fn range(self) -> Option<(IBig, u64)> {
        let low = self.low?;
        let count = (self.high? - &low + IBig::ONE).max(IBig::ZERO);
        Some((low, u64::try_from(count).unwrap_or(u64::MAX)))
    }

    pub fn intersection(self, other: Bounds) -> Bounds {
        Bounds { low: self.low.max(other.low), high: self.high.into_iter().chain(other.high).min() }
    }

    fn hull(self, other: Bounds) -> Bounds {
        let high = self.high.zip(other.high).map(|(own, other)| own.max(other));
        Bounds { low: self.low.min(other.low), high }
    }

    fn contains(&self, number: &IBig) -> bool {
        self.low.as_ref().is_none_or(|low| low <= number)
            && self.high.as_ref().is_none_or(|high| number <= high)
    }
}

/// What bounds apply to: an integer itself, or the length of a list.
fn measure(value: Value, heap: &Heap) -> Option<IBig> {
    heap.integer(value).or_else(|| heap.length(value).map(IBig::from))
}

impl Restriction {
    pub const ALL: Restriction = Restriction::Between(Bounds::NONE);
    pub const NONE: Restriction = Restriction::Among(Vec::new());

    pub(in crate::data) fn among(mut values: Vec<Value>, heap: &Heap) -> Restriction {
        heap.sort(&mut values);
        Restriction::Among(values)
    }

    pub fn is_none(&self) -> bool {
        matches!(self, Restriction::Among(values) if values.is_empty())
    }

    /// The number of values that it lists, which is what an operation on it costs.
    pub fn size(&self) -> usize {
        match self {
            Restriction::Among(values) => values.len(),
            Restriction::Between(_) => 0,
        }
    }

    pub fn is_all(&self) -> bool {
        matches!(self, Restriction::Between(Bounds { low: None, high: None }))
    }

    pub fn meet(self, other: Restriction, heap: &Heap) -> Restriction {
        match (self, other) {
            (Restriction::Between(own), Restriction::Between(other)) => {
                Restriction::Between(own.intersection(other))
            }
            (Restriction::Among(mut own), Restriction::Among(others)) => {
                // Values that are not plain can be equal although their structures differ.
                if own.iter().chain(&others).all(|value| value.is_plain()) {
                    own.retain(|&value| heap.search(&others, value).is_ok());
                }
                Restriction::Among(if others.len() < own.len() { others } else { own })
            }
            (Restriction::Among(mut listed), Restriction::Between(bounds))
            | (Restriction::Between(bounds), Restriction::Among(mut listed)) => {
                listed.retain(|&value| {
                    measure(value, heap).is_none_or(|size| bounds.contains(&size))
                });
                Restriction::Among(listed)
            }
        }
    }

    pub fn join(self, other: Restriction, heap: &Heap) -> Restriction {
        match (self, other) {
            (Restriction::Among(own), Restriction::Among(others)) => {
                Restriction::among([own, others].concat(), heap)
            }
            (Restriction::Between(own), Restriction::Between(other)) => {
                Restriction::Between(own.hull(other))
            }
            (Restriction::Among(listed), Restriction::Between(mut bounds))
            | (Restriction::Between(mut bounds), Restriction::Among(listed)) => {
                for value in listed {
                    bounds =
                        bounds.hull(measure(value, heap).map_or(Bounds::NONE, Bounds::exactly));
                }
                Restriction::Between(bounds)
            }
        }
    }
}
