//! The distinct actions and multi-actions in a model's labels. Linear in the labels' texts.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::offers::{ArgumentSort, Offers};
use crate::base::budget::Meter;
use crate::base::collections::{Id, Interner};
use crate::base::text::Error;
use crate::data::literals::{Literal, LiteralId, Literals, action_names};
use crate::data::types::term::TermId;

/// One action in a label, with its arguments.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Offer {
    Literal(LiteralId),
    /// It has no variables.
    Term(TermId),
}

pub(super) type OfferId = Id<Offer>;

/// A label's number in the model, and its text.
type NumberedLabel<'l> = (u32, &'l str);

/// The labels that have one multi-action, by their numbers in the model.
pub(crate) struct Spelling {
    /// `None` if they hold expressions, or if the multi-action is what a pattern of MCL sees in them.
    pub literal: Option<LiteralId>,
    pub labels: Vec<u32>,
}

#[derive(Default)]
pub(crate) struct LabelIndex {
    pub(super) offers: Interner<Offer>,
    pub(super) by_name: FxHashMap<Box<str>, Vec<OfferId>>,
    /// By the sorted list of the actions.
    pub(super) spellings: FxHashMap<Box<[OfferId]>, Spelling>,
    /// For the name of an action, a label with it that could not be read.
    pub(super) unreadable: FxHashMap<Box<str>, Box<str>>,
    /// The actions of one name whose arguments have these sorts.
    pub(super) typed: FxHashMap<(Box<str>, Vec<ArgumentSort>), Arc<Offers>>,
    /// The same for each action of the formula, so that no name need be hashed.
    pub(super) by_term: FxHashMap<TermId, Arc<Offers>>,
}

impl LabelIndex {
    /// Also returns the labels that hold expressions. Each must be added by [`Self::add_typed`] or by
    /// [`Self::add_untyped`].
    pub fn new<'l>(
        labels: impl Iterator<Item = &'l str>,
        literals: &mut Literals,
        meter: &mut Meter,
    ) -> Result<(LabelIndex, Vec<NumberedLabel<'l>>), Error> {
        let mut index = LabelIndex::default();
        let mut with_expressions = Vec::new();
        for (text, label) in labels.zip(0..) {
            meter.spend(text.len())?;
            match literals.parse_label_or_offers(text) {
                Some(literal) if !literals.applies_builtin(literal) => {
                    index.add_literal(label, literal, literals);
                }
                _ => with_expressions.push((label, text)),
            }
        }
        Ok((index, with_expressions))
    }

    pub fn has_action(&self, name: &str) -> bool {
        self.by_name.contains_key(name) || self.unreadable.contains_key(name)
    }

    /// Adds a label by the name and the term of each of its actions.
    pub fn add_typed(&mut self, label: u32, actions: &[(&str, TermId)]) {
        let offers =
            actions.iter().map(|&(name, term)| self.offer(name, Offer::Term(term))).collect();
        self.add(label, offers, None);
    }

    /// Adds a label whose expressions have no meaning. Names in it are taken for constructors.
    pub fn add_untyped(&mut self, label: u32, text: &str, literals: &mut Literals) {
        if let Some(literal) = literals.parse_label_or_offers(text) {
            return self.add_literal(label, literal, literals);
        }
        for name in action_names(text) {
            self.unreadable.entry(name.into()).or_insert_with(|| text.into());
        }
        // A wildcard matches even an argument that cannot be read.
        if let Some(multi_action) = literals.parse_label_loosely(text) {
            let offers = self.offers_in(multi_action, literals);
            self.add(label, offers, None);
        }
    }

    /// Adds a label once more, as the one `action` that a pattern of MCL sees in it.
    pub(super) fn add_projection(&mut self, label: u32, name: &str, action: LiteralId) {
        let offer = self.offer(name, Offer::Literal(action));
        self.add(label, vec![offer], None);
    }

    fn add_literal(&mut self, label: u32, multi_action: LiteralId, literals: &Literals) {
        let offers = self.offers_in(multi_action, literals);
        self.add(label, offers, Some(multi_action));
    }

    fn offers_in(&mut self, multi_action: LiteralId, literals: &Literals) -> Vec<OfferId> {
        let mut offers = Vec::new();
        for action in literals.parts(multi_action) {
            if let Literal::Term(name, _) = &literals[action] {
                offers.push(self.offer(name, Offer::Literal(action)));
            }
        }
        offers
    }

    fn add(&mut self, label: u32, mut offers: Vec<OfferId>, literal: Option<LiteralId>) {
        offers.sort_unstable();
        let new = || Spelling { literal, labels: Vec::new() };
        self.spellings.entry(offers.into()).or_insert_with(new).labels.push(label);
    }

    fn offer(&mut self, name: &str, offer: Offer) -> OfferId {
        let count = self.offers.len();
        let id = self.offers.add(offer);
        if id.index() == count {
            match self.by_name.get_mut(name) {
                Some(offers) => offers.push(id),
                None => _ = self.by_name.insert(name.into(), vec![id]),
            }
        }
        id
    }
}
