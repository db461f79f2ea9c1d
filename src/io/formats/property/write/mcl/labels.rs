//! How actions are written in CADP's MCL, which knows a label only by its text.

use crate::base::collections::{BitSet, Id};
use crate::base::parsing::LINE_BREAKS;
use crate::base::text::{Fault, Span, quote, unescape};
use crate::logic::automaton::{
    Action, ActionTexts, Automaton, Node, Notation, Printer, parse_pattern,
};
use crate::logic::formula::mcl;
use crate::logic::property::Spellings;

pub(super) fn refuse_propositions(formula: &Automaton) -> Result<(), Fault> {
    for node in formula.nodes.items() {
        if let Node::Literal(proposition, _) = node {
            let span = formula.alphabet.proposition_spans.get(proposition).copied();
            return Err(Fault::new(span.unwrap_or_default(), "MCL has no propositions")
                .with_help("CADP sees only the labels of a model"));
        }
    }
    Ok(())
}

/// The first multi-action that has arguments or several parts, which a model may spell otherwise.
pub(in crate::io::formats::property::write) fn label_with_several_spellings(
    automaton: &Automaton,
) -> Option<String> {
    let mut printer = Printer::new(automaton, Notation::Mcrl2, Vec::new());
    let actions = automaton.alphabet.actions.iter();
    let multi_actions = actions.filter(|(_, action)| matches!(action, Action::Multi(_)));
    multi_actions.map(|(id, _)| printer.action(id)).find(|label| label.contains(['(', '|']))
}

/// The text of each action that names labels in `formula`, spelled as in `model_labels` if it is there.
pub(super) fn action_texts(
    formula: &Automaton,
    model_labels: &Spellings,
) -> Result<ActionTexts, Fault> {
    let alphabet = &formula.alphabet;
    let is_used = used_actions(formula);
    let mut mcrl2_printer = Printer::new(formula, Notation::Mcrl2, Vec::new());
    let mut texts = ActionTexts::default();
    for (id, action) in alphabet.actions.iter().rev() {
        if !is_used.contains(id) {
            continue;
        }
        let span = alphabet.action_spans.get(&id).copied().unwrap_or_default();
        let alternatives = match (action, model_labels.get(&id)) {
            (Action::Pattern(pattern), _) => basic_regexps(pattern, span)?,
            (_, Some(labels)) => labels.iter().map(|label| quoted(label)).collect(),
            (Action::Tau, None) => vec![quoted("i")],
            (Action::Multi(_), None) => vec![quoted(&mcrl2_printer.action(id))],
            (Action::Text(label) | Action::Exact(label), None) => vec![quoted(&unescape(label))],
            (Action::Constant(_) | Action::Not(_) | Action::Binary(..), None) => continue,
        };
        if let Some(text) = alternatives.iter().find(|text| text.contains(LINE_BREAKS)) {
            let cause = format!("MCL cannot spell {}, which has a line break", quote(text));
            return Err(Fault::new(span, cause));
        }
        texts.insert(id, disjunction(&alternatives));
    }
    Ok(texts)
}

/// The actions of the modalities, and their operands at any depth.
fn used_actions(formula: &Automaton) -> BitSet<Id<Action>> {
    let mut used = BitSet::empty(formula.alphabet.actions.len());
    for action in formula.actions() {
        used.insert(action);
    }
    // Operands come before their operators.
    for (id, action) in formula.alphabet.actions.iter().rev() {
        if used.contains(id) {
            for operand in action.operands() {
                used.insert(operand);
            }
        }
    }
    used
}

/// The action formula that matches just `label`.
fn quoted(label: &str) -> String {
    if label.contains('\\') {
        // A string has no escape for a backslash, so this needs a regular expression.
        format!("'{}'", mcl::literal(label))
    } else {
        format!("\"{}\"", label.replace('"', "\\\""))
    }
}

fn disjunction(alternatives: &[String]) -> String {
    match alternatives {
        [] => "false".to_owned(),
        [only] => only.clone(),
        _ => format!("({})", alternatives.join(" or ")),
    }
}

/// Regular expressions of MCL's, in quotes, that together match what `pattern` does.
fn basic_regexps(pattern: &str, span: Span) -> Result<Vec<String>, Fault> {
    let unsupported =
        |feature: &str| Fault::new(span, format!("MCL's regular expressions have no {feature}"));
    let parsed = parse_pattern(pattern, span)?;
    let non_ascii = if pattern.is_ascii() { mcl::NonAscii::Drop } else { mcl::NonAscii::Refuse };
    let regexps = mcl::to_basic_regexps(&parsed, non_ascii).map_err(unsupported)?;
    if regexps.iter().any(|regexp| regexp.contains(['\n', '\r'])) {
        return Err(unsupported("line breaks"));
    }
    Ok(regexps.iter().map(|regexp| format!("'{regexp}'")).collect())
}
