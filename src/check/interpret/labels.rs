//! Reads a property's actions in a model: each becomes a set of labels, once, so that the engine
//! tests one bit for a transition.
//!
//! Labels are compared as values where they parse as mCRL2 multi-actions, and as texts otherwise.

use regex_automata::meta::Regex;
use regex_syntax::hir::{Hir, Look};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::budget::Meter;
use crate::base::collections::Id;
use crate::base::text::{
    Error, Fault, Remedy, Source, Span, escape, nearest, one_of, quote, unescape,
};
use crate::check::interpret::label_set::LabelSet;
use crate::check::{Checker, Doubts};
use crate::data::{Value, Values, action_names, fingerprint, unreadable};
use crate::logic::automaton::{Action, Alphabet, parse_pattern};
use crate::logic::formula::Connective;
use crate::model::{LabelId, Model};

/// The labels of each action by its id, of which those that are `modal` are kept. `on_match` hears of those that each
/// name, text or pattern matches.
pub(in crate::check) fn interpret(
    alphabet: &Alphabet,
    modal: impl Iterator<Item = Id<Action>>,
    source: &Source,
    checker: &Checker,
    doubts: &mut Doubts,
    mut on_match: impl FnMut(Id<Action>, &[LabelId]),
    meter: &mut Meter,
) -> Result<Vec<LabelSet>, Error> {
    let (model, mut index) = (checker.model, LabelIndex::new(alphabet, checker.model, meter)?);
    let mut uses = vec![0u32; alphabet.actions.len()];
    let operands = alphabet.actions.iter().flat_map(|(_, action)| action.operands());
    modal.chain(operands).for_each(|action| uses[action.index()] += 1);
    let mut sets: Vec<LabelSet> = Vec::with_capacity(alphabet.actions.len());
    for (id, action) in alphabet.actions.iter() {
        let span = alphabet.action_spans.get(&id).copied().unwrap_or_default();
        let mut named = |labels: Vec<LabelId>| {
            if labels.is_empty() {
                doubts.add(|| unmatched(Some(action), span, source, checker));
            }
            on_match(id, &labels);
            LabelSet::of(&labels)
        };
        let set = match *action {
            Action::Tau => named(model.labels.find(&checker.tau).into_iter().collect()),
            Action::Multi(value) => {
                index.vet(value, span).map_err(|fault| source.error(fault))?;
                named(index.with_value(value))
            }
            Action::Text(ref text) => named(index.with_text(text)),
            Action::Exact(ref text) => {
                named(model.labels.find(&unescape(text)).into_iter().collect())
            }
            Action::Pattern(ref pattern) => {
                meter.budget().check_time()?;
                named(matching(pattern, span, model).map_err(|fault| source.error(fault))?)
            }
            _ => combined(action, &sets),
        };
        meter.spend(set.size())?;
        sets.push(set);
        for operand in action.operands().map(Id::index) {
            uses[operand] -= 1;
            if uses[operand] == 0 {
                sets[operand] = LabelSet::constant(false);
            }
        }
    }
    Ok(sets)
}

/// The labels of a constant or a connective, given those of its operands.
pub(in crate::check) fn combined(action: &Action, sets: &[LabelSet]) -> LabelSet {
    match *action {
        Action::Not(operand) => sets[operand.index()].combine(&sets[operand.index()], |a, _| !a),
        Action::Binary(connective, left, right) => {
            sets[left.index()].combine(&sets[right.index()], |a, b| match connective {
                Connective::And => a & b,
                Connective::Or => a | b,
                Connective::Implies => !a | b,
            })
        }
        _ => LabelSet::constant(*action == Action::Constant(true)),
    }
}

struct LabelIndex<'a> {
    model: &'a Model,
    values: Values,
    /// Only labels that may equal one of the property's actions are parsed.
    by_value: FxHashMap<Id<Value>, Vec<LabelId>>,
    /// For an action's name, a label with it that has a set which is no constant.
    unreadable: FxHashMap<&'a str, &'a str>,
}

