//! The coarsest bisimulation of a labelled graph, in O(m log n).
//!
//! Round k tells apart what k steps can. Only the blocks that the last round made are *splitters*:
//! each vertex counts its edges of each label into what is left of the old block, so that one need not
//! be scanned. Sources: Paige and Tarjan, "Three partition refinement algorithms", 1987; Valmari,
//! "Simple bisimilarity minimization in O(m log n) time", 2010.

use std::ops::Range;

use super::{Block, Partition};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Idx};
use crate::base::graph::HalfEdge;
use crate::base::text::Error;

/// In place of an edge's counter, before the first round. No counter has this index.
const NOT_COUNTED: u32 = u32::MAX;
/// In place of a counter that would hold 1, as most would. No counter has this index.
const SINGLE_EDGE: u32 = u32::MAX - 1;
/// The vertices whose incoming edges are prefetched together.
const BATCH: usize = 64;

/// Edges with one source and label, and targets that no splitter has told apart, share a counter.
struct Counters {
    /// By the edge's index among the incoming edges.
    of_edge: Vec<u32>,
    counts: Vec<u32>,
    free: Vec<u32>,
}

impl Counters {
    #[inline]
    fn allocate(&mut self, count: u32) -> u32 {
        if let Some(counter) = self.free.pop() {
            self.counts[counter as usize] = count;
            return counter;
        }
        self.counts.push(count);
        self.counts.len() as u32 - 1
    }
}

/// An edge into a splitter, with the counter that it had.
#[derive(Clone, Copy)]
struct Arrival<V> {
    edge: u32,
    source: V,
    counter: u32,
}

/// The edges into one splitter, by label.
#[derive(Default)]
struct Arrivals<V> {
    by_label: Vec<Vec<Arrival<V>>>,
    labels_in_use: Vec<usize>,
}

impl<V> Arrivals<V> {
    #[inline]
    fn add(&mut self, label: usize, arrival: Arrival<V>) {
        if label >= self.by_label.len() {
            self.by_label.resize_with(label + 1, Vec::new);
        }
        if self.by_label[label].is_empty() {
            self.labels_in_use.push(label);
        }
        self.by_label[label].push(arrival);
    }
}

impl<V: Idx> Partition<V> {
    /// Refines `classes`, which has a number below its length for each vertex.
    pub fn coarsest<E: HalfEdge<Vertex = V>>(
        incoming: &Adjacency<V, E>,
        label: impl Fn(E) -> u32,
        classes: &[u32],
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let mut partition = Partition::by_class(classes);
        let mut counters = Counters {
            of_edge: vec![NOT_COUNTED; incoming.items().len()],
            counts: Vec::new(),
            free: Vec::new(),
        };
        let mut arrivals = Arrivals::default();
        // A splitter is a range of places. Later splits only reorder a block's places, so it stays
        // the same set. The first is the set of all vertices, which stands for block 0.
        let all_places = 0..classes.len();
        let mut splitters = vec![all_places];
        let mut old_blocks = 1;
        for round in 1.. {
            splitters.extend(partition.blocks.items()[old_blocks..].iter().map(Block::places));
            old_blocks = partition.block_count();
            if splitters.is_empty() {
                break;
            }
            meter.budget().report("refining", old_blocks as u64, None);
            for splitter in splitters.drain(..) {
                partition.collect(splitter, incoming, &label, &counters, &mut arrivals, meter)?;
                for label in arrivals.labels_in_use.drain(..) {
                    partition.split_by(&arrivals.by_label[label], &mut counters, round);
                    partition.recount(&arrivals.by_label[label], &mut counters);
                    arrivals.by_label[label].clear();
                }
            }
        }
        debug_assert!(partition.is_consistent());
        Ok(partition)
    }

