//! The ids that a file or a builder gives to the vertices, which are stored in the order of those ids.
//!
//! The usual ids, 0, 1, 2, ..., take no memory. Others are found by a binary search among the ids that
//! share their high bits, which are few unless the ids are unevenly spread.

use super::VertexId;

/// The default is 0, 1, 2, ...
#[derive(Clone, Default)]
pub(super) struct ExternalIds {
    /// Empty if the ids are 0, 1, 2, ...
    sorted: Vec<u64>,
    /// For each value of the high bits, where its ids begin in `sorted`; and then where all end.
    bucket_bounds: Vec<u32>,
    /// The number of bits that do not count as high.
    low_bits: u32,
}

impl ExternalIds {
    /// The ids must rise strictly.
    pub fn new(sorted: Vec<u64>) -> Self {
        let Some(&highest) = sorted.last() else { return Self::default() };
        // This makes about as many buckets as there are ids.
        let low_bits = (highest / sorted.len() as u64).max(1).ilog2();
        let mut bucket_bounds = Vec::new();
        for (index, id) in sorted.iter().enumerate() {
            let bucket = (id >> low_bits) as usize;
            bucket_bounds.resize(bucket + 1, index as u32);
        }
        bucket_bounds.push(sorted.len() as u32);
        Self { sorted, bucket_bounds, low_bits }
    }

    #[inline]
    pub fn id_of(&self, vertex: VertexId) -> u64 {
        self.sorted.get(vertex.index()).copied().unwrap_or(vertex.index() as u64)
    }

    /// The vertex with this id, in a game of `count` vertices.
    #[inline]
    pub fn find(&self, id: u64, count: usize) -> Option<VertexId> {
        if self.sorted.is_empty() {
            return (id < count as u64).then(|| VertexId::new(id as usize));
        }
        let bucket = usize::try_from(id >> self.low_bits).ok()?;
        let start = *self.bucket_bounds.get(bucket)? as usize;
        let end = *self.bucket_bounds.get(bucket + 1)? as usize;
        let offset = self.sorted[start..end].binary_search(&id).ok()?;
        Some(VertexId::new(start + offset))
    }
}
