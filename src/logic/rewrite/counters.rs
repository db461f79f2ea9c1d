//! Counts the heads that a play passes in a nest without leaving it.
//!
//! Past the number of positions that those heads have, the play has closed a cycle there, and the
//! nest's parity decides that cycle. Guarding and the collapse on bounded components rest on this.

use crate::base::collections::{Id, Interner};
use crate::base::graph::{NestId, Nesting};
use crate::logic::automaton::NodeId;

/// The counters that are not zero, from the innermost nest outwards.
pub(crate) type Tally = Option<Id<Count>>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Count {
    nest: NestId,
    heads: u64,
    outer: Tally,
}

pub(crate) struct Counters<'a> {
    nesting: &'a Nesting<NodeId>,
    /// For each nest, the highest count, if it has a counter.
    limits: Vec<Option<u64>>,
    counts: Interner<Count>,
}

impl<'a> Counters<'a> {
    pub fn new(nesting: &'a Nesting<NodeId>, limits: Vec<Option<u64>>) -> Self {
        Self { nesting, limits, counts: Interner::default() }
    }

    /// The tally after a move to `vertex`, or `None` if its nest's counter runs over.
    pub fn step(&mut self, mut tally: Tally, vertex: NodeId) -> Option<Tally> {
        let top = |tally: Tally| tally.map(|id| self.counts[id]);
        while let Some(left) = top(tally).filter(|top| !self.nesting.contains(top.nest, vertex)) {
            tally = left.outer;
        }
        let nest = self.nesting.nest_of(vertex).filter(|_| self.nesting.is_head(vertex));
        let Some((nest, limit)) = nest.and_then(|nest| Some((nest, self.limits[nest.index()]?)))
        else {
            return Some(tally);
        };
        let count = match top(tally) {
            Some(count) if count.nest == nest => Count { heads: count.heads + 1, ..count },
            _ => Count { nest, heads: 1, outer: tally },
        };
        (count.heads <= limit).then(|| Some(self.counts.add(count)))
    }

    /// A bound on the copies that `vertices` get, one for each tally.
    pub fn copies(&self, vertices: impl Iterator<Item = NodeId>) -> u64 {
        let mut tallies: Vec<u64> = Vec::new();
        for (nest, limit) in self.nesting.nests.items().iter().zip(&self.limits) {
            let outer = nest.outer.map_or(1, |outer| tallies[outer.index()]);
            tallies.push(outer.saturating_mul(limit.unwrap_or(0).saturating_add(1)));
        }
        let copies =
            vertices.map(|v| self.nesting.nest_of(v).map_or(1, |nest| tallies[nest.index()]));
        copies.fold(0, u64::saturating_add)
    }
}
