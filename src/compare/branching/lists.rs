//! For each block a list of items, where an item is in at most one list. All changes take constant time.

use crate::base::collections::{IdVec, Idx};
use crate::base::graph::BlockId;

const NOWHERE: u32 = u32::MAX;

pub(super) struct Lists<Item> {
    by_block: IdVec<BlockId, Vec<Item>>,
    /// Each item's place in its list.
    places: IdVec<Item, u32>,
}

impl<Item: Idx> Lists<Item> {
    pub fn new() -> Self {
        Lists { by_block: IdVec::default(), places: IdVec::default() }
    }

    #[inline]
    pub fn of(&self, block: BlockId) -> &[Item] {
        self.by_block.get(block).map_or(&[], Vec::as_slice)
    }

    #[inline]
    pub fn contains(&self, item: Item) -> bool {
        self.places.get(item).is_some_and(|&place| place != NOWHERE)
    }

    #[inline]
    pub fn add(&mut self, block: BlockId, item: Item) {
        if block.index() >= self.by_block.len() {
            self.by_block.resize(block.index() + 1, Vec::new());
        }
        if item.index() >= self.places.len() {
            self.places.resize(item.index() + 1, NOWHERE);
        }
        self.places[item] = self.by_block[block].len() as u32;
        self.by_block[block].push(item);
    }

    /// Takes an item out of the list of `block`, and returns whether it was in any.
    #[inline]
    pub fn remove(&mut self, block: BlockId, item: Item) -> bool {
        if !self.contains(item) {
            return false;
        }
        let place = std::mem::replace(&mut self.places[item], NOWHERE);
        let list = &mut self.by_block[block];
        list.swap_remove(place as usize);
        if let Some(&moved) = list.get(place as usize) {
            self.places[moved] = place;
        }
        true
    }
}
