//! Translates between the states that are stored and the numbers that a file gives them.
//!
//! A state has a *number* in its file, an *offset*, which is that number counted from 0, and a
//! [`StateId`]. In a *dense* numbering every state is stored, and its id is its offset.
//!
//! But a header can promise billions of states and use three, and memory must follow the file's
//! content. A *sparse* numbering stores only the states in use. The others have no transitions, so
//! they are bisimilar, and one more stored state is the *representative* of them all.

use super::StateId;
use crate::base::collections::BitSet;

/// The highest number of an initial state, or of a state on a transition. It must fit an id.
pub(crate) const MAX_STATE_NUMBER: u64 = u32::MAX as u64 - 1;

#[derive(Clone, Debug)]
pub(crate) struct Numbering {
    /// The number of the first state: 0 in `.aut`, 1 in `.fsm`.
    first: u64,
    count: u64,
    /// If the numbering is sparse: the offsets of the states in use, rising. The representative of
    /// the others has the id after theirs.
    in_use: Option<Vec<u32>>,
}

impl Numbering {
    pub fn dense(first: u64, count: u64) -> Self {
        Self { first, count, in_use: None }
    }

    /// Makes the numbering sparse. The offsets may come in any order, and with repeats.
    pub(super) fn store_only(&mut self, mut offsets: Vec<u32>) {
        offsets.sort_unstable();
        offsets.dedup();
        self.in_use = Some(offsets);
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    pub(super) fn stored_count(&self) -> u64 {
        match &self.in_use {
            None => self.count,
            Some(in_use) => in_use.len() as u64 + 1,
        }
    }

    /// The stored state for a number, if the model has a state of that number.
    pub(super) fn find(&self, number: u64) -> Option<StateId> {
        let offset = number.checked_sub(self.first)?;
        (offset < self.count).then(|| self.state_at(offset))
    }

    /// The stored state for an offset below the count.
    pub(super) fn state_at(&self, offset: u64) -> StateId {
        let Some(in_use) = &self.in_use else { return StateId::new(offset as usize) };
        let found = in_use.binary_search_by_key(&offset, |&used| u64::from(used));
        StateId::new(found.unwrap_or(in_use.len()))
    }

    /// The number of a stored state other than the representative.
    pub fn number(&self, state: StateId) -> u64 {
        self.first + self.offset(state)
    }

    /// The offset of a stored state other than the representative.
    #[inline]
    pub fn offset(&self, state: StateId) -> u64 {
        match &self.in_use {
            None => state.index() as u64,
            Some(in_use) => u64::from(in_use[state.index()]),
        }
    }

    /// The numbers of all states, stored or not, rising.
    pub(super) fn all_numbers(&self) -> impl DoubleEndedIterator<Item = u64> + Clone {
        (0..self.count).map(|offset| self.first + offset)
    }

    /// The numbers of all states that a set of stored states stands for, rising.
    pub fn numbers(&self, states: &BitSet<StateId>) -> impl Iterator<Item = u64> + Clone {
        let has_representative = self.representative().is_some_and(|state| states.contains(state));
        // The representative has no number of its own, so a set with it needs a scan of all offsets.
        // Just one of the two iterators exists, and the chain gives both cases one type.
        let scanned = has_representative.then(|| {
            let offsets = (0..self.count).filter(|&offset| states.contains(self.state_at(offset)));
            offsets.map(|offset| self.first + offset)
        });
        let listed = (!has_representative).then(|| states.iter().map(|state| self.number(state)));
        scanned.into_iter().flatten().chain(listed.into_iter().flatten())
    }

    fn representative(&self) -> Option<StateId> {
        self.in_use.as_ref().map(|in_use| StateId::new(in_use.len()))
    }
}
