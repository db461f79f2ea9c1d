//! The sets of nodes that states must satisfy, with their moves and steps, each worked out once and on demand.

use rustc_hash::FxHashMap;

use super::Setting;
use super::chooser::{Chooser, Cursor};
use super::moves::{Move, Set, Step};
use super::watch::Watch;
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id, Interner};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, NodeId};

/// A set, with the memory of the paths that have led to it.
pub(super) type State = (Id<Set>, Id<Watch>);

/// The memory after a step, and its priority.
type Arrival = (Id<Watch>, u32);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Deciding,
    /// For the disjunctive form of any automaton.
    Translating,
    /// For an automaton that is disjunctive already: each set is one node, whose priorities serve as they are.
    KeepingPriorities,
}

pub(super) struct Tableau<'a> {
    pub automaton: &'a Automaton,
    pub setting: &'a Setting,
    pub purpose: Purpose,
    pub chooser: Chooser<'a>,
    pub sets: Interner<Set>,
    pub steps: Interner<Step>,
    watches: Interner<Watch>,
    arrivals: FxHashMap<(Id<Watch>, Id<Step>), Arrival>,
    /// About the memory held.
    pub words: usize,
}

impl<'a> Tableau<'a> {
    pub fn new(
        automaton: &'a Automaton,
        setting: &'a Setting,
        conflicts: Option<&'a Adjacency<NodeId>>,
        purpose: Purpose,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let chooser =
            Chooser::new(automaton, setting, conflicts, purpose != Purpose::Deciding, meter)?;
        let (sets, steps, watches, arrivals, words) = Default::default();
        Ok(Tableau { automaton, setting, purpose, chooser, sets, steps, watches, arrivals, words })
    }

    pub fn start(&mut self) -> State {
        let mut nodes = Vec::new();
        self.add_parts(self.automaton.initial, &mut nodes);
        (self.set(nodes), self.watches.add(Watch::default()))
    }

    pub fn set(&mut self, mut nodes: Vec<NodeId>) -> Id<Set> {
        nodes.sort_unstable();
        nodes.dedup();
        let (count, size) = (self.sets.len(), 24 + nodes.len() / 2);
        let set = self.sets.add(nodes.into());
        self.words += if set.index() == count { size } else { 0 };
        set
    }

    /// Adds up to `wanted` more moves of a set to those `found`.
    pub fn find_moves(
        &mut self,
        set: Id<Set>,
        cursor: &mut Cursor,
        found: &mut Vec<Move>,
        wanted: usize,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let known = found.len();
        self.chooser.extend(&self.sets[set], cursor, found, wanted, meter)?;
        self.words += found[known..]
            .iter()
            .map(|way| 20 + (way.literals.len() + way.modals.len()) / 2 + 2 * way.traces.len())
            .sum::<usize>();
        meter.budget().check_positions(0, self.words)
    }

    /// Where a step leads, and its priority.
    pub fn arrive(
        &mut self,
        watch: Id<Watch>,
        id: Id<Step>,
        meter: &mut Meter,
    ) -> Result<(State, u32), Error> {
        let step = &self.steps[id];
        if self.purpose == Purpose::KeepingPriorities {
            return Ok((
                (step.target, watch),
                step.traces.first().map_or(0, |trace| trace.priority),
            ));
        }
        meter.spend(4)?;
        let (next, priority) = match self.arrivals.get(&(watch, id)) {
            Some(&known) => known,
            None => {
                let (next, priority) =
                    self.chooser.cycles.after(&self.watches[watch], step, &self.sets[step.target]);
                let (count, size) = (self.watches.len(), next.size());
                meter.spend(16 + 4 * (size + step.traces.len()))?;
                let next = self.watches.add(next);
                self.words += 4 + if next.index() == count { 20 + size } else { 0 };
                self.arrivals.insert((watch, id), (next, priority));
                (next, priority)
            }
        };
        Ok(((step.target, next), priority))
    }
}
