//! The state space so far, in the arrays of a model. Expanded states are added in the order of their
//! numbers, and new states and labels are numbered as they turn up. So no number depends on the threads.

use rustc_hash::{FxHashMap, FxHashSet};

use super::jobs::Expanded;
use super::table::{StateTable, hash};
use crate::base::collections::Adjacency;
use crate::base::text::{Diagnostic, Error};
use crate::data::Evaluator;
use crate::model::{Edge, LabelId, Labels, StateId};
use crate::process::expand::{Local, label_text};
use crate::process::typed::Processes;

/// The lookups that wait for memory together.
const BATCH: usize = 64;
/// A state with more transitions than this finds their repeats by hashing.
const SHORT_ROW: usize = 24;
const MAX_LABEL_LENGTH: usize = 1 << 24;

pub(super) struct Graph {
    pub states: StateTable,
    /// A row for each state that has been expanded.
    pub outgoing: Adjacency<StateId, Edge>,
    pub labels: Labels,
    by_address: FxHashMap<u32, LabelId>,
    label_bytes: usize,
    /// The distance of the next state to be expanded, and the first state that is farther.
    pub depth: u64,
    pub level_end: usize,
    scratch: Scratch,
}

/// It is kept for its capacity.
#[derive(Default)]
struct Scratch {
    keys: Vec<u64>,
    hashes: Vec<u32>,
    targets: Vec<StateId>,
    row: Vec<Edge>,
    seen: FxHashSet<(LabelId, StateId)>,
}

impl Graph {
    pub fn starting_at(initial: &[Local]) -> Graph {
        Graph {
            states: StateTable::starting_at(initial),
            outgoing: Adjacency::default(),
            labels: Labels::default(),
            by_address: FxHashMap::default(),
            label_bytes: 0,
            depth: 0,
            level_end: 1,
            scratch: Scratch::default(),
        }
    }

    pub fn expanded_count(&self) -> usize {
        self.outgoing.row_count()
    }

    pub fn transition_count(&self) -> u64 {
        self.outgoing.items().len() as u64
    }

    /// About its memory.
    pub fn bytes(&self) -> u64 {
        let rows = 4 * self.expanded_count() + self.label_bytes;
        self.states.bytes() + 8 * self.transition_count() + rows as u64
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
            self.push_row();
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
        for (source, &end) in (self.outgoing.row_count()..).zip(&done.ends) {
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
        let Some(text) =
            label_text(address, processes, evaluator.program, &evaluator.heap, MAX_LABEL_LENGTH)
        else {
            return Err(Error::limit(Diagnostic::new(format!(
                "a label is longer than {MAX_LABEL_LENGTH} bytes"
            ))));
        };
        // The text has an entry in two tables.
        self.label_bytes += text.len() + 64;
        let label = self.labels.add(&text);
        self.by_address.insert(address, label);
        Ok(label)
    }

    /// Adds the row in the scratch, without its repeats.
    #[inline]
    fn push_row(&mut self) {
        let Scratch { row, seen, .. } = &mut self.scratch;
        if row.len() <= SHORT_ROW {
            let firsts = (0..row.len()).filter(|&index| !row[..index].contains(&row[index]));
            self.outgoing.push_row(firsts.map(|index| row[index]));
        } else {
            seen.clear();
            seen.shrink_to(4 * row.len());
            self.outgoing
                .push_row(row.iter().copied().filter(|edge| seen.insert((edge.label, edge.state))));
        }
        if self.expanded_count() == self.level_end {
            self.depth += 1;
            self.level_end = self.states.len();
        }
    }

    /// A shortest path from the initial state, by the edge into each state on it.
    pub fn path_to(&self, goal: StateId) -> Vec<Edge> {
        // States are numbered by the first edge into each, so those edges come in the order of their targets.
        let mut first_edges = Vec::new();
        for (source, &edge) in self.outgoing.entries() {
            if first_edges.len() == goal.index() {
                break;
            }
            if edge.state.index() == first_edges.len() + 1 {
                first_edges.push((source, edge.label));
            }
        }
        let mut path = Vec::new();
        let mut state = goal;
        while let Some(&(source, label)) =
            state.index().checked_sub(1).and_then(|index| first_edges.get(index))
        {
            path.push(Edge { label, state });
            state = source;
        }
        path.reverse();
        path
    }
}
