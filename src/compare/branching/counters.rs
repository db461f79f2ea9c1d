//! Counts the transitions of each state and label into each constellation, as in Paige and Tarjan's
//! algorithm. After a constellation has split, that tells at once who still reaches the larger part.

use super::bundles::TransitionId;
use crate::base::collections::{Adjacency, Id, IdVec, Pool};
use crate::model::{Edge, StateId};

type CounterId = Id<Counter>;

/// In place of a counter that would hold 1, as most would: for a transition that has always been alone, or
/// has taken the last place in the old constellation with it.
const SINGLE: CounterId = Id::NONE;

#[derive(Clone, Copy)]
struct Counter {
    count: u32,
    /// While transitions move: the counter for the smaller part, or [`Id::NONE`].
    twin: CounterId,
    /// Whether some transition was left in the larger part when this counter was made.
    has_rest: bool,
}

pub(super) struct Counters {
    all: Pool<Counter>,
    of_transition: IdVec<TransitionId, CounterId>,
    with_twins: Vec<CounterId>,
    free: Vec<CounterId>,
}

impl Counters {
    /// For one constellation. The rows of `outgoing` are sorted.
    pub fn new(outgoing: &Adjacency<StateId, Edge>) -> Counters {
        let mut all = Pool::default();
        let mut of_transition = IdVec::default();
        for run in
            outgoing.rows().flat_map(|row| row.chunk_by(|one, other| one.label == other.label))
        {
            let counter = match run.len() {
                1 => SINGLE,
                count => all.add(Counter { count: count as u32, twin: Id::NONE, has_rest: false }),
            };
            of_transition.resize(of_transition.len() + run.len(), counter);
        }
        Counters { all, of_transition, with_twins: Vec::new(), free: Vec::new() }
    }

    /// Counts a transition for the smaller part of its constellation.
    #[inline]
    pub fn move_to_smaller_part(&mut self, transition: TransitionId) {
        let old = self.of_transition[transition];
        if old == SINGLE {
            return;
        }
        if self.all[old].twin == Id::NONE {
            if self.all[old].count == 1 {
                self.free.push(old);
                self.of_transition[transition] = SINGLE;
                return;
            }
            let empty = Counter { count: 0, twin: Id::NONE, has_rest: false };
            let twin = self.free.pop().unwrap_or_else(|| self.all.add(empty));
            self.all[twin] = empty;
            self.all[old].twin = twin;
            self.with_twins.push(old);
        }
        let twin = self.all[old].twin;
        self.all[old].count -= 1;
        self.all[twin].count += 1;
        self.of_transition[transition] = twin;
    }

    /// All transitions into the smaller part have been moved.
    pub fn finish_moving(&mut self) {
        for old in self.with_twins.drain(..) {
            let Counter { count, twin, .. } = self.all[old];
            self.all[old].twin = Id::NONE;
            self.all[twin].has_rest = count > 0;
            if count == 0 {
                self.free.push(old);
            }
        }
    }

    /// For a transition that has just been moved: whether its source has one with the same label into the
    /// larger part.
    #[inline]
    pub fn has_rest(&self, transition: TransitionId) -> bool {
        self.all.get(self.of_transition[transition]).is_some_and(|counter| counter.has_rest)
    }
}
