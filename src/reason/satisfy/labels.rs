//! The labels that a model may have, in the classes that an automaton's actions tell apart.
//!
//! The set of labels is open: beside those that are named there is always another. The model checker
//! says what each action matches, so both mean the same by it.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::patterns::examples;
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, BitSet, Id, Interner};
use crate::base::text::{Error, Fault, Source, quote, unescape};
use crate::check::Checker;
use crate::logic::automaton::{Action, Alphabet, Automaton};
use crate::logic::formula::Connective;
use crate::model::{LabelId, Labels, Model};

pub(super) struct LabelClasses {
    /// A label of each class.
    pub texts: Vec<String>,
    /// The actions of modalities, and for each action, by its id, its classes if it is one of them.
    modal: Vec<Id<Action>>,
    sets: Vec<BitSet<LabelId>>,
}

/// Labels among which each class has a member.
pub(super) fn candidates(sides: &[(&Automaton, &Arc<Source>)]) -> Result<Vec<String>, Error> {
    let (mut named, mut patterns) = (Interner::default(), Vec::new());
    for (Automaton { alphabet, .. }, source) in sides {
        for (id, action) in alphabet.actions.iter() {
            match action {
                Action::Tau => _ = named.add(("tau".to_owned(), true)),
                Action::Multi(value) => {
                    _ = named.add((alphabet.values.text(*value, usize::MAX), false))
                }
                Action::Text(text) => _ = named.add((unescape(text), false)),
                Action::Exact(text) => _ = named.add((unescape(text), true)),
                Action::Pattern(pattern) => patterns.push((
                    &**pattern,
                    alphabet.action_spans.get(&id).copied().unwrap_or_default(),
                    source,
                )),
                _ => {}
            }
        }
    }
    let mut texts = Vec::from_iter(named.iter().map(|(_, (text, _))| text.clone()));
    texts.push(Labels::unlike(|label| texts.iter().any(|text| text.contains(label))));
    let Some(&(_, span, source)) = patterns.first() else { return Ok(texts) };
    let refusal = |cause: String| {
        source.error(
            Fault::new(
                span,
                format!("munu cannot tell which labels this pattern matches: {cause}"),
            )
            .with_help("name the actions"),
        )
    };
    if let Some((_, (text, _))) =
        named.iter().find(|(_, (text, is_exact))| !is_exact && text.contains(['(', '|']))
    {
        return Err(refusal(format!("a model can spell {} in many ways", quote(text))));
    }
    let all = patterns
        .iter()
        .map(|pattern| pattern.0.to_owned())
        .chain(texts.iter().map(|text| regex_syntax::escape(text)));
    texts.extend(examples(&Vec::from_iter(all)).map_err(|cause| refusal(cause.to_owned()))?);
    Ok(texts)
}

impl LabelClasses {
    /// Unless it `merges`, each text is a class.
    pub fn new(
        automaton: &Automaton,
        mut texts: Vec<String>,
        merges: bool,
        source: &Source,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let mut modal = Vec::from_iter(automaton.actions());
        modal.sort_unstable_by_key(|action| action.index());
        modal.dedup();
        meter.budget().check_positions(0, modal.len() * texts.len() / 8)?;
        let mut sets_of = |texts: &[String]| {
            let (mut labels, mut outgoing) = (Labels::default(), Adjacency::default());
            texts.iter().for_each(|text| _ = labels.add(text));
            outgoing.push_row([]);
            let model = Model::from_parts(String::new(), outgoing, labels, Vec::new());
            Checker::new(&model).label_sets(&automaton.alphabet, &modal, source, meter)
        };
        if merges {
            let mut distinct = FxHashSet::default();
            texts.retain(|text| distinct.insert(text.clone()));
            let (sets, mut signatures, mut label) = (sets_of(&texts)?, FxHashSet::default(), 0..);
            texts.retain(|_| {
                let (label, mut signature) = (label.next().unwrap_or(0), BitSet::<u32>::default());
                modal.iter().for_each(|action| {
                    signature.push(sets[action.index()].contains(Id::from_u32(label)))
                });
                signatures.insert(signature)
            });
        }
        Ok(LabelClasses { sets: sets_of(&texts)?, texts, modal })
    }

    pub fn of(&self, action: Id<Action>) -> &BitSet<LabelId> {
        &self.sets[action.index()]
    }

    /// An action with just these classes, which are rising.
    pub fn action(&self, classes: &[u32], alphabet: &mut Alphabet) -> Id<Action> {
        let others = Vec::from_iter(
            (0..self.texts.len() as u32).filter(|class| classes.binary_search(class).is_err()),
        );
        if others.is_empty() {
            return alphabet.actions.add(Action::Constant(true));
        } else if let Some(&known) = self
            .modal
            .iter()
            .find(|&&action| self.of(action).iter().map(Id::to_u32).eq(classes.iter().copied()))
        {
            return known;
        }
        let is_negated = others.len() < classes.len();
        let members = Vec::from_iter(
            if is_negated { &others } else { classes }
                .iter()
                .map(|&class| self.describe(class, alphabet)),
        );
        let any = chain(Connective::Or, members, alphabet);
        if is_negated { alphabet.actions.add(Action::Not(any)) } else { any }
    }

    /// Takes actions and their negations, the narrowest first, until no other class is left.
    fn describe(&self, class: u32, alphabet: &mut Alphabet) -> Id<Action> {
        let (mut rivals, mut order, mut parts) =
            (Vec::from_iter(0..self.texts.len() as u32), self.modal.clone(), Vec::new());
        order.sort_by_cached_key(|&action| {
            (!self.of(action).contains(Id::from_u32(class)), self.of(action).len())
        });
        for action in order {
            let (holds, before) = (self.of(action).contains(Id::from_u32(class)), rivals.len());
            rivals.retain(|&rival| self.of(action).contains(Id::from_u32(rival)) == holds);
            if rivals.len() < before {
                parts.push(if holds { action } else { alphabet.actions.add(Action::Not(action)) });
            }
        }
        chain(Connective::And, parts, alphabet)
    }
}

fn chain(connective: Connective, operands: Vec<Id<Action>>, alphabet: &mut Alphabet) -> Id<Action> {
    let all = operands
        .into_iter()
        .reduce(|all, operand| alphabet.actions.add(Action::Binary(connective, all, operand)));
    all.unwrap_or_else(|| alphabet.actions.add(Action::Constant(connective == Connective::And)))
}
