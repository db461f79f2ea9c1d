//! Quotes parts of a property for a sentence, with the values of their variables.

use super::Cause;
use crate::base::collections::Id;
use crate::base::text::{is_in_word, quote};
use crate::logic::automaton::NodeId;
use crate::logic::formula::{Part, Regular};

/// A longer value is not put in the place of its variable.
const MAX_VALUE_LENGTH: usize = 40;

pub(super) type Values = Vec<(String, String)>;

impl Cause<'_> {
    /// The text of a node, with its variables as they stand.
    pub(super) fn quoted(&self, node: NodeId) -> String {
        match self.parts.origin(node) {
            Some(origin) => quote(without_brackets(&self.parts.text(origin.span))),
            None => quote(&self.parts.describe(node)),
        }
    }

    /// The text of a part, with the values that `node` has in place of its variables. `None` if the user
    /// has not written it.
    pub(super) fn instance(&self, part: Part, node: NodeId) -> Option<String> {
        let span = self.parts.tree()?.span(part);
        let text = self.parts.text(span);
        (!span.is_empty()).then(|| substitute(without_brackets(&text), &self.parts.values(node)))
    }

    pub(super) fn regular(&self, id: Id<Regular>) -> Option<&Regular> {
        Some(&self.parts.tree()?.regulars[id])
    }

    pub(super) fn is_any_action(&self, id: Id<Regular>) -> bool {
        matches!(self.regular(id), Some(Regular::Constant(true)))
    }
}

/// "a", "a and b", "a, b and c".
pub(super) fn all_of(items: &[String]) -> String {
    match items {
        [rest @ .., last] if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// A sentence with those of the `values` whose names it has between backquotes.
pub(super) fn with_values(sentence: String, values: &Values) -> String {
    let quoted = sentence.split('`').skip(1).step_by(2);
    let words: Vec<_> = quoted.flat_map(|text| text.split(|c| !is_in_word(c))).collect();
    // A text that has been shortened may have lost a name.
    let is_shortened = sentence.contains("...");
    let mut equations = Vec::new();
    for (name, value) in values {
        let equation = format!("{name} = {value}");
        if (is_shortened || words.contains(&name.as_str())) && !equations.contains(&equation) {
            equations.push(equation);
        }
    }
    if equations.is_empty() {
        sentence
    } else {
        format!("{sentence}, with {}", equations.join(", "))
    }
}

/// The text without the brackets around all of it.
pub(super) fn without_brackets(mut text: &str) -> &str {
    while let Some(inner) = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        let mut depth = 0;
        for c in inner.chars() {
            match c {
                '(' => depth += 1,
                ')' if depth == 0 => return text,
                ')' => depth -= 1,
                _ => {}
            }
        }
        text = inner.trim();
    }
    text
}

/// Replaces each variable that is a whole argument by its value. Text in quotes stays, and so does a
/// variable that the text declares anew.
fn substitute(text: &str, values: &Values) -> String {
    if text.contains('"') {
        return text.to_owned();
    }
    let mut result = String::new();
    let mut rest = text;
    while let Some(start) = rest.find(is_in_word) {
        let length = rest[start..].find(|c| !is_in_word(c)).unwrap_or(rest.len() - start);
        let (name, after) = rest[start..].split_at(length);
        result.push_str(&rest[..start]);
        let is_argument = result.trim_end().ends_with(['(', ','])
            && after.trim_start().starts_with([')', ','])
            && !declares(text, name);
        let value =
            values.iter().rfind(|(own, value)| own == name && value.len() <= MAX_VALUE_LENGTH);
        match value {
            Some((_, value)) if is_argument => result.push_str(value),
            _ => result.push_str(name),
        }
        rest = after;
    }
    result + rest
}

/// Whether `name` stands in a list of names before a colon.
fn declares(text: &str, name: &str) -> bool {
    let mut before_colons = text.rsplit(':').skip(1);
    before_colons.any(|before| {
        let list = before.rsplit(|c: char| !is_in_word(c) && c != ',' && c != ' ').next();
        list.unwrap_or_default().split([',', ' ']).any(|own| own == name)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_free_arguments_get_their_values() {
        let values = vec![("d".to_owned(), "-1".to_owned()), ("i".to_owned(), "2".to_owned())];
        assert_eq!(substitute("d(d, dd, 3 - d)|b( i )", &values), "d(-1, dd, 3 - d)|b( 2 )");
        assert_eq!(
            substitute("exists i, j: Nat. a(i, j, d)", &values),
            "exists i, j: Nat. a(i, j, -1)"
        );
        assert_eq!(substitute("\"a(d)\"", &values), "\"a(d)\"");
    }

    #[test]
    fn only_brackets_around_the_whole_text_go() {
        assert_eq!(without_brackets("( (a(1)) )"), "a(1)");
        assert_eq!(without_brackets("(a) && (b)"), "(a) && (b)");
    }
}
