//! Turns every edge of a graph round, by counting. Linear, and the same with any number of threads.
//!
//! On a large graph the time goes into writes all over memory. So each thread takes a range of
//! targets, reads all edges, and does its own in batches, whose cache misses overlap.

use std::ops::Range;

use super::Vertex;
use crate::base::collections::Adjacency;
use crate::base::threads::share_out;

/// With fewer edges the arrays fit the cache.
const BATCH_THRESHOLD: usize = 1 << 20;
/// Every thread reads every edge, so more would gain little.
const MAX_THREADS: usize = 4;
const BATCH: usize = 256;

/// An edge, seen from one of its ends.
pub(crate) trait HalfEdge: Copy + Default + Send + Sync {
    fn far_end(self) -> Vertex;
    fn with_far_end(self, vertex: Vertex) -> Self;
}

impl HalfEdge for Vertex {
    fn far_end(self) -> Vertex {
        self
    }

    fn with_far_end(self, vertex: Vertex) -> Self {
        vertex
    }
}

impl<T: HalfEdge> Adjacency<T> {
    /// The rows come sorted.
    pub fn reversed(&self, threads: usize) -> Self {
        let (rows, edges) = (self.row_count(), self.items().len());
        let threads = if edges < BATCH_THRESHOLD { 1 } else { threads.min(MAX_THREADS) };
        let share = rows.div_ceil(threads).max(1);
        let range =
            |piece: usize, length: usize| (piece * share) as u32..(piece * share + length) as u32;

        // Shifted by one, so that filling a row leaves its end where the next row's start belongs.
        let mut bounds = vec![0; rows + 1];
        share_out(bounds[1..].chunks_mut(share).enumerate(), threads, |(piece, counts)| {
            let targets = self.items().iter().map(|edge| (edge.far_end(), ()));
            within(range(piece, counts.len()), edges, targets, |row, ()| counts[row] += 1);
        });
        let mut total = 0;
        bounds.iter_mut().for_each(|bound| total += std::mem::replace(bound, total));

        let mut items = vec![T::default(); edges];
        let mut rest = &mut items[..];
        let pieces = bounds[1..].chunks_mut(share).enumerate().rev().map(|(piece, ends)| {
            let own = rest.split_off_mut(ends[0] as usize..).unwrap_or_default();
            (range(piece, ends.len()), ends, own)
        });
        share_out(pieces, threads, |(targets, ends, own)| {
            let turned = self.entries().map(|(row, edge)| (edge.far_end(), edge.with_far_end(row)));
            let first = ends[0];
            within(targets, edges, turned, |row, edge| {
                own[(ends[row] - first) as usize] = edge;
                ends[row] += 1;
            });
        });
        Adjacency::from_parts(bounds, items)
    }
}

/// Hands over those of `count` entries that are for `rows`, counted from the first of these.
#[inline]
fn within<T: Copy + Default>(
    rows: Range<u32>,
    count: usize,
    entries: impl Iterator<Item = (u32, T)>,
    mut take: impl FnMut(usize, T),
) {
    if count < BATCH_THRESHOLD {
        return entries.for_each(|(row, item)| take(row as usize, item));
    }
    let mut batch = [(0, T::default()); BATCH];
    let mut flush =
        |batch: &[(u32, T)]| batch.iter().for_each(|&(row, item)| take(row as usize, item));
    let filled = entries.fold(0, |filled, (row, item)| {
        let offset = row.wrapping_sub(rows.start);
        batch[filled % BATCH] = (offset, item);
        let filled = filled + usize::from(offset < rows.end - rows.start);
        if filled == BATCH {
            flush(&batch);
        }
        filled % BATCH
    });
    flush(&batch[..filled]);
}
