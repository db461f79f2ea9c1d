//! The set of labels that each action matches, from the atomic actions up.

use rustc_hash::FxHashMap;

use super::label_lookup::LabelLookup;
use super::{ActionLabels, Interpreter, LabelSet};
use crate::base::budget::Meter;
use crate::base::collections::{Id, IdVec};
use crate::base::text::{Error, unescape};
use crate::logic::automaton::Action;
use crate::logic::formula::Connective;
use crate::model::LabelId;

impl Interpreter<'_> {
    /// The labels of each action. An operand's set is emptied after its last use, unless it is
    /// `wanted`, so that a long chain of connectives needs little memory.
    pub fn actions(
        &mut self,
        wanted: impl Iterator<Item = Id<Action>>,
        meter: &mut Meter,
    ) -> Result<ActionLabels, Error> {
        let actions = &self.alphabet.actions;
        let mut uses = IdVec::filled(0u32, actions.len());
        let operands = actions.iter().flat_map(|(_, action)| action.operands());
        for action in wanted.chain(operands) {
            uses[action] += 1;
        }

        let mut lookup = LabelLookup::new(self.alphabet, self.model, meter)?;
        let mut sets = ActionLabels::default();
        for (id, action) in actions.iter() {
            let set = match self.labels_of_atom(id, &mut lookup, meter)? {
                Some(labels) => LabelSet::of(&labels),
                None => labels_of_compound(action, &sets),
            };
            meter.spend(set.size())?;
            sets.add(set);
            for operand in action.operands() {
                uses[operand] -= 1;
                if uses[operand] == 0 {
                    sets[operand] = LabelSet::none();
                }
            }
        }
        Ok(sets)
    }

    /// Each name, text and pattern, with the labels that it matches.
    pub fn atomic_actions(
        &mut self,
        meter: &mut Meter,
    ) -> Result<FxHashMap<Id<Action>, Vec<LabelId>>, Error> {
        let mut lookup = LabelLookup::new(self.alphabet, self.model, meter)?;
        let mut atoms = FxHashMap::default();
        for (id, _) in self.alphabet.actions.iter() {
            if let Some(labels) = self.labels_of_atom(id, &mut lookup, meter)? {
                meter.spend(1 + labels.len())?;
                atoms.insert(id, labels);
            }
        }
        Ok(atoms)
    }

    /// The texts that would match other labels if they were written as plainly as possible. So does
    /// `a(1)`, which without its quotes also matches `a !1`.
    pub fn ambiguous_texts(&mut self, meter: &mut Meter) -> Result<Vec<Id<Action>>, Error> {
        let mut lookup = LabelLookup::new(self.alphabet, self.model, meter)?;
        let mut ambiguous = Vec::new();
        for (id, action) in self.alphabet.actions.iter() {
            let (Action::Text(text) | Action::Exact(text)) = action else { continue };
            if lookup.with_plain_text(text) != self.labels_of_atom(id, &mut lookup, meter)? {
                ambiguous.push(id);
            }
        }
        Ok(ambiguous)
    }

    /// In mCRL2's models, and where the user names the internal action, CADP's `i` is an action like any.
    fn internal_labels(&self, lookup: &mut LabelLookup) -> Vec<LabelId> {
        let mut labels = lookup.spelled(self.tau);
        if let Some(label) = self.alphabet.internal_label
            && self.tau == "tau"
            && self.model.specification.is_none()
        {
            labels.extend(lookup.spelled(label));
            labels.sort_unstable();
        }
        labels
    }

    /// `None` for a constant or a connective. Warns of an atom that matches nothing.
    fn labels_of_atom(
        &mut self,
        id: Id<Action>,
        lookup: &mut LabelLookup,
        meter: &mut Meter,
    ) -> Result<Option<Vec<LabelId>>, Error> {
        let action = &self.alphabet.actions[id];
        let span = self.alphabet.action_spans.get(&id).copied().unwrap_or_default();
        let labels = match action {
            Action::Constant(_) | Action::Not(_) | Action::Binary(..) => return Ok(None),
            Action::Tau => Ok(self.internal_labels(lookup)),
            Action::Exact(text) => Ok(lookup.spelled(&unescape(text))),
            Action::Text(text) => Ok(lookup.with_text(text)),
            Action::Multi(value) => lookup.equal_to(*value, span),
            Action::Pattern(pattern) => {
                meter.budget().check_time()?;
                lookup.matching(pattern, span)
            }
        };
        let labels = labels.map_err(|fault| self.source.error(fault))?;
        // An action without a span is munu's own, and not the user's.
        if labels.is_empty() && !span.is_empty() {
            self.warn_of_unmatched(action, span);
        }
        Ok(Some(labels))
    }
}

/// The labels of a constant or a connective, given those of its operands.
pub(in crate::check) fn labels_of_compound(action: &Action, sets: &ActionLabels) -> LabelSet {
    match *action {
        Action::Constant(true) => LabelSet::all(),
        Action::Not(operand) => sets[operand].complement(),
        Action::Binary(Connective::And, left, right) => sets[left].and(&sets[right]),
        Action::Binary(Connective::Or, left, right) => sets[left].or(&sets[right]),
        Action::Binary(Connective::Implies, left, right) => {
            sets[left].complement().or(&sets[right])
        }
        _ => LabelSet::none(),
    }
}
