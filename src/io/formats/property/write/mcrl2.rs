//! How quoted labels are written in mCRL2's notation.

use crate::base::text::Binders;
use crate::base::text::{escape, unescape};
use crate::data::Literals;
use crate::logic::automaton::{Action, ActionTexts, Alphabet};
use crate::logic::formula::parse_formula;

/// Quotes are munu's addition, so a label that is an action of mCRL2's goes without them. One
/// that has the value `_` needs them, since that is otherwise a wildcard.
pub(super) fn action_texts(alphabet: &Alphabet) -> ActionTexts {
    let mut texts = ActionTexts::default();
    for (id, action) in alphabet.actions.iter() {
        if let &Action::Multi(value) = action
            && alphabet.values.has_underscore(value)
        {
            texts.insert(id, format!("\"{}\"", alphabet.values.text(value, usize::MAX)));
        }
        let (Action::Text(label) | Action::Exact(label)) = action else { continue };
        let mut values = Literals::default();
        let needs_no_quotes = !alphabet.quoted_actions.contains(&id)
            && values.parse_label(label).is_some_and(|own| !values.has_underscore(own))
            && parse_formula(&format!("<{label}>true"), Binders::default()).is_ok();
        let text = if needs_no_quotes {
            label.to_string()
        } else {
            format!("\"{}\"", escape(&unescape(label)))
        };
        texts.insert(id, text);
    }
    texts
}

/// Patterns for the exact labels that could be spelled in other ways too. Only a pattern tells
/// `a(1,2)` from `a(1, 2)`, as CADP's strings do.
pub(super) fn exact_patterns(alphabet: &Alphabet) -> ActionTexts {
    let mut texts = ActionTexts::default();
    for (id, action) in alphabet.actions.iter() {
        if let Action::Exact(label) = action
            && label.contains([',', '|'])
            && is_multi_action(label)
        {
            let pattern = regex_syntax::escape(label).replace('\'', "\\'");
            texts.insert(id, format!("'{pattern}'"));
        }
    }
    texts
}

fn is_multi_action(label: &str) -> bool {
    Literals::default().parse_label(label).is_some()
}
