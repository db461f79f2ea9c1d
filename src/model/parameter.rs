//! State parameters: the variables to which an `.fsm` file gives a value in each state.

use super::StateId;
use super::model_builder::shown;
use crate::data::{LiteralId, Literals};

/// A state variable, with its value in each state.
#[derive(Clone, Debug)]
pub(crate) struct Parameter {
    pub name: String,
    pub sort: String,
    /// The values that it can have, as the file spells them.
    pub domain: Vec<String>,
    /// For each state, an index into the domain.
    pub values: Vec<u32>,
}

impl Parameter {
    pub fn boolean(name: &str, values: impl Iterator<Item = bool>) -> Parameter {
        Parameter {
            name: name.to_owned(),
            sort: "Bool".to_owned(),
            domain: vec!["false".to_owned(), "true".to_owned()],
            values: values.map(|holds| if holds { 1 } else { 0 }).collect(),
        }
    }

    /// Whether an `.fsm` file can have a parameter of this name. Square brackets hold an index, as in `fork[0]`.
    pub fn is_valid_name(name: &str) -> bool {
        let is_forbidden = |c: char| c.is_whitespace() || c.is_control() || "(<!\"".contains(c);
        let has_index = |rest: &str| {
            rest.split_once(']').is_some_and(|(index, _)| index.parse::<u64>().is_ok())
        };
        let mut parts = name.split('[');
        parts.next() != Some("") && parts.all(has_index) && !name.contains(is_forbidden)
    }

    /// Why an `.fsm` file would not give back its name, its sort and its values as they are, if it would not.
    pub fn why_not_writable(&self) -> Option<String> {
        let name = shown(&self.name);
        if !Parameter::is_valid_name(&self.name) {
            return Some(format!("a parameter cannot be called {name}"));
        }
        if let Some(flaw) = flaw_in_text(&self.sort) {
            return Some(format!("the sort {} of {name} has {flaw}", shown(&self.sort)));
        }
        let (value, flaw) =
            self.domain.iter().find_map(|value| Some((value, flaw_in_text(value)?)))?;
        Some(format!("the value {} of {name} has {flaw}", shown(value)))
    }

    /// The text of the value in `state`.
    pub fn text_in(&self, state: StateId) -> &str {
        &self.domain[self.index_in(state)]
    }

    /// The index in the domain of its value in `state`.
    #[inline]
    pub fn index_in(&self, state: StateId) -> usize {
        self.values[state.index()] as usize
    }

    /// The truth value that `text` spells, if any: `true` or `false` in upper or lower case, and for
    /// a parameter of sort `Bool` also `T`, `F`, `1` or `0`.
    pub fn truth(&self, text: &str) -> Option<bool> {
        let has_boolean_sort = is_one_of(&self.sort, ["bool", "boolean"]);
        if text.eq_ignore_ascii_case("true") || (has_boolean_sort && is_one_of(text, ["t", "1"])) {
            return Some(true);
        }
        if text.eq_ignore_ascii_case("false") || (has_boolean_sort && is_one_of(text, ["f", "0"])) {
            return Some(false);
        }
        None
    }

    /// The domain as data values, in the same order.
    pub fn parsed_domain(&self, values: &mut Literals) -> Vec<LiteralId> {
        self.domain.iter().map(|text| self.parse_value(text, values)).collect()
    }

    fn parse_value(&self, text: &str, values: &mut Literals) -> LiteralId {
        if let Some(truth) = self.truth(text) {
            return values.boolean(truth);
        }
        // A text that does not parse becomes an opaque term, which a formula spells in quotes.
        values.parse(text).unwrap_or_else(|| values.term(text, Vec::new()))
    }
}

/// Compares without regard to case.
fn is_one_of(text: &str, words: [&str; 2]) -> bool {
    words.iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// Why an `.fsm` file cannot hold `text` as a sort or a value, if it cannot.
fn flaw_in_text(text: &str) -> Option<&'static str> {
    if text.contains('"') {
        Some("a `\"` in it")
    } else if text.contains(char::is_control) {
        Some("a control character in it")
    } else if text.trim_ascii() != text {
        Some("a blank at one end")
    } else {
        None
    }
}
