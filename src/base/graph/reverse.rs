//! Turns every edge of a graph round, by counting. Linear, and the same with any number of threads.
//!
//! On a large graph the time goes into writes all over memory. So each thread takes a range of
//! targets, reads all edges, and does its own in batches, whose cache misses overlap.

use std::ops::Range;

use super::HalfEdge;
use crate::base::collections::{Adjacency, Idx, counts_to_starts};
use crate::base::threads::share_out;

/// With fewer edges the arrays fit the cache, and one thread works without batches.
const BATCH_THRESHOLD: usize = 1 << 20;
/// Every thread reads every edge, so more would gain little.
const MAX_THREADS: usize = 4;
const BATCH: usize = 256;

impl<V: Idx, E: HalfEdge<Vertex = V>> Adjacency<V, E> {
    /// The rows come sorted by their far ends.
    pub fn reversed(&self, threads: usize) -> Self {
        let edge_count = self.items().len();
        let threads = if edge_count < BATCH_THRESHOLD { 1 } else { threads.min(MAX_THREADS) };
        let rows_per_thread = self.row_count().div_ceil(threads).max(1);
        let rows_of = |piece: usize, length: usize| {
            let first = piece * rows_per_thread;
            first as u32..(first + length) as u32
        };

        // The bounds are shifted by one, so that filling a row leaves its end where the next row's
        // start belongs.
        let mut bounds = vec![0; self.row_count() + 1];
        let pieces = bounds[1..].chunks_mut(rows_per_thread).enumerate();
        share_out(pieces, threads, |(piece, counts)| {
            let targets = self.items().iter().map(|edge| (edge.far_end(), ()));
            let rows = rows_of(piece, counts.len());
            for_each_in_rows(rows, edge_count, targets, |row, ()| counts[row] += 1);
        });
        counts_to_starts(&mut bounds);

        let mut items = vec![E::default(); edge_count];
        let mut unassigned = &mut items[..];
        let pieces = bounds[1..].chunks_mut(rows_per_thread).enumerate();
        let pieces = pieces.rev().map(|(piece, ends)| {
            let own_items = unassigned.split_off_mut(ends[0] as usize..).unwrap_or_default();
            (piece, ends, own_items)
        });
        share_out(pieces, threads, |(piece, ends, own_items)| {
            let turned = self.entries().map(|(row, edge)| (edge.far_end(), edge.with_far_end(row)));
            let first_item = ends[0];
            for_each_in_rows(rows_of(piece, ends.len()), edge_count, turned, |row, edge| {
                own_items[(ends[row] - first_item) as usize] = edge;
                ends[row] += 1;
            });
        });
        Adjacency::from_parts(bounds, items)
    }
}

/// Hands `take` those of `count` entries that are for `rows`, with the row counted from the first
/// of these.
#[inline]
fn for_each_in_rows<V: Idx, T: Copy + Default>(
    rows: Range<u32>,
    count: usize,
    entries: impl Iterator<Item = (V, T)>,
    mut take: impl FnMut(usize, T),
) {
    if count < BATCH_THRESHOLD {
        // There is one thread, which has all rows.
        entries.for_each(|(row, item)| take(row.index(), item));
        return;
    }
    let mut flush = |batch: &[(u32, T)]| {
        for &(row, item) in batch {
            take(row as usize, item);
        }
    };
    // A branch on whose row it is would be mispredicted half the time. So every entry is written to
    // the batch, and one of another thread is overwritten by the next.
    let mut batch = [(0, T::default()); BATCH];
    let filled = entries.fold(0, |filled, (row, item)| {
        let offset = (row.index() as u32).wrapping_sub(rows.start);
        batch[filled % BATCH] = (offset, item);
        let is_own = offset < rows.end - rows.start;
        let filled = filled + usize::from(is_own);
        if filled == BATCH {
            flush(&batch);
        }
        filled % BATCH
    });
    flush(&batch[..filled]);
}
