//! Adds expanded states to the state space in the order of their numbers, and numbers new states and labels
//! as they turn up. So no number depends on the threads.

use rustc_hash::FxHashMap;

use super::jobs::Expanded;
use super::table::{StateTable, hash};
use crate::base::text::Error;
use crate::data::Evaluator;
use crate::model::{Edge, Explored, LabelId, StateId};
use crate::process::expand::{Local, label_text};
use crate::process::typed::Processes;

/// The lookups that wait for memory together.
const BATCH: usize = 64;

pub(super) struct Graph {
    pub states: StateTable,
    pub explored: Explored,
    by_address: FxHashMap<u32, LabelId>,
    scratch: Scratch,
}

/// It is kept for its capacity.
#[derive(Default)]
struct Scratch {
    keys: Vec<u64>,
    hashes: Vec<u32>,
    targets: Vec<StateId>,
    row: Vec<Edge>,
}

impl Graph {
    pub fn starting_at(initial: &[Local], explored: Explored) -> Graph {
        Graph {
            states: StateTable::starting_at(initial),
            explored,
            by_address: FxHashMap::default(),
            scratch: Scratch::default(),
        }
    }

    /// Adds the transitions of the next states.
    pub fn add(
        &mut self,
        done: &Expanded,
        processes: &Processes,
        evaluator: &Evaluator,
    ) -> Result<(), Error> {
        self.states.make_room_for(&done.transitions.changes);
        self.pack_targets(done);
        let mut numbered = 0;
        let mut start = 0;
        for &end in &done.ends {
            let end = end as usize;
            while numbered < end {
                numbered = self.number_targets(numbered, end);
            }
            self.scratch.row.clear();
            for index in start..end {
                let label = self.label(done.transitions.list[index].label, processes, evaluator)?;
                self.scratch.row.push(Edge { label, state: self.scratch.targets[index] });
            }
            let budget = evaluator.meter.budget();
            self.explored.push_row(&self.scratch.row, self.states.len(), budget)?;
            start = end;
        }
        Ok(())
    }

    /// Makes the key and the hash of each target, from those of its source.
    fn pack_targets(&mut self, done: &Expanded) {
        let Scratch { keys, hashes, targets, .. } = &mut self.scratch;
        keys.clear();
        hashes.clear();
        targets.clear();
        let layout = &*self.states.layout;
        let mut changes = done.transitions.changes.iter();
        let mut start = 0;
        for (source, &end) in (self.explored.expanded_count()..).zip(&done.ends) {
            let source = self.states.keys(source..source + 1);
            for transition in &done.transitions.list[start..end as usize] {
                let first = keys.len();
                keys.extend(source.iter().copied());
                for &change in changes.by_ref().take(transition.change_count as usize) {
                    layout.set(&mut keys[first..], change);
                }
                hashes.push(hash(&keys[first..]));
            }
            start = end as usize;
        }
    }

    /// Numbers the targets from `first` up to `end` or the end of their batch, and returns where it has stopped.
    #[inline]
    fn number_targets(&mut self, first: usize, end: usize) -> usize {
        let Scratch { keys, hashes, targets, .. } = &mut self.scratch;
        if first.is_multiple_of(BATCH) {
            self.states.prefetch(&hashes[first..hashes.len().min(first + BATCH)]);
        }
        let end = end.min((first / BATCH + 1) * BATCH);
        let words = self.states.layout.word_count;
        for index in first..end {
            targets.push(self.states.number(&keys[index * words..][..words], hashes[index]));
        }
        end
    }

    #[inline]
    fn label(
        &mut self,
        address: u32,
        processes: &Processes,
        evaluator: &Evaluator,
    ) -> Result<LabelId, Error> {
        if let Some(&known) = self.by_address.get(&address) {
            return Ok(known);
        }
        let text = label_text(address, processes, evaluator)?;
        let label = self.explored.add_label(&text);
        self.by_address.insert(address, label);
        Ok(label)
    }
}
