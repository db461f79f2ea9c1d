//! Between the states that are stored and the numbers that a file gives them.
//!
//! A header can promise billions of states and use three. Memory must follow the file's content,
//! so only the states in use are then stored, and one more for all the others, which are alike.

use super::StateId;
use crate::base::collections::BitSet;

#[derive(Clone, Debug)]
pub(crate) struct Numbering {
    /// The number of the first state: 0 in `.aut`, 1 in `.fsm`.
    first: u64,
    count: u64,
    /// If not every state is stored: those that are, sorted. The stand-in comes after them.
    in_use: Option<Vec<u32>>,
}

impl Numbering {
    pub fn dense(first: u64, count: u64) -> Self {
        Self { first, count, in_use: None }
    }

    pub(super) fn keep_only(&mut self, mut in_use: Vec<u32>) {
        in_use.sort_unstable();
        in_use.dedup();
        self.in_use = Some(in_use);
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    pub(super) fn stored(&self) -> u64 {
        self.in_use.as_ref().map_or(self.count, |in_use| in_use.len() as u64 + 1)
    }

    /// The stored state for the file's state `offset`, counted from 0.
    pub(super) fn state(&self, offset: u64) -> StateId {
        let Some(in_use) = &self.in_use else { return StateId::new(offset as usize) };
        StateId::new(
            in_use.binary_search_by_key(&offset, |&used| used.into()).unwrap_or(in_use.len()),
        )
    }

    /// The file's number for a state that is in use.
    pub fn number(&self, state: StateId) -> u64 {
        self.first + self.offset(state)
    }

    /// The same, counted from 0.
    #[inline]
    pub fn offset(&self, state: StateId) -> u64 {
        self.in_use.as_ref().map_or(state.to_u32(), |in_use| in_use[state.index()]).into()
    }

    /// The file's numbers for a set of stored states, rising.
    pub fn numbers(&self, states: &BitSet<StateId>) -> impl Iterator<Item = u64> + Clone {
        let has_the_unused =
            self.in_use.as_ref().is_some_and(|in_use| states.contains(StateId::new(in_use.len())));
        let (stored, all) = if has_the_unused { (0, self.count) } else { (usize::MAX, 0) };
        let among_all = (0..all).filter(|&offset| states.contains(self.state(offset)));
        states
            .iter()
            .take(stored)
            .map(|state| self.offset(state))
            .chain(among_all)
            .map(|offset| self.first + offset)
    }
}
