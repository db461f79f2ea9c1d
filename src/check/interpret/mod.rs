//! Reads actions and propositions in a model.

pub(super) mod label_set;
pub(super) mod labels;
pub(super) mod propositions;
