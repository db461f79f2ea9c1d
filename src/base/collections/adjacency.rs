//! Many short lists in two flat arrays (compressed sparse rows).

use std::hint::black_box;
use std::ops::Index;

use crate::base::graph::{Graph, HalfEdge, Vertex, find_from};

/// Rows of items, fewer than 2^32 in all.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Adjacency<T = Vertex> {
    /// Row `r` is `items[bounds[r]..bounds[r + 1]]`.
    bounds: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Adjacency<T> {
    fn default() -> Self {
        Self { bounds: vec![0], items: Vec::new() }
    }
}

impl<T> Adjacency<T> {
    pub fn from_parts(bounds: Vec<u32>, items: Vec<T>) -> Self {
        debug_assert!(bounds.is_sorted() && bounds.last() == Some(&(items.len() as u32)));
        Self { bounds, items }
    }

    /// Sorts items into their rows by counting, keeping their order within each row.
    /// `entries` is run twice.
    pub fn grouped<I>(rows: usize, entries: impl Fn() -> I) -> Self
    where
        I: Iterator<Item = (u32, T)>,
        T: Copy + Default,
    {
        // Shifted by one, so that filling a row leaves its end where the next row's start belongs.
        let mut bounds = vec![0; rows + 1];
        entries().for_each(|(row, _)| bounds[row as usize + 1] += 1);
        let mut total = 0;
        for bound in &mut bounds {
            total += std::mem::replace(bound, total);
        }
        let mut items = vec![T::default(); total as usize];
        entries().for_each(|(row, item)| {
            let next = &mut bounds[row as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        Self { bounds, items }
    }

    pub fn reserve(&mut self, rows: usize, items: usize) {
        self.bounds.reserve(rows);
        self.items.reserve(items);
    }

    pub fn push_row(&mut self, row: impl IntoIterator<Item = T>) {
        self.items.extend(row);
        self.bounds.push(self.items.len() as u32);
    }

    /// Adds to the row that the next `push_row` will complete.
    #[inline]
    pub fn push_item(&mut self, item: T) {
        self.items.push(item);
    }

    pub fn row_count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Where a row begins among all items.
    #[inline]
    pub fn start(&self, row: u32) -> u32 {
        self.bounds[row as usize]
    }

    /// All rows, one after the other.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    pub fn into_items(self) -> Vec<T> {
        self.items
    }

    /// Moves the rows of `other` to the end.
    pub fn append(&mut self, other: &mut Self) {
        let offset = self.items.len() as u32;
        self.bounds.extend(other.bounds.drain(1..).map(|bound| offset + bound));
        self.items.append(&mut other.items);
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &[T]> + ExactSizeIterator {
        self.bounds.windows(2).map(|row| &self.items[row[0] as usize..row[1] as usize])
    }

    /// Brings rows into the cache. With no branch between the loads, their waits overlap.
    #[inline]
    pub fn prefetch(&self, rows: impl Iterator<Item = u32> + Clone)
    where
        T: Copy,
    {
        for row in rows.clone() {
            black_box(self.bounds[row as usize]);
        }
        for row in rows {
            black_box(self.items.get(self.bounds[row as usize] as usize).copied());
        }
    }

    /// Each item with the number of its row.
    pub fn entries(&self) -> impl Iterator<Item = (u32, &T)> {
        self.rows().zip(0..).flat_map(|(items, row)| items.iter().map(move |item| (row, item)))
    }
}

impl Adjacency {
    /// Sorts the items from `first` on, which belong to the row in the making, and drops repeats.
    pub fn tidy_from(&mut self, first: usize) {
        self.items[first..].sort_unstable();
        let mut end = first;
        for index in first..self.items.len() {
            if end == first || self.items[end - 1] != self.items[index] {
                self.items[end] = self.items[index];
                end += 1;
            }
        }
        self.items.truncate(end);
    }

    /// For rows that hold each of the numbers from 0 on once: the row of each.
    pub fn row_of_each(&self) -> Vec<u32> {
        let mut rows = vec![0; self.items.len()];
        self.entries().for_each(|(row, &item)| rows[item as usize] = row);
        rows
    }
}

impl<T> Index<u32> for Adjacency<T> {
    type Output = [T];

    #[inline]
    fn index(&self, row: u32) -> &[T] {
        let bounds = &self.bounds[row as usize..][..2];
        &self.items[bounds[0] as usize..bounds[1] as usize]
    }
}

impl<T: HalfEdge> Graph for Adjacency<T> {
    type Cursor = u32;

    fn vertex_bound(&self) -> usize {
        self.row_count()
    }

    #[inline]
    fn find_successor(
        &self,
        vertex: Vertex,
        cursor: &mut u32,
        wanted: impl FnMut(Vertex) -> bool,
    ) -> Option<Vertex> {
        find_from(&self[vertex], |edge| edge.far_end(), cursor, wanted)
    }
}
