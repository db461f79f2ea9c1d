//! A list of transitions whose sources are run-length encoded.
//!
//! Tools write transitions sorted by source. The edges are then already in their final order, and
//! become the model's array without a copy. Any other order costs one counting sort.

use super::{Edge, LabelId, StateId};
use crate::base::collections::Adjacency;

/// Consecutive edges with the same source. A run ends where the next one starts.
#[derive(Clone, Copy)]
struct Run {
    source: StateId,
    /// The index of its first edge.
    start: u32,
}

/// Transitions in the order of their arrival.
#[derive(Default)]
pub(crate) struct Batch {
    runs: Vec<Run>,
    edges: Vec<Edge>,
}

impl Batch {
    pub(super) fn with_capacity(transitions: usize) -> Batch {
        Batch { runs: Vec::new(), edges: Vec::with_capacity(transitions) }
    }

    #[inline]
    pub fn push(&mut self, source: StateId, label: LabelId, target: StateId) {
        if self.runs.last().is_none_or(|last| last.source != source) {
            self.runs.push(Run { source, start: self.edges.len() as u32 });
        }
        self.edges.push(Edge { label, state: target });
    }

    pub fn len(&self) -> usize {
        self.edges.len()
    }

    pub(super) fn bytes(&self) -> u64 {
        (size_of_val(&*self.runs) + size_of_val(&*self.edges)) as u64
    }

    /// Moves the transitions of `other` to the end, and replaces each of their labels by `relabel`.
    pub(super) fn append(&mut self, other: &mut Batch, relabel: impl Fn(LabelId) -> LabelId) {
        let offset = self.len() as u32;
        let runs = other.runs.drain(..).map(|run| Run { start: offset + run.start, ..run });
        self.runs.extend(runs);
        let edges = other.edges.drain(..).map(|edge| Edge { label: relabel(edge.label), ..edge });
        self.edges.extend(edges);
    }

    /// Every source and every target, with repeats.
    pub(super) fn states(&self) -> impl Iterator<Item = StateId> {
        let sources = self.runs.iter().map(|run| run.source);
        let targets = self.edges.iter().map(|edge| edge.state);
        sources.chain(targets)
    }

    pub(super) fn renumber_states(&mut self, new_id: impl Fn(StateId) -> StateId) {
        for run in &mut self.runs {
            run.source = new_id(run.source);
        }
        for edge in &mut self.edges {
            edge.state = new_id(edge.state);
        }
    }

    /// Groups the edges by source, and keeps their order otherwise.
    pub(super) fn into_adjacency(self, state_count: usize) -> Adjacency<StateId, Edge> {
        if !self.runs.is_sorted_by_key(|run| run.source) {
            return Adjacency::grouped(state_count, || self.transitions());
        }
        let mut bounds = Vec::with_capacity(state_count + 1);
        for run in &self.runs {
            // The states that are skipped get empty rows. A second run of one source adds nothing.
            bounds.resize(run.source.index() + 1, run.start);
        }
        bounds.resize(state_count + 1, self.len() as u32);
        Adjacency::from_parts(bounds, self.edges)
    }

    /// Each edge with its source.
    fn transitions(&self) -> impl Iterator<Item = (StateId, Edge)> {
        let ends = self.runs.iter().skip(1).map(|next| next.start).chain([self.len() as u32]);
        self.runs.iter().zip(ends).flat_map(|(&Run { source, start }, end)| {
            let edges = &self.edges[start as usize..end as usize];
            edges.iter().map(move |&edge| (source, edge))
        })
    }
}
