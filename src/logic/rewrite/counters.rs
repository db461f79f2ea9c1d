//! Counts the heads that a play passes in a nest without leaving it.
//!
//! Once the count exceeds the number of positions that those heads have, the play has closed a cycle
//! there, and the nest's parity decides that cycle. Guarding and the collapse on bounded components
//! rest on this.

use crate::base::collections::{Id, IdVec, Interner};
use crate::base::graph::{NestId, Nesting};
use crate::logic::automaton::NodeId;

/// The values of all counters: a list of those that are not zero, from the innermost nest outwards.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct CounterValues {
    innermost: Option<Id<Count>>,
}

impl CounterValues {
    pub const ZERO: CounterValues = CounterValues { innermost: None };
}

/// The value of one nest's counter, and the rest of the list.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Count {
    nest: NestId,
    heads: u64,
    outer: CounterValues,
}

pub(crate) struct Counters<'a> {
    nesting: &'a Nesting<NodeId>,
    /// For each nest, the highest count, if it has a counter.
    limits: IdVec<NestId, Option<u64>>,
    counts: Interner<Count>,
}

impl<'a> Counters<'a> {
    pub fn new(nesting: &'a Nesting<NodeId>, limits: IdVec<NestId, Option<u64>>) -> Self {
        Self { nesting, limits, counts: Interner::default() }
    }

    /// The values after a move to `target`, or `None` if the counter of its nest overflows.
    pub fn after_move(&mut self, before: CounterValues, target: NodeId) -> Option<CounterValues> {
        let values = self.reset_nests_left(before, target);
        if let Some(nest) = self.nesting.nest_of(target)
            && self.nesting.is_head(target)
            && let Some(limit) = self.limits[nest]
        {
            return self.increment(values, nest, limit);
        }
        Some(values)
    }

    /// Resets the counters of the nests that do not hold `target`.
    fn reset_nests_left(&self, mut values: CounterValues, target: NodeId) -> CounterValues {
        while let Some(count) = self.innermost_count(values)
            && !self.nesting.contains(count.nest, target)
        {
            values = count.outer;
        }
        values
    }

    /// The counters of all nests inside `nest` must be zero.
    fn increment(
        &mut self,
        values: CounterValues,
        nest: NestId,
        limit: u64,
    ) -> Option<CounterValues> {
        let count = match self.innermost_count(values) {
            Some(count) if count.nest == nest => Count { heads: count.heads + 1, ..count },
            _ => Count { nest, heads: 1, outer: values },
        };
        if count.heads > limit {
            return None;
        }
        Some(CounterValues { innermost: Some(self.counts.add(count)) })
    }

    fn innermost_count(&self, values: CounterValues) -> Option<Count> {
        values.innermost.map(|id| self.counts[id])
    }

    /// A bound on the copies that `nodes` get, one for each combination of counter values.
    pub fn max_copies(&self, nodes: impl Iterator<Item = NodeId>) -> u64 {
        let mut combinations: IdVec<NestId, u64> = IdVec::default();
        for (id, nest) in self.nesting.nests.iter() {
            let outer = nest.outer.map_or(1, |outer| combinations[outer]);
            let own = self.limits[id].map_or(1, |limit| limit.saturating_add(1));
            combinations.add(outer.saturating_mul(own));
        }
        let copies = nodes.map(|id| self.nesting.nest_of(id).map_or(1, |nest| combinations[nest]));
        copies.fold(0, u64::saturating_add)
    }
}
