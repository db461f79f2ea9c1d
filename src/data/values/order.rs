//! A total order on values that goes by their structure alone, and so is the same in every run.
//!
//! Numbers ascend, `false` comes first, constructors come as declared, and the rest is lexicographic.
//! That is the order in which mCRL2 prints a set. Linear in the nodes, however they are shared.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;

use super::word::Home;
use super::{Heap, Kind, Value};

/// After so many pairs of nodes, a comparison remembers them, lest sharing make it exponential.
const REMEMBER_THRESHOLD: usize = 1 << 12;

impl Heap<'_> {
    /// Whether two values have the same structure.
    #[inline]
    pub fn same(&self, left: Value, right: Value) -> bool {
        if left == right {
            return true;
        }
        let are_kept = left.home() != Home::Nursery && right.home() != Home::Nursery;
        !are_kept && self.order_of_nodes(left, right).is_eq()
    }

    #[inline]
    pub fn order(&self, left: Value, right: Value) -> Ordering {
        match (left.as_small(), right.as_small()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => self.order_of_nodes(left, right),
        }
    }

    /// Sorts values and drops the repeats.
    pub fn sort(&self, values: &mut Vec<Value>) {
        values.sort_by(|&left, &right| self.order(left, right));
        values.dedup_by(|left, right| self.same(*left, *right));
    }

    /// The place of `value` in a sorted slice, or else where it belongs.
    #[inline]
    pub fn search(&self, sorted: &[Value], value: Value) -> Result<usize, usize> {
        sorted.binary_search_by(|&element| self.order(element, value))
    }

    fn order_of_nodes(&self, left: Value, right: Value) -> Ordering {
        let mut parts = (&[left][..], &[right][..]);
        let mut waiting = Vec::new();
        let mut pairs = 0;
        let mut seen = FxHashSet::default();
        loop {
            let ([left, lefts @ ..], [right, rights @ ..]) = parts else {
                if parts.0.len() != parts.1.len() {
                    return parts.0.len().cmp(&parts.1.len());
                }
                match waiting.pop() {
                    Some(outer) => parts = outer,
                    None => return Ordering::Equal,
                }
                continue;
            };
            parts = (lefts, rights);
            if left == right {
                continue;
            }
            let at_top = self.order_at_top(*left, *right);
            if at_top.is_ne() {
                return at_top;
            }
            pairs += 1;
            // A pair that comes again was equal, or the comparison would have ended there.
            if pairs > REMEMBER_THRESHOLD && !seen.insert((*left, *right)) {
                continue;
            }
            if !lefts.is_empty() || !rights.is_empty() {
                waiting.push(parts);
            }
            parts = (self.parts(*left), self.parts(*right));
        }
    }

    #[inline]
    fn order_at_top(&self, left: Value, right: Value) -> Ordering {
        match (left.kind(), right.kind()) {
            (Kind::SmallInteger, Kind::SmallInteger) => left.as_small().cmp(&right.as_small()),
            // Their symbols are lengths.
            (Kind::List, Kind::List) => Ordering::Equal,
            (one, other) if one.is_number() && other.is_number() => {
                self.rational(left).cmp(&self.rational(right))
            }
            (one, other) => (one, self.symbol(left)).cmp(&(other, self.symbol(right))),
        }
    }
}
