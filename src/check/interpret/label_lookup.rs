//! Finds the labels that one atomic action names.
//!
//! Labels are compared as values where they parse as mCRL2 multi-actions, and as texts otherwise.
//! Parsing is slow, so a label is parsed only if its fingerprint is that of some action.

use regex_automata::meta::Regex;
use regex_syntax::hir::{Hir, Look};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::budget::Meter;
use crate::base::collections::ids;
use crate::base::text::{Error, Fault, Span, unescape};
use crate::data::{Literal, LiteralId, Literals, action_names, fingerprint, unreadable};
use crate::logic::automaton::{Action, Alphabet, parse_pattern};
use crate::model::{LabelId, Model};

pub(super) struct LabelLookup<'m> {
    model: &'m Model,
    values: Literals,
    by_value: FxHashMap<LiteralId, Vec<LabelId>>,
    /// For the name of an action, a label with that name whose value could not be read.
    unreadable: FxHashMap<&'m str, &'m str>,
}

impl<'m> LabelLookup<'m> {
    pub fn new(alphabet: &Alphabet, model: &'m Model, meter: &mut Meter) -> Result<Self, Error> {
        let mut lookup = LabelLookup {
            model,
            values: alphabet.values.clone(),
            by_value: FxHashMap::default(),
            unreadable: FxHashMap::default(),
        };
        let wanted = lookup.fingerprints_of_actions(alphabet);
        if wanted.is_empty() {
            return Ok(lookup);
        }
        for (label, text) in ids(model.labels().len()).zip(model.labels()) {
            meter.spend(text.len())?;
            if fingerprint(text).is_none_or(|print| wanted.contains(&print)) {
                lookup.add(label, text);
            }
        }
        Ok(lookup)
    }

    fn fingerprints_of_actions(&mut self, alphabet: &Alphabet) -> FxHashSet<u64> {
        let mut named = Vec::new();
        for (_, action) in alphabet.actions.iter() {
            match action {
                Action::Multi(value) => named.push(*value),
                Action::Text(text) | Action::Exact(text) => {
                    named.extend(self.values.parse_label(&unescape(text)));
                }
                _ => {}
            }
        }
        let fingerprints = self.values.fingerprints();
        named.iter().map(|value| fingerprints[value.index()]).collect()
    }

    fn add(&mut self, label: LabelId, text: &'m str) {
        match self.values.parse_label_or_offers(text) {
            Some(value) => self.by_value.entry(value).or_default().push(label),
            None => self.unreadable.extend(action_names(text).map(|name| (name, text))),
        }
    }

    /// The label with exactly this text, if there is one.
    pub fn spelled(&self, text: &str) -> Vec<LabelId> {
        self.model.labels.find(text).into_iter().collect()
    }

    /// The labels with the value of a multi-action. Fails if a label that cannot be read may be one.
    pub fn equal_to(&self, multi_action: LiteralId, span: Span) -> Result<Vec<LabelId>, Fault> {
        for action in self.values.parts(multi_action) {
            if let Literal::Term(name, _) = &self.values[action]
                && let Some(label) = self.unreadable.get(&**name)
                && self.values.has_other_spellings(action)
            {
                return Err(unreadable(label, span));
            }
        }
        Ok(self.with_value(multi_action))
    }

    /// The labels that a quoted text stands for.
    pub fn with_text(&mut self, escaped: &str) -> Vec<LabelId> {
        let texts = &self.model.labels;
        if let Some(value) = self.values.parse_label(&unescape(escaped)) {
            // Offers are arguments to an action, but a text with them is another text.
            let mut labels = self.with_value(value);
            labels.retain(|&label| !texts.text(label).contains('!'));
            return labels;
        }
        // LTSmin keeps the backslashes in its labels, and CADP has none.
        texts.find(&unescape(escaped)).or_else(|| texts.find(escaped)).into_iter().collect()
    }

    /// The labels that a text matches when it is read back as a multi-action, if it is one, and
    /// else in quotes. `None` if that fails.
    pub fn with_plain_text(&mut self, escaped: &str) -> Option<Vec<LabelId>> {
        match self.values.parse_label(&unescape(escaped)) {
            Some(value) => self.equal_to(value, Span::default()).ok(),
            None => Some(self.with_text(escaped)),
        }
    }

    /// The labels whose whole text matches a regular expression.
    pub fn matching(&self, pattern: &str, span: Span) -> Result<Vec<LabelId>, Fault> {
        let pattern = parse_pattern(pattern, span)?;
        let anchored = Hir::concat(vec![Hir::look(Look::Start), pattern, Hir::look(Look::End)]);
        let Ok(regex) = Regex::builder().build_from_hir(&anchored) else {
            return Err(Fault::new(span, "this pattern is too large to compile"));
        };
        let labels = ids(self.model.labels().len());
        Ok(labels.filter(|&label| regex.is_match(self.model.labels.text(label))).collect())
    }

    fn with_value(&self, value: LiteralId) -> Vec<LabelId> {
        self.by_value.get(&value).cloned().unwrap_or_default()
    }
}
