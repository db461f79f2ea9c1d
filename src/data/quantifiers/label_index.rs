//! The labels of a model as values, each parsed once, and found by their names and arguments.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::budget::Meter;
use crate::base::text::Error;
use crate::data::eval::label::action_names;
use crate::data::eval::value::ValueId;
use crate::data::{Value, Values};

#[derive(Default)]
pub(crate) struct LabelIndex {
    /// The numbers of the labels that spell each multi-action.
    pub labels: FxHashMap<ValueId, Vec<u32>>,
    /// The distinct actions in them, by name.
    actions: FxHashMap<Box<str>, Named>,
    /// For an action's name, a label with it whose arguments are no constants.
    unreadable: FxHashMap<Box<str>, Box<str>>,
}

#[derive(Default)]
struct Named {
    all: Rc<Vec<ValueId>>,
    /// By the place and the value of an argument. It is filled on first use.
    by_argument: FxHashMap<(usize, ValueId), Rc<Vec<ValueId>>>,
}

impl LabelIndex {
    pub fn new<'l>(
        labels: impl Iterator<Item = &'l str>,
        values: &mut Values,
        meter: &mut Meter,
    ) -> Result<LabelIndex, Error> {
        let (mut offers, mut seen) = (LabelIndex::default(), FxHashSet::default());
        for (text, label) in labels.zip(0..) {
            meter.spend(text.len())?;
            let Some(value) = values.parse_label_or_offers(text) else {
                for name in action_names(text) {
                    offers.unreadable.entry(name.into()).or_insert_with(|| text.into());
                }
                continue;
            };
            offers.labels.entry(value).or_default().push(label);
            for action in values.parts(value).into_iter().filter(|&action| seen.insert(action)) {
                if let Value::Term(name, _) = &values[action] {
                    Rc::make_mut(&mut offers.actions.entry(name.clone()).or_default().all)
                        .push(action);
                }
            }
        }
        Ok(offers)
    }

    pub fn has_action(&self, name: &str) -> bool {
        self.actions.contains_key(name) || self.unreadable.contains_key(name)
    }

    pub(crate) fn unreadable(&self, name: &str) -> Option<&str> {
        self.unreadable.get(name).map(|label| &**label)
    }

    /// The actions of this name, or just those that have one of the `known` arguments in its place.
    pub(crate) fn candidates(
        &mut self,
        name: &str,
        known: &[(usize, ValueId)],
        values: &Values,
    ) -> Rc<Vec<ValueId>> {
        let Some(Named { all, by_argument }) = self.actions.get_mut(name) else {
            return Rc::default();
        };
        if by_argument.is_empty() && !known.is_empty() {
            for &action in all.iter() {
                values
                    .parts(action)
                    .into_iter()
                    .enumerate()
                    .for_each(|key| Rc::make_mut(by_argument.entry(key).or_default()).push(action));
            }
        }
        let narrowed = known.iter().map(|key| by_argument.get(key).cloned().unwrap_or_default());
        narrowed.min_by_key(|actions| actions.len()).unwrap_or_else(|| Rc::clone(all))
    }
}
