//! The coarsest bisimulation of a labelled graph, in O(m log n), with the history of its splits.
//!
//! Round k tells apart what k steps can. The smaller part of a split gets a new block, and only new
//! blocks split others: each vertex counts its edges of each label into what is left of the old
//! one. Sources: Paige and Tarjan, "Three partition refinement algorithms", 1987; Valmari, "Simple
//! bisimilarity minimization in O(m log n) time", 2010.

use std::ops::Range;

use super::{HalfEdge, Vertex};
use crate::base::budget::Meter;
use crate::base::collections::Adjacency;
use crate::base::text::Error;

pub(crate) type BlockId = u32;
/// In place of a counter: before the first round, and for an edge that is alone in its count.
const NONE: u32 = u32::MAX;
const ALONE: u32 = u32::MAX - 1;

struct Block {
    /// Its places in `members`. Those up to `marked` are marked.
    start: u32,
    marked: u32,
    end: u32,
    /// What it was split from, and when.
    parent: BlockId,
    round: u32,
}

#[derive(Clone, Copy)]
struct Seat {
    block: BlockId,
    place: u32,
    /// While a splitter is at work: its edges into that, and their new counter.
    arrivals: u32,
    counter: u32,
}

pub(crate) struct Partition {
    blocks: Vec<Block>,
    members: Vec<Vertex>,
    seats: Vec<Seat>,
    with_marks: Vec<BlockId>,
}

/// Edges with one source and label, and targets that no splitter has told apart, share a counter.
#[derive(Default)]
struct Counters {
    of_edge: Vec<u32>,
    counts: Vec<u32>,
    free: Vec<u32>,
}

/// An edge into a splitter.
#[derive(Clone, Copy)]
struct Arrival {
    edge: u32,
    source: Vertex,
    counter: u32,
}

impl Partition {
    /// Refines `classes`, which has a number below its length for each vertex.
    pub fn coarsest<E: HalfEdge>(
        incoming: &Adjacency<E>,
        label: impl Fn(E) -> u32,
        classes: &[u32],
        meter: &mut Meter,
    ) -> Result<Partition, Error> {
        let mut partition = Partition::by_class(classes);
        let mut counters =
            Counters { of_edge: vec![NONE; incoming.items().len()], ..Counters::default() };
        let (mut by_label, mut labels) = (Vec::<Vec<Arrival>>::new(), Vec::new());
        let (mut splitters, mut used) = (Vec::from_iter(std::iter::once(0..classes.len())), 1);
        for round in 1.. {
            // Later splits only reorder a block's places, so these stay the same sets.
            splitters.extend(partition.blocks[used..].iter().map(Block::places));
            used = partition.blocks.len();
            if splitters.is_empty() {
                break;
            }
            meter.budget().report("refining", used as u64, None);
            for splitter in splitters.drain(..) {
                for targets in partition.members[splitter].chunks(64) {
                    incoming.prefetch(targets.iter().copied());
                    for &target in targets {
                        meter.spend(incoming[target].len() + 1)?;
                        for (&half, edge) in incoming[target].iter().zip(incoming.start(target)..) {
                            let (source, label) = (half.far_end(), label(half) as usize);
                            if partition.is_alone(source) {
                                continue;
                            }
                            if label >= by_label.len() {
                                by_label.resize_with(label + 1, Vec::new);
                            }
                            labels.extend(by_label[label].is_empty().then_some(label));
                            by_label[label].push(Arrival {
                                edge,
                                source,
                                counter: counters.of_edge[edge as usize],
                            });
                        }
                    }
                }
                for label in labels.drain(..) {
                    partition.split_by(&by_label[label], &mut counters, round);
                    by_label[label].clear();
                }
            }
        }
        Ok(partition)
    }

    fn by_class(classes: &[u32]) -> Partition {
        let count = classes.len() as u32;
        let mut partition = Partition {
            blocks: vec![Block { start: 0, marked: 0, end: count, parent: 0, round: 0 }],
            members: (0..count).collect(),
            seats: (0..count)
                .map(|place| Seat { block: 0, place, arrivals: 0, counter: 0 })
                .collect(),
            with_marks: Vec::new(),
        };
        let rows = classes.iter().max().map_or(0, |&highest| highest as usize + 1);
        for class in Adjacency::grouped(rows, || classes.iter().copied().zip(0..)).rows() {
            class.iter().for_each(|&vertex| partition.mark(vertex));
            partition.split_marked(0);
        }
        partition
    }

