//! A state space that is being generated breadth first, in the arrays of a model.
//!
//! States are expanded in the order of their numbers, and are numbered as they turn up. So the states
//! that have not been expanded, the *frontier*, are the last ones, and no state is nearer to the initial
//! one than a state before it.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::{Edge, LabelId, Labels, Model, Numbering, StateId};
use crate::base::budget::Budget;
use crate::base::collections::Adjacency;
use crate::base::text::{Diagnostic, Error, counted};

/// A state with more transitions than this finds their repeats by hashing.
const SHORT_ROW: usize = 24;
/// About the bytes that a label takes beside its text.
const LABEL_OVERHEAD: usize = 64;

/// What generates a state space, and can pause.
pub(crate) trait Explorer {
    /// Goes on until so many states have been expanded, or all that are to be. After an error it cannot
    /// go on, but what it has explored is sound.
    fn explore_up_to(&mut self, state_count: usize) -> Result<(), Error>;

    fn explored(&mut self) -> &mut Explored;
}

/// The states that an exploration has found.
#[derive(Clone, Copy)]
pub(crate) struct Part<'m> {
    /// The states of the frontier have no transitions in it.
    pub model: &'m Model,
    pub expanded_count: usize,
    /// As [`Explored::depth`].
    pub depth: u64,
}

impl Part<'_> {
    /// The model and the depth that the exploration had after fewer states.
    pub fn start(self, expanded_count: usize) -> (Model, u64) {
        let mut earlier = Explored::new(self.model.name.clone());
        earlier.model.specification.clone_from(&self.model.specification);
        earlier.model.declared_actions.clone_from(&self.model.declared_actions);
        let mut state_count = 1;
        for row in self.model.outgoing.rows().take(expanded_count) {
            for edge in row {
                // Labels too are numbered as they turn up.
                if edge.label.index() == earlier.model.labels().len() {
                    earlier.add_label(self.model.labels.text(edge.label));
                }
                state_count = state_count.max(edge.state.index() + 1);
            }
            earlier.model.outgoing.push_row(row.iter().copied());
            earlier.note_expansion(state_count);
        }
        let depth = earlier.depth;
        (earlier.take_model(), depth)
    }
}

pub(crate) struct Explored {
    /// It has a row only for each state that has been expanded.
    pub model: Model,
    state_count: usize,
    /// The distance of the next state to be expanded, and the first state that is farther.
    depth: u64,
    level_end: usize,
    label_bytes: usize,
    /// It is kept for its capacity.
    seen: FxHashSet<(LabelId, StateId)>,
}

impl Explored {
    /// Only the initial state has been found.
    pub fn new(name: String) -> Explored {
        Explored {
            model: Model::from_parts(name, Adjacency::default(), Labels::default(), Vec::new()),
            state_count: 1,
            depth: 0,
            level_end: 1,
            label_bytes: 0,
            seen: FxHashSet::default(),
        }
    }

    /// The states that have been found.
    pub fn state_count(&self) -> usize {
        self.state_count
    }

    pub fn expanded_count(&self) -> usize {
        self.model.outgoing.row_count()
    }

    pub fn frontier_size(&self) -> usize {
        self.state_count - self.expanded_count()
    }

    pub fn is_whole(&self) -> bool {
        self.frontier_size() == 0
    }

    /// All states that are fewer steps from the initial one have been expanded.
    pub fn depth(&self) -> u64 {
        self.depth
    }

    /// The number of states that are at most [`Self::depth`] steps from the initial one.
    pub fn level_end(&self) -> usize {
        self.level_end
    }

    pub fn add_label(&mut self, text: &str) -> LabelId {
        let known = self.model.labels().len();
        let label = self.model.labels.add(text);
        if label.index() == known {
            self.label_bytes += text.len() + LABEL_OVERHEAD;
        }
        label
    }

    /// Gives the next state its transitions, without their repeats. With their targets, `state_count`
    /// states have been found.
    #[inline]
    pub fn push_row(
        &mut self,
        row: &[Edge],
        state_count: usize,
        budget: &Budget,
    ) -> Result<(), Error> {
        let outgoing = &mut self.model.outgoing;
        if row.len() <= SHORT_ROW {
            for (index, edge) in row.iter().enumerate() {
                if !row[..index].contains(edge) {
                    outgoing.push_item(*edge);
                }
            }
        } else {
            self.seen.clear();
            self.seen.shrink_to(4 * row.len());
            for edge in row {
                if self.seen.insert((edge.label, edge.state)) {
                    outgoing.push_item(*edge);
                }
            }
        }
        outgoing.push_row([]);
        self.note_expansion(state_count);
        budget.check_state_space(state_count as u64, self.model.transition_count())
    }

    #[inline]
    fn note_expansion(&mut self, state_count: usize) {
        self.state_count = state_count;
        if self.expanded_count() == self.level_end {
            self.depth += 1;
            self.level_end = state_count;
        }
    }

    /// Reports the progress, and fails if time or memory has run out. The explorer's own tables take
    /// `other_bytes`.
    pub fn check_resources(&self, other_bytes: u64, budget: &Budget) -> Result<(), Error> {
        let transitions = self.model.transition_count();
        budget.report_exploration(self.state_count as u64, transitions, self.depth);
        budget.check_time()?;
        let own_bytes = 8 * transitions + (4 * self.state_count + self.label_bytes) as u64;
        budget.check_state_space_memory(own_bytes + other_bytes)
    }

    /// Adds to a limit how far the search has come.
    pub fn with_extent(&self, limit: Diagnostic) -> Diagnostic {
        let states = counted(self.state_count as u64, "state");
        limit.with_help(format!("the search has found {states} up to depth {}", self.depth))
    }

    /// A shortest path from the initial state, by the edge into each state on it.
    pub fn path_to(&self, goal: StateId) -> Vec<Edge> {
        // States are numbered by the first edge into each, so those edges come in the order of their targets.
        let mut first_edges = Vec::new();
        for (source, &edge) in self.model.outgoing.entries() {
            if first_edges.len() == goal.index() {
                break;
            }
            if edge.state.index() == first_edges.len() + 1 {
                first_edges.push((source, edge.label));
            }
        }
        let mut path = Vec::new();
        let mut state = goal;
        while let Some(&(source, label)) =
            state.index().checked_sub(1).and_then(|index| first_edges.get(index))
        {
            path.push(Edge { label, state });
            state = source;
        }
        path.reverse();
        path
    }

    /// Lends all that has been explored to `work`.
    pub fn with_part<T>(&mut self, work: impl FnOnce(Part) -> T) -> T {
        let expanded_count = self.expanded_count();
        self.add_frontier();
        let result = work(Part { model: &self.model, expanded_count, depth: self.depth });
        self.model.outgoing.truncate(expanded_count);
        self.model.incoming = OnceLock::new();
        result
    }

    /// Takes the model out. The states of the frontier have no transitions in it.
    pub fn take_model(&mut self) -> Model {
        self.add_frontier();
        let name = self.model.name.clone();
        std::mem::replace(self, Explored::new(name)).model
    }

    fn add_frontier(&mut self) {
        while self.model.outgoing.row_count() < self.state_count {
            self.model.outgoing.push_row([]);
        }
        self.model.numbering = Numbering::dense(0, self.state_count as u64);
    }
}
