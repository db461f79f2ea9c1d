//! Many short lists in two flat arrays (compressed sparse rows).

use std::hint::black_box;
use std::marker::PhantomData;
use std::ops::{Index, Range};

use super::{IdRange, IdVec, Idx, ids};

/// A list of items for each `Row`, with fewer than 2^32 items in all. With the default for `Item`, it
/// is a graph by its successor lists.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Adjacency<Row = u32, Item = Row> {
    /// Row `r` is `items[bounds[r]..bounds[r + 1]]`.
    bounds: Vec<u32>,
    items: Vec<Item>,
    row: PhantomData<fn(Row)>,
}

impl<Row: Idx, Item> Default for Adjacency<Row, Item> {
    fn default() -> Self {
        Self::from_parts(vec![0], Vec::new())
    }
}

impl<Row: Idx, Item> Adjacency<Row, Item> {
    pub fn from_parts(bounds: Vec<u32>, items: Vec<Item>) -> Self {
        debug_assert!(bounds.is_sorted() && bounds.last() == Some(&(items.len() as u32)));
        Self { bounds, items, row: PhantomData }
    }

    /// Sorts items into their rows by counting, keeping their order within each row.
    /// `entries` is run twice.
    pub fn grouped<Entries>(rows: usize, entries: impl Fn() -> Entries) -> Self
    where
        Entries: Iterator<Item = (Row, Item)>,
        Item: Copy + Default,
    {
        // The bounds are shifted by one, so that filling a row leaves its end where the next row's
        // start belongs. `for_each` is much faster than `for` on the nested iterators of callers.
        let mut bounds = vec![0; rows + 1];
        entries().for_each(|(row, _)| bounds[row.index() + 1] += 1);
        let total = counts_to_starts(&mut bounds);
        let mut items = vec![Item::default(); total];
        entries().for_each(|(row, item)| {
            let next = &mut bounds[row.index() + 1];
            items[*next as usize] = item;
            *next += 1;
        });
        Self::from_parts(bounds, items)
    }

    pub fn reserve(&mut self, rows: usize, items: usize) {
        self.bounds.reserve(rows);
        self.items.reserve(items);
    }

    pub fn push_row(&mut self, row: impl IntoIterator<Item = Item>) {
        self.items.extend(row);
        self.bounds.push(self.items.len() as u32);
    }

    /// Adds to the row that the next `push_row` will complete.
    #[inline]
    pub fn push_item(&mut self, item: Item) {
        self.items.push(item);
    }

    /// Keeps only the first `rows`.
    pub fn truncate(&mut self, rows: usize) {
        self.bounds.truncate(rows + 1);
        self.items.truncate(self.bounds[rows] as usize);
    }

    pub fn row_count(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn row_ids(&self) -> IdRange<Row> {
        ids(self.row_count())
    }

    /// Where a row begins among all items.
    #[inline]
    pub fn start(&self, row: Row) -> u32 {
        self.bounds[row.index()]
    }

    /// All rows, one after the other.
    pub fn items(&self) -> &[Item] {
        &self.items
    }

    pub fn items_mut(&mut self) -> &mut [Item] {
        &mut self.items
    }

    pub fn into_items(self) -> Vec<Item> {
        self.items
    }

    /// Moves the rows of `other` to the end.
    pub fn append(&mut self, other: &mut Self) {
        let offset = self.items.len() as u32;
        self.bounds.extend(other.bounds.drain(1..).map(|bound| offset + bound));
        self.items.append(&mut other.items);
    }

    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &[Item]> + ExactSizeIterator {
        self.bounds.windows(2).map(|row| &self.items[row[0] as usize..row[1] as usize])
    }

    /// Each row with its id.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Row, &[Item])> {
        self.row_ids().zip(self.rows())
    }

    /// Each item with its row.
    pub fn entries(&self) -> impl Iterator<Item = (Row, &Item)> {
        self.iter().flat_map(|(row, items)| items.iter().map(move |item| (row, item)))
    }

    /// Visits the items at some `places` among all, each with its row.
    #[inline]
    pub fn for_each_entry_in(&self, places: Range<usize>, mut visit: impl FnMut(Row, &Item)) {
        let mut row = self.bounds.partition_point(|&start| start as usize <= places.start) - 1;
        for place in places {
            while self.bounds[row + 1] as usize <= place {
                row += 1;
            }
            visit(Row::new(row), &self.items[place]);
        }
    }

    /// Brings rows into the cache. With no branch between the loads, their waits overlap.
    #[inline]
    pub fn prefetch(&self, rows: impl Iterator<Item = Row> + Clone)
    where
        Item: Copy,
    {
        for row in rows.clone() {
            black_box(self.start(row));
        }
        for row in rows {
            black_box(self.items.get(self.start(row) as usize).copied());
        }
    }
}

impl<Row: Idx, Item: Idx> Adjacency<Row, Item> {
    /// Sorts the items from `first` on, which belong to the row in the making, and drops repeats.
    pub fn sort_and_dedup_from(&mut self, first: usize) {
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

    /// For rows that partition the ids from 0 on, such as components: the row of each id.
    pub fn row_of_each(&self) -> IdVec<Item, Row> {
        let mut rows = IdVec::filled(Row::default(), self.items.len());
        for (row, items) in self.iter() {
            for &item in items {
                rows[item] = row;
            }
        }
        rows
    }
}

impl<Row: Idx, Item> Index<Row> for Adjacency<Row, Item> {
    type Output = [Item];

    #[inline]
    fn index(&self, row: Row) -> &[Item] {
        let bounds = &self.bounds[row.index()..][..2];
        &self.items[bounds[0] as usize..bounds[1] as usize]
    }
}

/// Replaces each count by the sum of those before it, and returns the sum of all.
pub(crate) fn counts_to_starts(counts: &mut [u32]) -> usize {
    let mut total = 0;
    for entry in counts {
        let count = *entry;
        *entry = total;
        total += count;
    }
    total as usize
}