    /// Sets apart the sources of `arrivals`, and among them those with a like edge left elsewhere.
    fn split_by(&mut self, arrivals: &[Arrival], counters: &mut Counters, round: u32) {
        let Counters { of_edge, counts, free } = counters;
        let counted = || arrivals.iter().filter(|arrival| arrival.counter != ALONE);
        for &Arrival { source, counter: old, .. } in arrivals {
            let Seat { block, place, .. } = self.seats[source as usize];
            if place >= self.blocks[block as usize].marked {
                self.mark(source);
                self.seats[source as usize].arrivals = 0;
            }
            self.seats[source as usize].arrivals += 1;
            counts.get_mut(old as usize).into_iter().for_each(|left| *left -= 1);
        }
        self.split_marked(round);
        for &Arrival { source, counter: old, .. } in counted() {
            let Seat { block, place, .. } = self.seats[source as usize];
            if counts.get(old as usize).is_some_and(|&left| left > 0)
                && place >= self.blocks[block as usize].marked
            {
                self.mark(source);
            }
        }
        self.split_marked(round);

        // A source's first arrival gets it a new counter, which its seat then holds for the others.
        for &Arrival { edge, source, counter: old } in counted() {
            let seat = &mut self.seats[source as usize];
            if seat.arrivals > 0 {
                free.extend((counts.get(old as usize) == Some(&0)).then_some(old));
                seat.counter = ALONE;
            }
            if seat.arrivals > 1 {
                seat.counter = free.pop().unwrap_or(counts.len() as u32);
                counts.resize(counts.len().max(seat.counter as usize + 1), 0);
                counts[seat.counter as usize] = seat.arrivals;
            }
            (of_edge[edge as usize], seat.arrivals) = (seat.counter, 0);
        }
    }

    #[inline]
    fn is_alone(&self, vertex: Vertex) -> bool {
        self.blocks[self.block_of(vertex) as usize].places().len() == 1
    }

    #[inline]
    fn mark(&mut self, vertex: Vertex) {
        let Seat { block: id, place, .. } = self.seats[vertex as usize];
        let block = &mut self.blocks[id as usize];
        if block.marked == block.start {
            self.with_marks.push(id);
        }
        let other = std::mem::replace(&mut self.members[block.marked as usize], vertex);
        self.members[place as usize] = other;
        self.seats[other as usize].place = place;
        self.seats[vertex as usize].place = block.marked;
        block.marked += 1;
    }

    fn split_marked(&mut self, round: u32) {
        while let Some(parent) = self.with_marks.pop() {
            let (id, block) = (self.blocks.len() as BlockId, &mut self.blocks[parent as usize]);
            let (marked, others) = (block.start..block.marked, block.marked..block.end);
            let (small, large) =
                if marked.len() <= others.len() { (marked, others) } else { (others, marked) };
            (block.start, block.marked, block.end) = (large.start, large.start, large.end);
            if !small.is_empty() {
                let Range { start, end } = small;
                self.blocks.push(Block { start, marked: start, end, parent, round });
                small
                    .for_each(|place| self.seats[self.members[place as usize] as usize].block = id);
            }
        }
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    #[inline]
    pub fn block_of(&self, vertex: Vertex) -> BlockId {
        self.seats[vertex as usize].block
    }

    /// The vertex's block at the end of `round`. A block is at most half its parent, so this is quick.
    pub fn block_after(&self, vertex: Vertex, round: u32) -> BlockId {
        let mut id = self.block_of(vertex);
        while self.blocks[id as usize].round > round {
            id = self.blocks[id as usize].parent;
        }
        id
    }

    /// A vertex that has been in the block ever since it was made.
    pub fn member(&self, block: BlockId) -> Vertex {
        self.members[self.blocks[block as usize].start as usize]
    }

    /// The round that told two vertices apart, if one did.
    pub fn parting(&self, one: Vertex, other: Vertex) -> Option<u32> {
        let (mut blocks, mut round) = ([one, other].map(|vertex| self.block_of(vertex)), None);
        while blocks[0] != blocks[1] {
            let younger = &self.blocks[blocks[0].max(blocks[1]) as usize];
            (blocks, round) = ([blocks[0].min(blocks[1]), younger.parent], Some(younger.round));
        }
        round
    }
}

impl Block {
    fn places(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
