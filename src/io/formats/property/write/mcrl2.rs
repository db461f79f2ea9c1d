//! How labels are written in mCRL2's notation.

use crate::base::collections::Id;
use crate::base::text::{escape, unescape};
use crate::data::Literals;
use crate::logic::automaton::{Action, ActionTexts, Alphabet, is_plain_action};
use crate::logic::property::Spellings;

/// Quotes and patterns are munu's additions, so a label goes without them where it keeps its meaning.
/// `model_labels` is empty unless the property was made for one model.
pub(super) fn action_texts(alphabet: &Alphabet, model_labels: &Spellings) -> ActionTexts {
    let mut texts = ActionTexts::default();
    for (id, action) in alphabet.actions.iter() {
        let is_marked = alphabet.quoted_actions.contains(&id);
        let text = match action {
            &Action::Multi(value) => plain_or_quoted(&alphabet.values.text(value, usize::MAX)),
            Action::Exact(text) if is_marked => pattern(&unescape(text)),
            Action::Text(text) if is_marked || keeps_quotes(id, text, alphabet, model_labels) => {
                quoted(&unescape(text))
            }
            Action::Text(text) | Action::Exact(text) => plain_or_quoted(&unescape(text)),
            Action::Pattern(text) => in_single_quotes(text),
            _ => continue,
        };
        texts.insert(id, text);
    }
    texts
}

/// Whether the user has quoted a label with arguments, for models that are not known. Without the
/// quotes it would match CADP's offers too, and its names could be constants of a specification.
fn keeps_quotes(id: Id<Action>, text: &str, alphabet: &Alphabet, model_labels: &Spellings) -> bool {
    model_labels.is_empty() && alphabet.action_spans.contains_key(&id) && text.contains('(')
}

/// Patterns for the exact labels that could be spelled in other ways too. Only a pattern tells
/// `a(1,2)` from `a(1, 2)`, as CADP's strings do.
pub(super) fn exact_patterns(alphabet: &Alphabet) -> ActionTexts {
    let mut texts = ActionTexts::default();
    for (id, action) in alphabet.actions.iter() {
        let Action::Exact(text) = action else { continue };
        let label = unescape(text);
        if label.contains([',', '|']) && Literals::default().parse_label(&label).is_some() {
            texts.insert(id, pattern(&label));
        }
    }
    texts
}

fn plain_or_quoted(label: &str) -> String {
    if escape(label) == label && is_plain_action(label) { label.to_owned() } else { quoted(label) }
}

fn quoted(label: &str) -> String {
    format!("\"{}\"", escape(label))
}

/// The pattern that matches just this label. Patterns have the same escapes as texts, and more.
fn pattern(label: &str) -> String {
    let mut pattern = String::new();
    for c in label.chars() {
        if regex_syntax::is_meta_character(c) {
            pattern.extend(['\\', c]);
        } else {
            pattern += &escape(c.encode_utf8(&mut [0; 4]));
        }
    }
    in_single_quotes(&pattern)
}

/// A pattern can have a bare `'`, for instance if it was written in typographic quotes.
fn in_single_quotes(pattern: &str) -> String {
    let mut text = String::from("'");
    let mut is_escaped = false;
    for c in pattern.chars() {
        if c == '\'' && !is_escaped {
            text.push('\\');
        }
        text.push(c);
        is_escaped = !is_escaped && c == '\\';
    }
    text + "'"
}