    /// Collects the edges into `splitter`, but for those whose source's block cannot split any more.
    fn collect<E: HalfEdge<Vertex = V>>(
        &self,
        splitter: Range<usize>,
        incoming: &Adjacency<V, E>,
        label: impl Fn(E) -> u32,
        counters: &Counters,
        arrivals: &mut Arrivals<V>,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        for targets in self.members[splitter].chunks(BATCH) {
            incoming.prefetch(targets.iter().copied());
            for &target in targets {
                meter.spend(incoming[target].len() + 1)?;
                for (&half, edge) in incoming[target].iter().zip(incoming.start(target)..) {
                    let source = half.far_end();
                    if !self.is_alone(source) {
                        let counter = counters.of_edge[edge as usize];
                        arrivals.add(label(half) as usize, Arrival { edge, source, counter });
                    }
                }
            }
        }
        Ok(())
    }

    /// The three-way split: sets apart the sources of `arrivals`, which have one label, and among
    /// them those that also have an edge with that label into the rest of the splitter's old block.
    fn split_by(&mut self, arrivals: &[Arrival<V>], counters: &mut Counters, round: u32) {
        for &Arrival { source, counter, .. } in arrivals {
            if !self.is_marked(source) {
                self.mark(source);
                self.vertices[source].edges_into_splitter = 0;
            }
            self.vertices[source].edges_into_splitter += 1;
            if let Some(count) = counters.counts.get_mut(counter as usize) {
                *count -= 1;
            }
        }
        self.split_marked(round);

        for &Arrival { source, counter, .. } in arrivals {
            let has_edge_into_rest =
                counters.counts.get(counter as usize).is_some_and(|&count| count > 0);
            if has_edge_into_rest && !self.is_marked(source) {
                self.mark(source);
            }
        }
        self.split_marked(round);
    }

    /// Gives the edges from each source into the splitter a counter of their own.
    fn recount(&mut self, arrivals: &[Arrival<V>], counters: &mut Counters) {
        for &Arrival { edge, source, counter: old } in arrivals {
            if old == SINGLE_EDGE {
                continue;
            }
            // The first edge of a source makes the counter, and leaves it for the others.
            let info = &mut self.vertices[source];
            let edges = std::mem::take(&mut info.edges_into_splitter);
            if edges > 0 {
                if counters.counts.get(old as usize) == Some(&0) {
                    counters.free.push(old);
                }
                info.new_counter = if edges == 1 { SINGLE_EDGE } else { counters.allocate(edges) };
            }
            counters.of_edge[edge as usize] = info.new_counter;
        }
    }
}

#[cfg(test)]
mod tests {
    use oorandom::Rand32;

    use super::*;
    use crate::base::budget::Budget;

    /// Whether `rounds` steps tell two vertices apart, by the definition.
    fn differ(graph: &Adjacency, classes: &[u32], one: u32, other: u32, rounds: u32) -> bool {
        let has_unmatched_step = |from: u32, against: u32| {
            graph[from].iter().any(|&next| {
                graph[against]
                    .iter()
                    .all(|&answer| differ(graph, classes, next, answer, rounds - 1))
            })
        };
        classes[one as usize] != classes[other as usize]
            || rounds > 0 && (has_unmatched_step(one, other) || has_unmatched_step(other, one))
    }

    #[test]
    fn round_k_tells_apart_what_k_steps_can() {
        const COUNT: u32 = 6;
        let mut random = Rand32::new(1);
        let budget = Budget::new();
        for _ in 0..200 {
            let classes: Vec<_> = (0..COUNT).map(|_| random.rand_range(0..5) / 4).collect();
            let mut vertex = || random.rand_range(0..COUNT);
            let edges: Vec<_> = (0..9).map(|_| (vertex(), vertex())).collect();
            let graph = Adjacency::grouped(COUNT as usize, || edges.iter().copied());
            let meter = &mut Meter::new(&budget);
            let partition =
                Partition::coarsest(&graph.reversed(1), |_| 0, &classes, meter).unwrap();
            for one in 0..COUNT {
                for other in 0..one {
                    let first = (0..COUNT).find(|&k| differ(&graph, &classes, one, other, k));
                    assert_eq!(partition.separating_round(one, other), first, "{edges:?}");
                }
            }
        }
    }
}
