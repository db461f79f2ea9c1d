//! A structure that settles a question.

use std::fmt;

use crate::model::Model;
use crate::reason::classify::Word;

const MAX_STATES_SHOWN: usize = 40;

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

/// A word as such. A model has a line for each of its first states, the initial one first: its number,
/// the propositions that hold there, and its transitions.
impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(word) = &self.word {
            return write!(f, "{word}");
        }
        let Model { outgoing, parameters, labels, .. } = &self.model;
        let shown = outgoing.row_count().min(MAX_STATES_SHOWN);
        let heads = Vec::from_iter((0..shown).map(|state| {
            let mut truths = Vec::from_iter(
                parameters.iter().filter(|own| own.values[state] == 1).map(|own| &*own.name),
            );
            truths.sort_unstable();
            if parameters.is_empty() {
                format!("{}", state + 1)
            } else {
                format!("{} {{{}}}", state + 1, truths.join(", "))
            }
        }));
        let width = heads.iter().map(|head| head.chars().count()).max().unwrap_or(0).min(40);
        for (state, (head, row)) in heads.iter().zip(outgoing.rows()).enumerate() {
            let steps = Vec::from_iter(row.iter().map(|edge| {
                format!("--{}--> {}", labels.text(edge.label), edge.state.index() + 1)
            }));
            let steps =
                if steps.is_empty() { "is a dead end".to_owned() } else { steps.join("   ") };
            write!(f, "{}  {head:width$} {steps}", if state == 0 { "" } else { "\n" })?;
        }
        match outgoing.row_count() - shown {
            0 => Ok(()),
            rest => write!(f, "\n  ... and {rest} more"),
        }
    }
}
