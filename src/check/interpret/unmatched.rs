//! The warning for an action that matches no label, with a guess at what was meant.

use std::collections::BTreeSet;

use super::Interpreter;
use crate::base::text::{Fault, Remedy, Source, Span, escape, is_in_word, nearest, one_of, quote};
use crate::logic::automaton::{Action, is_plain_action};
use crate::model::Model;

/// The names that CADP and mCRL2 give to the internal action.
const INTERNAL_LABELS: [&str; 2] = ["i", "tau"];

/// What was looked for among the labels.
#[derive(Clone, Copy)]
enum Wanted<'a> {
    Internal(&'a str),
    Label(&'a str),
    Pattern(&'a str),
}

impl Interpreter<'_> {
    pub(super) fn warn_of_unmatched(&mut self, action: &Action, span: Span) {
        let wanted = match action {
            Action::Tau => Wanted::Internal(self.tau),
            Action::Text(text) | Action::Exact(text) => Wanted::Label(text),
            Action::Pattern(pattern) => Wanted::Pattern(pattern),
            _ => return self.warn_of_unmatched_multi_action(span),
        };
        let fault = || unmatched(wanted, span, self.source, self.model);
        match wanted {
            Wanted::Label(text) if is_undeclared(text, self.model) => {
                self.warnings.add_always(fault())
            }
            _ => self.warnings.add(fault),
        }
    }

    pub fn warn_of_unmatched_multi_action(&mut self, span: Span) {
        let wanted = Wanted::Label(span.of(&self.source.text));
        self.warnings.add(|| unmatched(wanted, span, self.source, self.model));
    }
}

/// Whether no state of a specification can have this label, however far it is explored.
fn is_undeclared(label: &str, model: &Model) -> bool {
    let name = leading_word(label);
    let is_built_in = name == "tau" || name.starts_with("Terminate");
    model.specification.is_some()
        && !is_built_in
        && !model.declared_actions.iter().any(|declared| **declared == *name)
}

/// The word that a text starts with, which may be empty.
fn leading_word(text: &str) -> &str {
    text.split(|c| !is_in_word(c)).next().unwrap_or_default()
}

/// The gate of a label or of an action pattern.
fn gate_of(text: &str) -> &str {
    leading_word(text.trim_start())
}

fn unmatched(wanted: Wanted, span: Span, source: &Source, model: &Model) -> Fault {
    let written = span.of(&source.text);
    let message = format!("{} matches no label of {}", quote(written), model.name);
    let mut fault = Fault::new(span, message);

    // `Fail` is read as `F ail`.
    let character_before = source.text[..span.start()].chars().next_back();
    if let Some(operator @ ('F' | 'G' | 'X')) = character_before
        && written.starts_with(char::is_alphabetic)
    {
        let help = format!("in LTL, an atom that starts with `{operator}` needs quotes");
        fault = fault.with_help(help);
    }
    if let Some(inside) = written.strip_prefix('{') {
        return with_labels_of_gate(fault, inside, model);
    }
    with_suggestion(fault, wanted, model)
}

/// For an action pattern of MCL, some labels of its gate, or of the gates that are spelled most like that.
fn with_labels_of_gate(fault: Fault, pattern: &str, model: &Model) -> Fault {
    const MAX_EXAMPLES: usize = 3;

    let gates: BTreeSet<&str> = model.labels().map(gate_of).collect();
    let Some(&gate) = nearest(gate_of(pattern), gates.into_iter()).first() else {
        return fault.with_help("the model has no transitions");
    };
    let is_of_gate = |label: &&str| gate_of(label) == gate;
    let examples: Vec<_> = model.labels().filter(is_of_gate).take(MAX_EXAMPLES).collect();
    let has_arguments = examples.iter().any(|label| label.contains('(') && !label.contains('!'));
    let advice = if has_arguments {
        "only `!` starts an offer, so match such a label with a string or a regular expression"
    } else {
        "a pattern must fit the gate, the number of offers and their types"
    };
    let examples = one_of(examples.into_iter().map(quote));
    fault.with_help(format!("the model has labels such as {examples}")).with_help(advice)
}

fn with_suggestion(fault: Fault, wanted: Wanted, model: &Model) -> Fault {
    let internal = INTERNAL_LABELS.into_iter().find(|label| model.labels.find(label).is_some());
    if let (Wanted::Internal(_), Some(label)) = (wanted, internal) {
        return fault.with_help(Remedy::NameInternalAction(label.to_owned()));
    }
    let (Wanted::Internal(text) | Wanted::Label(text) | Wanted::Pattern(text)) = wanted;
    let near = nearest(text, model.labels());
    if near.is_empty() {
        return fault.with_help("the model has no transitions");
    }
    if let Wanted::Pattern(_) = wanted {
        return fault
            .with_help(format!("did you mean {}?", one_of(near.into_iter().map(quote))))
            .with_help("a pattern must match the whole label, and a literal `(` is written `\\(`");
    }
    fault.with_help(format!("did you mean {}?", one_of(near.into_iter().map(as_action))))
}

/// A label as it would be written in a formula.
fn as_action(label: &str) -> String {
    if label == "tau" || is_plain_action(label) {
        return quote(label);
    }
    quote(&format!("\"{}\"", escape(label)))
}
