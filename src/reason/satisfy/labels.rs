//! The labels that a model may have, in the classes that an automaton's actions tell apart.
//!
//! The set of labels is open: beside those that are named there is always another. Which labels an
//! action matches is left to the model checker, so that it and the decision procedure agree.

use rustc_hash::FxHashSet;

use super::patterns::example_labels;
use super::setting::Conjunct;
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, BitSet, Id, IdRange, IdVec, Interner, ids};
use crate::base::text::{Error, Fault, Source, Span, quote, unescape};
use crate::check::Checker;
use crate::logic::automaton::{Action, Alphabet, Automaton};
use crate::logic::formula::Connective;
use crate::model::{LabelId, Labels, Model};

/// A label that an action names.
#[derive(PartialEq, Eq, Hash)]
struct NamedLabel {
    text: String,
    /// Whether the action matches this very text only, and no other spelling of it.
    is_exact: bool,
}

impl NamedLabel {
    fn of(action: &Action, alphabet: &Alphabet) -> Option<NamedLabel> {
        let (text, is_exact) = match action {
            Action::Tau => ("tau".to_owned(), true),
            Action::Multi(value) => (alphabet.values.text(*value, usize::MAX), false),
            Action::Text(text) => (unescape(text), false),
            Action::Exact(text) => (unescape(text), true),
            _ => return None,
        };
        Some(NamedLabel { text, is_exact })
    }

    /// Arguments can be spaced, and the parts of a multi-action ordered, in ways that a pattern tells apart.
    fn has_many_spellings(&self) -> bool {
        !self.is_exact && self.text.contains(['(', '|'])
    }
}

/// A pattern, and where it is written.
struct Pattern<'a> {
    text: &'a str,
    span: Span,
    source: &'a Source,
}

impl Pattern<'_> {
    fn refusal(&self, cause: impl std::fmt::Display) -> Error {
        let message = format!("munu cannot tell which labels this pattern matches: {cause}");
        self.source.error(Fault::new(self.span, message).with_help("name the actions"))
    }
}

/// Labels among which each class has a member: those that are named, one that is not, and one for each
/// combination of patterns that can match.
pub(super) fn candidate_labels(conjuncts: &[Conjunct]) -> Result<Vec<String>, Error> {
    let mut named = Interner::default();
    let mut patterns = Vec::new();
    for (Automaton { alphabet, .. }, source) in conjuncts {
        if let Some(label) = alphabet.internal_label {
            named.add(NamedLabel { text: label.to_owned(), is_exact: true });
        }
        for (id, action) in alphabet.actions.iter() {
            if let Action::Pattern(text) = action {
                let span = alphabet.action_spans.get(&id).copied().unwrap_or_default();
                patterns.push(Pattern { text, span, source });
            } else if let Some(label) = NamedLabel::of(action, alphabet) {
                named.add(label);
            }
        }
    }
    let mut texts: Vec<String> = named.iter().map(|(_, label)| label.text.clone()).collect();
    let unnamed = Labels::unlike(|label| texts.iter().any(|text| text.contains(label)));
    texts.push(unnamed);

    let Some(first_pattern) = patterns.first() else { return Ok(texts) };
    if let Some((_, label)) = named.iter().find(|(_, label)| label.has_many_spellings()) {
        let cause = format!("a model can spell {} in many ways", quote(&label.text));
        return Err(first_pattern.refusal(cause));
    }
    let mut expressions: Vec<_> = patterns.iter().map(|pattern| pattern.text.to_owned()).collect();
    expressions.extend(texts.iter().map(|text| regex_syntax::escape(text)));
    texts.extend(example_labels(&expressions).map_err(|cause| first_pattern.refusal(cause))?);
    Ok(texts)
}

/// Each class is represented by one label, and has that label's id.
pub(crate) struct LabelClasses {
    representatives: Vec<String>,
    /// The actions of the modalities, sorted.
    actions: Vec<Id<Action>>,
    /// For each of those actions, the classes that it matches.
    matched: IdVec<Id<Action>, BitSet<LabelId>>,
}

impl LabelClasses {
    /// Makes a class of each of the distinct `labels`.
    pub(super) fn one_for_each(
        automaton: &Automaton,
        labels: Vec<String>,
        source: &Source,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let mut actions: Vec<_> = automaton.actions().collect();
        actions.sort_unstable();
        actions.dedup();
        meter.budget().check_positions(0, actions.len() * labels.len() / 8)?;

        let model = model_with_labels(&labels);
        let matched =
            Checker::new(&model).label_sets(&automaton.alphabet, &actions, source, meter)?;
        Ok(LabelClasses { representatives: labels, actions, matched: matched.into() })
    }