impl<'a> LabelIndex<'a> {
    fn new(alphabet: &Alphabet, model: &'a Model, meter: &mut Meter) -> Result<Self, Error> {
        let mut values = alphabet.values.clone();
        let named = alphabet.actions.iter().filter_map(|(_, action)| match action {
            Action::Multi(value) => Some(*value),
            Action::Text(text) => values.parse_label(text),
            _ => None,
        });
        let (named, prints) = (Vec::from_iter(named), values.fingerprints());
        let wanted: FxHashSet<u64> = named.iter().map(|value| prints[value.index()]).collect();
        let (mut by_value, mut unreadable) =
            (FxHashMap::<_, Vec<LabelId>>::default(), FxHashMap::default());
        for (text, label) in model.labels().zip(0..).filter(|_| !wanted.is_empty()) {
            meter.spend(text.len())?;
            let may_match = fingerprint(text).is_none_or(|print| wanted.contains(&print));
            if let Some(value) = may_match.then(|| values.parse_label_or_offers(text)).flatten() {
                by_value.entry(value).or_default().push(LabelId::from_u32(label));
            } else if may_match {
                unreadable.extend(action_names(text).map(|name| (name, text)));
            }
        }
        Ok(Self { model, values, by_value, unreadable })
    }

    /// Fails if a label that is no constant could be this multi-action.
    fn vet(&self, value: Id<Value>, span: Span) -> Result<(), Fault> {
        let mut rivals =
            self.values.parts(value).into_iter().filter_map(|action| match &self.values[action] {
                Value::Term(name, _) => {
                    self.unreadable.get(&**name).filter(|_| self.values.has_other_spellings(action))
                }
                _ => None,
            });
        rivals.next().map_or(Ok(()), |label| Err(unreadable(label, span)))
    }

    fn with_value(&self, value: Id<Value>) -> Vec<LabelId> {
        self.by_value.get(&value).cloned().unwrap_or_default()
    }

    fn with_text(&mut self, escaped: &str) -> Vec<LabelId> {
        if let Some(value) = self.values.parse_label(escaped) {
            // Offers are arguments to an action, but a text with them is another text.
            let mut labels = self.with_value(value);
            labels.retain(|&label| !self.model.labels.text(label).contains('!'));
            return labels;
        }
        // LTSmin keeps the backslashes in its labels, and CADP has none.
        let labels = &self.model.labels;
        labels.find(&unescape(escaped)).or_else(|| labels.find(escaped)).into_iter().collect()
    }
}

fn matching(pattern: &str, span: Span, model: &Model) -> Result<Vec<LabelId>, Fault> {
    let whole = Hir::concat(vec![
        Hir::look(Look::Start),
        parse_pattern(pattern, span)?,
        Hir::look(Look::End),
    ]);
    let regex = Regex::builder().build_from_hir(&whole);
    let regex = regex.map_err(|_| Fault::new(span, "this pattern is too large to compile"))?;
    Ok(model
        .labels()
        .zip(0..)
        .filter(|(text, _)| regex.is_match(text))
        .map(|(_, label)| LabelId::from_u32(label))
        .collect())
}

/// The warning for an action, or without one a multi-action, that matches nothing.
pub(in crate::check) fn unmatched(
    action: Option<&Action>,
    span: Span,
    source: &Source,
    checker: &Checker,
) -> Fault {
    let (written, model) = (span.of(&source.text), checker.model);
    let fault = Fault::new(span, format!("{} matches no label of {}", quote(written), model.name));
    let wanted = match action {
        Some(Action::Tau) => &checker.tau,
        Some(Action::Text(text) | Action::Exact(text) | Action::Pattern(text)) => &**text,
        _ => written,
    };
    let fault = match source.text[..span.start()].chars().next_back() {
        Some(operator @ ('F' | 'G' | 'X')) if written.starts_with(char::is_alphabetic) => {
            fault.with_help(format!("in LTL, an atom that starts with `{operator}` needs quotes"))
        }
        _ => fault,
    };
    let near = nearest(wanted, model.labels());
    let internal = ["i", "tau"].into_iter().find(|label| model.labels.find(label).is_some());
    match (action, internal) {
        (Some(Action::Tau), Some(label)) => {
            fault.with_help(Remedy::NameInternalAction(label.to_owned()))
        }
        _ if near.is_empty() => fault.with_help("the model has no transitions"),
        (Some(Action::Pattern(_)), _) => fault
            .with_help(format!("did you mean {}?", one_of(near.into_iter().map(quote))))
            .with_help("a pattern must match the whole label, and a literal `(` is written `\\(`"),
        _ => fault.with_help(format!("did you mean {}?", one_of(near.into_iter().map(as_action)))),
    }
}

/// A label as it would be written in a formula.
fn as_action(label: &str) -> String {
    if label == "tau" || Values::default().parse_label(label).is_some() {
        return quote(label);
    }
    quote(&format!("\"{}\"", escape(label)))
}
