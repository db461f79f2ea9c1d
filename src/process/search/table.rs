//! The states that have been found, packed, and numbered in the order of their arrival.
//!
//! The table is open-addressed with linear probing. It is munu's own so that a whole batch of lookups can
//! wait for memory together, which is most of their cost.

use std::hint::black_box;
use std::sync::Arc;

use super::layout::Layout;
use crate::model::StateId;
use crate::process::expand::{Change, Local};

const EMPTY: u64 = u64::MAX;
const FIRST_CAPACITY: usize = 256;

pub(super) struct StateTable {
    pub layout: Arc<Layout>,
    /// For each component, the highest number of a local state so far.
    highest: Vec<Local>,
    keys: Vec<u64>,
    count: usize,
    /// The hash of a state in the upper half, and its number in the lower. The length is a power of two.
    slots: Vec<u64>,
}

#[inline]
pub(super) fn hash(key: &[u64]) -> u32 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let mut hash = 0u64;
    for &word in key {
        let product = u128::from(hash ^ word ^ ODD) * u128::from(ODD);
        hash = (product >> 64) as u64 ^ product as u64;
    }
    (hash.wrapping_mul(ODD) >> 32) as u32
}

impl StateTable {
    pub fn starting_at(initial: &[Local]) -> StateTable {
        let layout = Arc::new(Layout::for_numbers(initial));
        let mut key = Vec::new();
        layout.pack(initial, &mut key);
        let slots = vec![EMPTY; FIRST_CAPACITY];
        let mut table =
            StateTable { layout, highest: initial.to_vec(), keys: Vec::new(), count: 0, slots };
        table.number(&key, hash(&key));
        table
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn bytes(&self) -> u64 {
        8 * (self.keys.len() + self.slots.len()) as u64
    }

    /// The words of the states with these numbers.
    #[inline]
    pub fn keys(&self, states: std::ops::Range<usize>) -> &[u64] {
        &self.keys[states.start * self.layout.word_count..states.end * self.layout.word_count]
    }

    pub fn state(&self, id: StateId) -> Vec<Local> {
        let mut state = Vec::new();
        self.layout.unpack(self.keys(id.index()..id.index() + 1), &mut state);
        state
    }

    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    /// Brings the slots of some hashes into the cache. With no branch between the loads, their waits overlap.
    #[inline]
    pub fn prefetch(&self, hashes: &[u32]) {
        for &hash in hashes {
            black_box(self.slots[self.home(hash)]);
        }
    }

    /// The number of a state, which is added if it is new.
    #[inline]
    pub fn number(&mut self, key: &[u64], hash: u32) -> StateId {
        let mut place = self.home(hash);
        while self.slots[place] != EMPTY {
            let slot = self.slots[place];
            let number = slot as u32 as usize;
            if (slot >> 32) as u32 == hash && self.has_key(number, key) {
                return StateId::new(number);
            }
            place = (place + 1) & (self.slots.len() - 1);
        }
        self.slots[place] = u64::from(hash) << 32 | self.count as u64;
        self.keys.extend(key.iter().copied());
        self.count += 1;
        if 8 * self.count > 5 * self.slots.len() {
            self.grow();
        }
        StateId::new(self.count - 1)
    }

    #[inline]
    fn has_key(&self, number: usize, key: &[u64]) -> bool {
        // Keys are too short for `memcmp` to pay.
        let own = self.keys(number..number + 1);
        own.iter().zip(key).all(|(one, other)| one == other)
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![EMPTY; 2 * self.slots.len()];
        for slot in std::mem::replace(&mut self.slots, larger) {
            if slot != EMPTY {
                self.put(slot);
            }
        }
    }

    fn put(&mut self, slot: u64) {
        let mut place = self.home((slot >> 32) as u32);
        while self.slots[place] != EMPTY {
            place = (place + 1) & (self.slots.len() - 1);
        }
        self.slots[place] = slot;
    }

    /// Packs all states anew if one of the changes does not fit. That happens once for each bit at most.
    pub fn make_room_for(&mut self, changes: &[Change]) {
        let mut all_fit = true;
        for &change in changes {
            let highest = &mut self.highest[change.component.index()];
            if change.local > *highest {
                *highest = change.local;
                all_fit &= self.layout.fits(change);
            }
        }
        if !all_fit {
            self.repack(Layout::for_numbers(&self.highest));
        }
    }

    #[cold]
    fn repack(&mut self, layout: Layout) {
        let mut keys = Vec::with_capacity(self.count * layout.word_count);
        let mut state = Vec::new();
        for key in self.keys.chunks(self.layout.word_count) {
            self.layout.unpack(key, &mut state);
            layout.pack(&state, &mut keys);
        }
        self.slots.fill(EMPTY);
        for (number, key) in keys.chunks(layout.word_count).enumerate() {
            self.put(u64::from(hash(key)) << 32 | number as u64);
        }
        self.keys = keys;
        self.layout = Arc::new(layout);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::process::network::ComponentId;

    #[test]
    fn states_keep_their_numbers_when_the_fields_grow() {
        let mut table = StateTable::starting_at(&[0; 9]);
        let state_of = |number: u32| {
            [number % 2, 0, number, 1, number / 3, 7000 * number, 0, number, number % 100]
        };
        for round in 0..2 {
            for number in 1..3000 {
                let state = state_of(number);
                let changes = (0..9).map(|place| Change {
                    component: ComponentId::new(place),
                    local: state[place],
                });
                table.make_room_for(&changes.collect::<Vec<_>>());
                let mut key = Vec::new();
                table.layout.pack(&state, &mut key);
                let id = table.number(&key, hash(&key));
                assert_eq!(
                    (id.to_u32(), table.state(id)),
                    (number, state.to_vec()),
                    "round {round}"
                );
            }
        }
        assert_eq!((table.len(), table.layout.word_count), (3000, 2));
    }
}
