//! A structure that settles a question.

use std::fmt;

use crate::base::collections::ids;
use crate::model::{Model, StateId};
use crate::reason::classify::Word;

const MAX_STATES_SHOWN: usize = 40;
/// The transitions are aligned in a column, but no further to the right than this.
const MAX_HEAD_WIDTH: usize = 40;

/// A small structure on which a property holds, or which tells two apart. munu's model checker has
/// confirmed it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Witness {
    /// Its propositions are state parameters.
    pub model: Model,
    /// Over words: the same as a word.
    pub word: Option<Word>,
    /// Whether the first property holds on it. Where two are compared, the second has the other verdict.
    pub holds_in_first: bool,
}

/// A word is written as a word. A model has a line for each of its first states, the initial one first:
/// its number, the propositions that hold there, and its transitions.
impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(word) = &self.word {
            return write!(f, "{word}");
        }
        let state_count = self.model.outgoing.row_count();
        let shown = state_count.min(MAX_STATES_SHOWN);
        let heads: Vec<String> = ids(shown).map(|state| head(&self.model, state)).collect();
        let widest = heads.iter().map(|head| head.chars().count()).max().unwrap_or(0);
        let width = widest.min(MAX_HEAD_WIDTH);

        let mut lines = Vec::new();
        for (state, head) in ids(shown).zip(&heads) {
            lines.push(format!("  {head:width$} {}", transitions(&self.model, state)));
        }
        if state_count > shown {
            lines.push(format!("  ... and {} more", state_count - shown));
        }
        f.write_str(&lines.join("\n"))
    }
}

/// The number of a state, counted from 1, and the propositions that hold there if the model has any.
fn head(model: &Model, state: StateId) -> String {
    let number = state.index() + 1;
    if model.parameters.is_empty() {
        return number.to_string();
    }
    let holding = model.parameters.iter().filter(|parameter| parameter.values[state.index()] == 1);
    let mut names: Vec<&str> = holding.map(|parameter| &*parameter.name).collect();
    names.sort_unstable();
    format!("{number} {{{}}}", names.join(", "))
}

fn transitions(model: &Model, state: StateId) -> String {
    let mut arrows = Vec::new();
    for edge in &model.outgoing[state] {
        arrows.push(format!("--{}--> {}", model.labels.text(edge.label), edge.state.index() + 1));
    }
    if arrows.is_empty() { "is a dead end".to_owned() } else { arrows.join("   ") }
}
