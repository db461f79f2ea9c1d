//! The warnings that arise where a property names what its model lacks.
//!
//! Finding a near miss for a warning costs a pass over the labels, so only the first few are worded.

use super::Checker;
use crate::base::text::{Diagnostic, Fault, MAX_WARNINGS, Source};
use crate::model::both_internal_labels;

#[derive(Default)]
pub(super) struct Warnings {
    faults: Vec<Fault>,
    /// Those that do not depend on the model.
    others: Vec<Fault>,
    left_out: u64,
}

impl Warnings {
    pub fn add(&mut self, fault: impl FnOnce() -> Fault) {
        if self.faults.len() < MAX_WARNINGS {
            self.faults.push(fault());
        } else {
            self.left_out += 1;
        }
    }

    /// Adds a warning that would stand for any part of the model. There are never many.
    pub fn add_always(&mut self, fault: Fault) {
        self.others.push(fault);
    }

    /// Drops the warnings of what the model lacks, since a part of a model may lack anything.
    pub fn without_lacks(self) -> Warnings {
        Warnings { others: self.others, ..Warnings::default() }
    }

    /// The warnings in the order of the text, and then the number of those that are left out.
    pub fn into_diagnostics(mut self, source: &Source) -> Vec<Diagnostic> {
        self.faults.append(&mut self.others);
        self.faults.sort_by_key(|fault| fault.span().start());
        let mut diagnostics: Vec<_> =
            self.faults.into_iter().map(|fault| source.locate(fault)).collect();
        if self.left_out > 0 {
            let message =
                format!("the model lacks {} more of the actions or values named", self.left_out);
            diagnostics.push(Diagnostic::new(message).in_file(&source.name));
        }
        diagnostics
    }
}

impl Checker<'_> {
    /// What is suspicious whatever the property: that the model has `tau`, though [another
    /// label](Self::tau) is the internal action.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        if self.model.has_tau_beside(&self.tau) {
            let consequence = "its `tau` steps count as visible";
            warnings.push(both_internal_labels(&self.model.name, &self.tau, consequence));
        }
        warnings
    }
}
