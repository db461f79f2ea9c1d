//! A property as a formula of CADP's MCL, version 3.
//!
//! Alternation is written with the `looping` operator where that can express it, and large shared parts
//! become `macros`. Both put *atoms* into the automaton: propositions whose names are their text in MCL.

mod labels;
mod looping;
mod macros;

pub(super) use labels::label_with_several_spellings;

use super::layout_for;
use crate::base::budget::Meter;
use crate::base::text::{Error, Source};
use crate::logic::automaton::{ActionTexts, Automaton, Notation, Printer, fixpoint_names, unfold};
use crate::logic::property::Spellings;
use crate::logic::rewrite::{Unshared, unshare};

/// What a text in MCL has come to.
pub(super) struct Written {
    pub text: String,
    /// Its length in nodes, with each macro counted once.
    pub size: u64,
    /// Whether it has alternation that is not inside a looping operator.
    pub alternates: bool,
}

/// `spellings` are the labels of a model, if the property was made for one.
pub(super) fn write(
    automaton: &Automaton,
    spellings: &Spellings,
    source: &Source,
    meter: &mut Meter,
) -> Result<Written, Error> {
    let reachable = unfold(&automaton.alphabet, automaton.initial, meter, |id, keys| {
        automaton.nodes[id].map(|operand| keys.node(operand))
    })?;
    let automaton = &reachable;
    let locate = |fault| source.error(fault);
    labels::refuse_propositions(automaton).map_err(locate)?;
    let actions = labels::action_texts(automaton, spellings).map_err(locate)?;
    let with_loops = looping::with_looping_operators(automaton, &actions, meter)?;
    let automaton = with_loops.as_ref().unwrap_or(automaton);

    let whole = unshare(automaton, meter)?;
    let (text, size) = match macros::with_macros(automaton, whole.size, &actions, meter)? {
        Some(shorter) => shorter,
        None => (formula_text(&whole, &actions) + "\n", whole.size),
    };
    Ok(Written { text, size, alternates: automaton.nesting(meter)?.alternates() })
}

fn formula_text(Unshared { formula, size }: &Unshared, actions: &ActionTexts) -> String {
    let names = fixpoint_names(formula, Notation::Mcl);
    let mut printer = Printer::new(formula, Notation::Mcl, names);
    printer.action_texts = actions.clone();
    let mut text = String::new();
    printer.formula(layout_for(*size), &mut text);
    text
}
