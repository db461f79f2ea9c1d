//! The texts of a model's labels, each stored once.

use super::LabelId;
use crate::base::collections::{Interner, ids};

/// The distinct labels of a model, numbered in the order of their arrival.
#[derive(Clone, Default)]
pub(crate) struct Labels {
    texts: Interner<Box<str>>,
    bytes: u64,
}

/// What a label takes beside its text: its pointer, its hash, its place in the table and its allocation.
const BYTES_FOR_A_LABEL: usize = 96;

impl Labels {
    /// The label with this text, which is added if it is new.
    pub fn add(&mut self, text: &str) -> LabelId {
        // Looking first saves a copy of every text that is known.
        self.find(text).unwrap_or_else(|| {
            self.bytes += (BYTES_FOR_A_LABEL + text.len()) as u64;
            self.texts.add(text.into()).cast()
        })
    }

    /// About the memory that they take.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    pub fn find(&self, text: &str) -> Option<LabelId> {
        self.texts.find(text).map(|id| id.cast())
    }

    pub fn text(&self, label: LabelId) -> &str {
        &self.texts[label.cast()]
    }

    pub fn texts(&self) -> impl ExactSizeIterator<Item = &str> {
        ids(self.texts.len()).map(|label| self.text(label))
    }

    /// The first of `other`, `other2`, `other3` and so on that is not taken. A witness uses it for
    /// the transitions that no property names.
    pub fn unlike(is_taken: impl Fn(&str) -> bool) -> String {
        let mut label = "other".to_owned();
        let mut suffix: u64 = 1;
        while is_taken(&label) {
            suffix += 1;
            label = format!("other{suffix}");
        }
        label
    }
}
