//! The left side of a refinement: a model, or the part of one that has been explored, with its labels in
//! the terms of the right side.

use super::observations::canonical_labels;
use crate::base::budget::Meter;
use crate::base::collections::IdVec;
use crate::base::text::Error;
use crate::model::{LabelId, Model, StateId};

pub(super) struct Implementation<'m> {
    pub model: &'m Model,
    /// The states from this number on have transitions that are not known.
    expanded_count: usize,
    /// For each label, the specification's label that is the same.
    counterparts: IdVec<LabelId, Option<LabelId>>,
    tau: Option<LabelId>,
}

impl<'m> Implementation<'m> {
    /// The labels of `specification` are canonical.
    pub fn new(
        model: &'m Model,
        expanded_count: usize,
        specification: &Model,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let canonical = canonical_labels(specification.labels().chain(model.labels()), meter)?;
        let count = specification.labels().len();
        let own = canonical.items()[count..].iter();
        let counterparts = own.map(|&label| (label.index() < count).then_some(label)).collect();
        Ok(Implementation { model, expanded_count, counterparts, tau: model.labels.find("tau") })
    }

    #[inline]
    pub fn counterpart(&self, label: LabelId) -> Option<LabelId> {
        self.counterparts[label]
    }

    #[inline]
    pub fn is_internal(&self, label: LabelId) -> bool {
        Some(label) == self.tau
    }

    pub fn is_expanded(&self, state: StateId) -> bool {
        state.index() < self.expanded_count
    }
}