    /// Puts the `labels` that no action tells apart into one class, which the first of them represents.
    pub(super) fn merging(
        automaton: &Automaton,
        mut labels: Vec<String>,
        source: &Source,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let mut seen = FxHashSet::default();
        labels.retain(|label| seen.insert(label.clone()));
        let unmerged = LabelClasses::one_for_each(automaton, labels, source, meter)?;

        let mut signatures = FxHashSet::default();
        let mut representatives = Vec::new();
        for (class, label) in unmerged.classes().zip(&unmerged.representatives) {
            if signatures.insert(unmerged.signature(class)) {
                representatives.push(label.clone());
            }
        }
        LabelClasses::one_for_each(automaton, representatives, source, meter)
    }

    /// For each action, whether it matches the class.
    fn signature(&self, class: LabelId) -> BitSet {
        let mut signature = BitSet::default();
        for &action in &self.actions {
            signature.push(self.matched[action].contains(class));
        }
        signature
    }

    pub fn count(&self) -> usize {
        self.representatives.len()
    }

    pub fn classes(&self) -> IdRange<LabelId> {
        ids(self.count())
    }

    /// A label of each class.
    pub fn texts(&self) -> &[String] {
        &self.representatives
    }

    /// The classes that the action of a modality matches.
    pub fn matched_by(&self, action: Id<Action>) -> &BitSet<LabelId> {
        &self.matched[action]
    }

    /// An action that matches just these classes, which are sorted. It is added to `alphabet` if need be.
    pub fn action_for(&self, classes: &[LabelId], alphabet: &mut Alphabet) -> Id<Action> {
        let others: Vec<_> =
            self.classes().filter(|class| classes.binary_search(class).is_err()).collect();
        if others.is_empty() {
            return alphabet.actions.add(Action::Constant(true));
        }
        let is_exact =
            |action: &Id<Action>| self.matched[*action].iter().eq(classes.iter().copied());
        if let Some(known) = self.actions.iter().copied().find(is_exact) {
            return known;
        }
        if others.len() < classes.len() {
            let complement = self.union_of(&others, alphabet);
            return alphabet.actions.add(Action::Not(complement));
        }
        self.union_of(classes, alphabet)
    }

    fn union_of(&self, classes: &[LabelId], alphabet: &mut Alphabet) -> Id<Action> {
        let members = classes.iter().map(|&class| self.describe(class, alphabet)).collect();
        connect(Connective::Or, members, alphabet)
    }

    /// A conjunction of actions and negated actions that matches just one class. It is chosen greedily:
    /// the actions that match the class come first, the narrowest first, and each must exclude some
    /// class that is still left.
    fn describe(&self, class: LabelId, alphabet: &mut Alphabet) -> Id<Action> {
        let mut actions = self.actions.clone();
        actions.sort_by_cached_key(|&action| {
            (!self.matched[action].contains(class), self.matched[action].len())
        });
        let mut remaining: Vec<_> = self.classes().collect();
        let mut conjuncts = Vec::new();
        for action in actions {
            let is_match = self.matched[action].contains(class);
            let count_before = remaining.len();
            remaining.retain(|&other| self.matched[action].contains(other) == is_match);
            if remaining.len() < count_before {
                let conjunct =
                    if is_match { action } else { alphabet.actions.add(Action::Not(action)) };
                conjuncts.push(conjunct);
            }
        }
        connect(Connective::And, conjuncts, alphabet)
    }
}

/// A model with one state and no transitions, which serves only to have actions matched with labels.
fn model_with_labels(texts: &[String]) -> Model {
    let mut labels = Labels::default();
    for text in texts {
        labels.add(text);
    }
    let mut outgoing = Adjacency::default();
    outgoing.push_row([]);
    Model::from_parts(String::new(), outgoing, labels, Vec::new())
}

/// The conjunction or the disjunction of any number of actions.
fn connect(
    connective: Connective,
    operands: Vec<Id<Action>>,
    alphabet: &mut Alphabet,
) -> Id<Action> {
    let combined = operands
        .into_iter()
        .reduce(|left, right| alphabet.actions.add(Action::Binary(connective, left, right)));
    combined
        .unwrap_or_else(|| alphabet.actions.add(Action::Constant(connective == Connective::And)))
}
