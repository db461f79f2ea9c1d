//! Whether a label or a test of the state can be written in mCRL2's notation, so that it reads back
//! the same. The parser itself decides that, in time linear in the text.

use crate::base::text::Binders;
use crate::data::Literals;
use crate::logic::automaton::{Action, Alphabet, Proposition, translate};
use crate::logic::formula::parse_formula;

/// The alphabet of a formula, if its text is one and has no data to evaluate.
fn read_back(text: &str) -> Option<Alphabet> {
    let (tree, root) = parse_formula(text, Binders::default()).ok()?;
    Some(translate(&tree, root, text).ok()??.alphabet)
}

/// Whether a label, written without quotes, is a multi-action with just its own value. That is not
/// so for `put(min(1, 2))`, which is computed, nor for `put(_)`, which has a wildcard.
pub(crate) fn is_plain_action(label: &str) -> bool {
    let Some(mut alphabet) = read_back(&format!("<{label}>true")) else { return false };
    let Some(value) = alphabet.values.parse_label(label) else { return false };
    !alphabet.values.has_underscore(value)
        && alphabet.actions.iter().any(|(_, action)| *action == Action::Multi(value))
}

/// The text of a proposition, if that would be read as something else, or not at all.
pub(crate) fn unwritable_test(proposition: &Proposition, values: &Literals) -> Option<String> {
    let text = test_text(proposition, values);
    let reads_back = read_back(&text).is_some_and(|alphabet| {
        let mut read = alphabet.propositions.iter();
        read.any(|(_, own)| test_text(own, &alphabet.values) == text)
    });
    if reads_back { None } else { Some(text) }
}

fn test_text(proposition: &Proposition, values: &Literals) -> String {
    match proposition {
        Proposition::Name(name) => name.to_string(),
        Proposition::Table(_, condition) => format!("val({condition})"),
        &Proposition::Comparison(comparison, left, right) => {
            let left = values.side_text(left);
            let right = values.side_text(right);
            format!("val({left} {} {right})", comparison.sign())
        }
    }
}
