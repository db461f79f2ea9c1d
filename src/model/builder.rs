//! Gathers transitions that arrive singly or in batches, in any order, into a [`Model`].
//!
//! The readers, the generators and the public [`ModelBuilder`](super::ModelBuilder) all end here,
//! after they have validated their input. Until [`Builder::finish`], the id of a state is its
//! offset: its number counted from 0.

use std::sync::OnceLock;

use super::{Batch, LabelId, Labels, Model, Numbering, Parameter, StateId};
use crate::base::budget::Budget;
use crate::base::text::Error;
use crate::data::check_digits;

/// Every state is stored, unless there are this many more than the transitions could touch.
const SPARSE_THRESHOLD: u64 = 1 << 16;

#[derive(Default)]
pub(crate) struct Builder {
    transitions: Batch,
    pub labels: Labels,
    pub parameters: Vec<Parameter>,
}

impl Builder {
    /// Growing a large array stalls every thread, so it pays to reserve it.
    pub fn with_capacity(transitions: u64, budget: &Budget) -> Self {
        let capacity = transitions.min(budget.size_limit()) as usize;
        Self { transitions: Batch::with_capacity(capacity), ..Self::default() }
    }

    pub fn transition_count(&self) -> u64 {
        self.transitions.len() as u64
    }

    /// The fewest states that include `initial` and both ends of every transition.
    pub fn states_needed(&self, initial: StateId) -> u64 {
        let highest = self.transitions.states().fold(initial, StateId::max);
        highest.index() as u64 + 1
    }

    /// The caller keeps the number of transitions within the budget.
    pub fn push(&mut self, source: StateId, label: &str, target: StateId) {
        self.transitions.push(source, self.labels.add(label), target);
    }

    /// The same for one of [`Self::labels`].
    #[inline]
    pub fn push_known(&mut self, source: StateId, label: LabelId, target: StateId) {
        self.transitions.push(source, label, target);
    }

    /// About the memory that the transitions and their labels take.
    pub fn bytes(&self) -> u64 {
        self.transitions.bytes() + self.labels.bytes()
    }

    /// Empties `batch` into the model. The batch has label ids of its own, which are indices into
    /// `model_labels`.
    pub fn append(
        &mut self,
        batch: &mut Batch,
        model_labels: &[LabelId],
        budget: &Budget,
    ) -> Result<(), Error> {
        budget.check_size(self.transition_count() + batch.len() as u64, "transitions")?;
        self.transitions.append(batch, |label| model_labels[label.index()]);
        budget.check_input_memory(self.bytes())
    }

    /// `numbering` is dense, and every state is below its count.
    pub fn finish(
        mut self,
        name: String,
        mut initial: StateId,
        mut numbering: Numbering,
        budget: &Budget,
    ) -> Result<Model, Error> {
        let values = self.parameters.iter().flat_map(|parameter| &parameter.domain);
        for text in self.labels.texts().chain(values.map(String::as_str)) {
            check_digits(text, &name)?;
        }
        let is_sparse = numbering.count() > 2 * self.transition_count() + SPARSE_THRESHOLD;
        if is_sparse && self.parameters.is_empty() {
            let in_use = self.transitions.states().chain([initial]);
            numbering.store_only(in_use.map(StateId::to_u32).collect());
            let new_id = |state: StateId| numbering.state_at(state.index() as u64);
            self.transitions.renumber_states(new_id);
            initial = new_id(initial);
        }
        budget.check_size(numbering.stored_count(), "states")?;
        Ok(Model {
            warnings: Vec::new(),
            specification: None,
            declared_actions: Vec::new(),
            declarations: None,
            compares_parameters: true,
            name,
            initial,
            outgoing: self.transitions.into_adjacency(numbering.stored_count() as usize),
            incoming: OnceLock::new(),
            labels: self.labels,
            parameters: self.parameters,
            numbering,
        })
    }
}
