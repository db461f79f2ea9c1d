//! Reads the texts of a model, its labels and its parameters' values, as values.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::base::collections::Id;
use crate::base::text::{Fault, Span, quote};
use crate::data::syntax::{Kind, Tokens};
use crate::data::{Expressions, Value, Values, parse_arguments, parse_expression};

impl Values {
    /// The value that `text` spells, if it is a constant.
    pub fn parse(&mut self, text: &str) -> Option<Id<Value>> {
        let (mut tokens, mut expressions) = (Tokens::new(text), Expressions::default());
        let root = parse_expression(&mut tokens, &mut expressions).ok()?;
        is_spent(&tokens, text).then(|| self.constant(root, &expressions, text))?
    }

    /// The multi-action that `label` spells, if it is one.
    pub fn parse_label(&mut self, label: &str) -> Option<Id<Value>> {
        let (mut tokens, mut expressions) = (Tokens::new(label), Expressions::default());
        let mut actions = Vec::new();
        while actions.is_empty() || tokens.eat("|") {
            let name = (tokens.kind() == Kind::Name).then(|| tokens.take().span.of(label))?;
            let arguments = parse_arguments(&mut tokens, &mut expressions).ok()?.into_iter();
            let arguments = arguments
                .map(|id| self.constant(id, &expressions, label))
                .collect::<Option<_>>()?;
            actions.push(self.term(name, arguments));
        }
        is_spent(&tokens, label).then(|| self.multi_action(actions))
    }

    /// The same, where CADP's offers count as arguments: `PUT !1 !TRUE` is `PUT(1, true)`.
    pub fn parse_label_or_offers(&mut self, label: &str) -> Option<Id<Value>> {
        let Some((gate, offers)) = label.split_once('!').filter(|(gate, _)| !gate.contains('('))
        else {
            return self.parse_label(label);
        };
        let mut is_quoted = false;
        let offers = offers.split(|c| {
            is_quoted ^= c == '"';
            c == '!' && !is_quoted
        });
        let offers = offers.map(str::trim).map(|offer| match offer {
            "TRUE" | "FALSE" => self.boolean(offer == "TRUE"),
            // A string, say. It belongs to no sort, and no formula can spell it.
            _ => self
                .parse(offer.strip_prefix('+').unwrap_or(offer))
                .unwrap_or_else(|| self.term(offer, Vec::new())),
        });
        let offers = offers.collect();
        let action = self.term(gate.trim(), offers);
        Some(self.multi_action(vec![action]))
    }

    /// Whether a label could spell `value` as no constant, such as a set by a comprehension.
    pub fn has_other_spellings(&self, value: Id<Value>) -> bool {
        self.holds(value, |part| matches!(part, Value::Set(_) | Value::Bag(_)))
    }

    /// For each value without a set, a bag or a fraction in it, what [`fingerprint`] gives for its text.
    pub fn fingerprints(&self) -> Vec<u64> {
        let mut prints: Vec<u64> = Vec::new();
        for (id, value) in self.iter() {
            let own = match value {
                Value::Boolean(holds) => word_print(if *holds { "true" } else { "false" }),
                Value::Integer(number) => word_print(number.to_string().trim_start_matches('-')),
                Value::Term(word, _) => word_print(word),
                _ => 0,
            };
            prints.push(
                self.parts(id).iter().fold(own, |sum, part| sum.wrapping_add(prints[part.index()])),
            );
        }
        prints
    }
}

/// The refusal to match an action with a label that may spell its arguments in another way.
pub(crate) fn unreadable(label: &str, span: Span) -> Fault {
    Fault::new(
        span,
        format!("the label {} has an argument that munu cannot read as a value", quote(label)),
    )
    .with_help("match such labels with a pattern, such as 'name\\(.*\\)'")
}

/// The names of the actions with arguments in a label, whether or not those can be read.
pub(crate) fn action_names(label: &str) -> impl Iterator<Item = &str> {
    label.split('|').filter_map(|action| Some(action.split_once('(')?.0.trim()))
}

/// A hash that all spellings of one value share, at a small part of the cost of parsing.
/// There is none for texts whose spellings can differ in their words.
pub(crate) fn fingerprint(text: &str) -> Option<u64> {
    let words = text
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '_' && c != '\'')
        .filter(|word| !word.is_empty());
    (text.is_ascii() && !text.contains(['{', '/']))
        .then(|| words.map(word_print).fold(0, u64::wrapping_add))
}

fn word_print(word: &str) -> u64 {
    FxBuildHasher.hash_one(match word {
        "TRUE" => "true",
        "FALSE" => "false",
        _ => word.trim_start_matches('0'),
    })
}

/// A `%` in a model's text starts no comment, so what follows it must not be skipped.
fn is_spent(tokens: &Tokens, text: &str) -> bool {
    tokens.kind() == Kind::End && !text.contains('%')
}
