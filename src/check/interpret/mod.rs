//! Interprets a property's alphabet in a model. Each action becomes a set of labels, and each
//! proposition a set of states, so that a solver tests one bit for a transition or a state.
//!
//! What the model lacks is a warning if the property still has a meaning, and otherwise an error.

mod actions;
mod conditions;
mod label_lookup;
mod label_set;
mod propositions;
mod unmatched;

pub(super) use actions::labels_of_compound;
pub(super) use conditions::is_about_state;
pub(super) use label_set::LabelSet;

use super::Checker;
use super::warnings::Warnings;
use crate::base::collections::{BitSet, Id, IdVec};
use crate::base::text::Source;
use crate::logic::automaton::{Action, Alphabet, Proposition};
use crate::model::{Model, StateId};

/// The labels that each action matches.
pub(super) type ActionLabels = IdVec<Id<Action>, LabelSet>;
/// The states at which each proposition holds.
pub(super) type PropositionStates = IdVec<Id<Proposition>, BitSet<StateId>>;

pub(super) struct Interpreter<'a> {
    alphabet: &'a Alphabet,
    /// The text that the alphabet comes from.
    source: &'a Source,
    model: &'a Model,
    /// The label of the internal action.
    tau: &'a str,
    warnings: &'a mut Warnings,
}

impl<'a> Interpreter<'a> {
    pub fn new(
        alphabet: &'a Alphabet,
        source: &'a Source,
        checker: &'a Checker,
        warnings: &'a mut Warnings,
    ) -> Self {
        Interpreter { alphabet, source, model: checker.model, tau: &checker.tau, warnings }
    }
}
