//! Hiding: actions become internal steps. It takes one pass over the transitions.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::{LabelId, Labels, Model};
use crate::base::collections::IdVec;
use crate::base::text::{Diagnostic, Remedy, quote};
use crate::data::split_outside_brackets;

/// The names of the actions or gates that are to be internal, whatever their arguments. They are taken out
/// of multi-actions too.
///
/// One hiding can serve several models. It and its clones remember which names have matched in any of them.
///
/// ```
/// use munu::{Budget, Hiding, Input, Model};
///
/// let hiding = Hiding::new(["send", "sned"]);
/// let text = "des (0, 2, 1)\n(0, \"send(1)\", 0)\n(0, \"send(2)|tick\", 0)\n";
/// let model = Model::read(Input::text("model", text).hide(&hiding), &Budget::new())?;
/// assert!(model.labels().eq(["tau", "tick"]));
/// assert_eq!(hiding.warnings().len(), 1);
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Hiding {
    names: Arc<[Name]>,
    pub(crate) tau: String,
    internal: Option<String>,
    /// The models that have both that label and `tau`.
    models_with_both: Arc<Mutex<Vec<String>>>,
}

#[derive(Debug)]
struct Name {
    text: String,
    has_matched: AtomicBool,
}

impl Hiding {
    /// A name is written without arguments or offers.
    pub fn new(names: impl IntoIterator<Item = impl Into<String>>) -> Hiding {
        let name = |text: String| Name { text, has_matched: AtomicBool::new(false) };
        Hiding {
            names: names.into_iter().map(Into::into).map(name).collect(),
            tau: "tau".to_owned(),
            internal: None,
            models_with_both: Arc::default(),
        }
    }

    /// The label that a hidden step gets in place of `tau`, such as CADP's `i`. A specification has no other.
    #[must_use]
    pub fn tau(mut self, label: impl Into<String>) -> Hiding {
        self.tau = label.into();
        self
    }

    /// Also hides the steps with just this label, or this action of a specification. No model need have it.
    #[must_use]
    pub fn internal(mut self, label: impl Into<String>) -> Hiding {
        self.internal = Some(label.into());
        self
    }

    pub(crate) fn is_internal(&self, label: &str) -> bool {
        self.internal.as_deref() == Some(label)
    }

    /// Notes that a model has steps that are `tau` already, beside those with the [internal](Self::internal) label.
    pub(crate) fn note_both(&self, model: &str) {
        self.models_with_both.lock().unwrap_or_else(PoisonError::into_inner).push(model.to_owned());
    }

    /// A warning for each name that no model so far has as a label, and no specification as an action. There
    /// is also one for each model that has `tau` beside the [internal](Self::internal) label.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        if let Some(label) = &self.internal {
            for model in self.models_with_both.lock().unwrap_or_else(PoisonError::into_inner).iter()
            {
                warnings.push(both_internal_labels(model, label, "both count as internal"));
            }
        }
        for name in self.names.iter().filter(|name| !name.has_matched.load(Ordering::Relaxed)) {
            let warning =
                Diagnostic::new(format!("there is no action {} to hide", quote(&name.text)));
            warnings.push(if name_of(&name.text) == name.text {
                warning.with_help(Remedy::ListLabels)
            } else {
                warning.with_help("an action is hidden by its name, whatever its arguments")
            });
        }
        warnings
    }

    /// Whether the action of this name is hidden. If so, the name has matched.
    pub(crate) fn hides(&self, action: &str) -> bool {
        let mut is_hidden = false;
        for name in self.names.iter().filter(|name| name.text == action) {
            name.has_matched.store(true, Ordering::Relaxed);
            is_hidden = true;
        }
        is_hidden
    }

    /// What is left of a label.
    fn apply_to_label(&self, label: &str) -> String {
        if self.is_internal(label) {
            return self.tau.clone();
        }
        let mut actions = split_outside_brackets(label, '|').unwrap_or_else(|| vec![label]);
        let count = actions.len();
        actions.retain(|action| !self.hides(name_of(action)));
        match actions.len() {
            0 => self.tau.clone(),
            left if left == count => label.to_owned(),
            _ => actions.join("|"),
        }
    }

    pub(crate) fn apply(&self, model: &mut Model) {
        if self.internal.as_ref().is_some_and(|label| model.has_tau_beside(label)) {
            self.note_both(&model.name);
        }
        let mut labels = Labels::default();
        let new_labels: IdVec<LabelId, LabelId> =
            model.labels().map(|label| labels.add(&self.apply_to_label(label))).collect();
        for edge in model.outgoing.items_mut() {
            edge.label = new_labels[edge.label];
        }
        model.labels = labels;
        model.incoming = OnceLock::new();
    }
}

impl Model {
    /// Whether it has both `tau` and this other label.
    pub(crate) fn has_tau_beside(&self, label: &str) -> bool {
        label != "tau" && self.labels.find(label).is_some() && self.labels.find("tau").is_some()
    }
}

/// The warning for a model that has `tau`, though `label` is said to be its internal action.
pub(crate) fn both_internal_labels(model: &str, label: &str, consequence: &str) -> Diagnostic {
    let cause = format!("this model has `tau` as well as {}, and {consequence}", quote(label));
    Diagnostic::new(cause)
        .in_file(model)
        .with_help(Remedy::HideBesideTau(name_of(label).to_owned()))
}

/// An action without its arguments or CADP's offers.
fn name_of(action: &str) -> &str {
    action.split(['(', '!', '?']).next().unwrap_or_default().trim()
}
