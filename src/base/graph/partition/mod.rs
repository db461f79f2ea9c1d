//! A partition of vertices that can be refined, with the history of its splits.
//!
//! The members of a block are adjacent in one array, with the marked ones first. Splitting the marked
//! ones off takes time in proportion to their number. The smaller part of a split gets the new block, so
//! a vertex changes its block at most log n times. `refinement` computes bisimilarity with it.

mod refinement;

use std::ops::Range;

use crate::base::collections::{Adjacency, Id, IdVec, Idx, Pool, ids};

pub(crate) type BlockId = Id<Block>;

pub(crate) struct Block {
    /// Its places in `members`. Those before `first_unmarked` are marked.
    start: u32,
    first_unmarked: u32,
    end: u32,
    /// What it was split from, and when.
    parent: BlockId,
    round: u32,
}

impl Block {
    fn places(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// All that is kept of a vertex, together so that it takes one cache miss.
#[derive(Clone, Copy, Default)]
struct VertexInfo {
    block: BlockId,
    /// Its index in `members`.
    place: u32,
    /// While the refinement handles a splitter: the vertex's edges into that, and their new counter.
    edges_into_splitter: u32,
    new_counter: u32,
}

pub(crate) struct Partition<V> {
    blocks: Pool<Block>,
    members: Vec<V>,
    vertices: IdVec<V, VertexInfo>,
    blocks_with_marks: Vec<BlockId>,
}

impl<V: Idx> Partition<V> {
    /// One block with all vertices.
    pub fn whole(vertex_count: usize) -> Self {
        let count = vertex_count as u32;
        let all = Block { start: 0, first_unmarked: 0, end: count, parent: Id::new(0), round: 0 };
        Partition {
            blocks: vec![all].into(),
            members: ids(vertex_count).collect(),
            vertices: (0..count).map(|place| VertexInfo { place, ..Default::default() }).collect(),
            blocks_with_marks: Vec::new(),
        }
    }

    /// A block for each class. `classes` has a number below its length for each vertex.
    pub fn by_class(classes: &[u32]) -> Self {
        let mut partition = Partition::whole(classes.len());
        let class_count = classes.iter().max().map_or(0, |&highest| highest as usize + 1);
        let with_classes = || classes.iter().copied().zip(ids(classes.len()));
        for class in Adjacency::grouped(class_count, with_classes).rows() {
            for &vertex in class {
                partition.mark(vertex);
            }
            partition.split_marked(0);
        }
        partition
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    #[inline]
    pub fn block_of(&self, vertex: V) -> BlockId {
        self.vertices[vertex].block
    }

    /// The vertex's block at the end of `round`. A block is at most half its parent, so this is quick.
    pub fn block_after(&self, vertex: V, round: u32) -> BlockId {
        let mut block = self.block_of(vertex);
        while self.blocks[block].round > round {
            block = self.blocks[block].parent;
        }
        block
    }

    /// A vertex that has been in the block ever since it was made.
    pub fn member(&self, block: BlockId) -> V {
        self.members[self.blocks[block].start as usize]
    }

    #[inline]
    pub fn members(&self, block: BlockId) -> &[V] {
        &self.members[self.blocks[block].places()]
    }

    /// The round that told two vertices apart, if one did.
    pub fn separating_round(&self, one: V, other: V) -> Option<u32> {
        // Climbs to the common ancestor. A block has a higher id than its parent.
        let mut first = self.block_of(one);
        let mut second = self.block_of(other);
        let mut round = None;
        while first != second {
            let younger = if first > second { &mut first } else { &mut second };
            round = Some(self.blocks[*younger].round);
            *younger = self.blocks[*younger].parent;
        }
        round
    }

    #[inline]
    pub fn is_alone(&self, vertex: V) -> bool {
        self.blocks[self.block_of(vertex)].places().len() == 1
    }

    #[inline]
    fn is_marked(&self, vertex: V) -> bool {
        let VertexInfo { block, place, .. } = self.vertices[vertex];
        place < self.blocks[block].first_unmarked
    }

    /// Swaps an unmarked vertex with the first unmarked one of its block.
    #[inline]
    pub fn mark(&mut self, vertex: V) {
        debug_assert!(!self.is_marked(vertex));
        let VertexInfo { block: id, place, .. } = self.vertices[vertex];
        let block = &mut self.blocks[id];
        if block.first_unmarked == block.start {
            self.blocks_with_marks.push(id);
        }
        let other = std::mem::replace(&mut self.members[block.first_unmarked as usize], vertex);
        self.members[place as usize] = other;
        self.vertices[other].place = place;
        self.vertices[vertex].place = block.first_unmarked;
        block.first_unmarked += 1;
    }

    /// Parts the marked vertices of each block from the others, and removes the marks.
    pub fn split_marked(&mut self, round: u32) {
        while let Some(parent) = self.blocks_with_marks.pop() {
            let block = &mut self.blocks[parent];
            let marked = block.start..block.first_unmarked;
            let unmarked = block.first_unmarked..block.end;
            let (small, large) = if marked.len() <= unmarked.len() {
                (marked, unmarked)
            } else {
                (unmarked, marked)
            };
            block.start = large.start;
            block.first_unmarked = large.start;
            block.end = large.end;
            if small.is_empty() {
                continue;
            }
            let Range { start, end } = small;
            let new = self.blocks.add(Block { start, first_unmarked: start, end, parent, round });
            for &vertex in &self.members[start as usize..end as usize] {
                self.vertices[vertex].block = new;
            }
        }
    }

    /// Nothing is marked, the blocks cover all vertices, and each vertex knows its block and place.
    fn is_consistent(&self) -> bool {
        let has_marks = self.blocks.items().iter().any(|block| block.first_unmarked != block.start);
        let covered: usize = self.blocks.items().iter().map(|block| block.places().len()).sum();
        let is_in_place = |(vertex, info): (V, &VertexInfo)| {
            let place = info.place as usize;
            self.members[place] == vertex && self.blocks[info.block].places().contains(&place)
        };
        !has_marks && covered == self.members.len() && self.vertices.iter().all(is_in_place)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_smaller_part_gets_the_new_block_and_the_history_is_kept() {
        let mut partition = Partition::<u32>::by_class(&[0, 0, 0, 0, 1]);
        let large = partition.block_of(0);
        for vertex in [0, 1, 2] {
            partition.mark(vertex);
        }
        assert!(!partition.is_consistent());
        partition.split_marked(1);
        assert!(partition.is_consistent());

        assert_eq!(partition.block_count(), 3);
        assert_eq!(partition.block_of(0), large);
        assert_eq!(partition.member(partition.block_of(3)), 3);
        assert_eq!(partition.block_after(3, 0), large);
        assert_eq!(partition.separating_round(0, 1), None);
        assert_eq!(partition.separating_round(0, 3), Some(1));
        assert_eq!(partition.separating_round(3, 4), Some(0));
    }

    #[test]
    fn marking_a_whole_block_splits_nothing() {
        let mut partition = Partition::<u32>::by_class(&[0, 0]);
        partition.mark(0);
        partition.mark(1);
        partition.split_marked(1);
        assert!(partition.is_consistent());
        assert_eq!(partition.block_count(), 1);
    }
}
