//! The atoms of a property of words that speak of the state, and the states at which those hold
//! that are conditions. Each condition is checked as a property of its own, in one pass.

use std::cell::LazyCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Interpreter;
use super::propositions::STATES_IN_A_POSITION;
use crate::base::budget::Meter;
use crate::base::collections::{BitSet, Id};
use crate::base::text::{Error, is_in_word};
use crate::check::problem::Problem;
use crate::check::{Checker, route};
use crate::logic::automaton::Proposition;
use crate::logic::formula::is_condition;
use crate::logic::property::Property;
use crate::model::{Model, StateId};

/// Whether an atom is read in the state. Any other is the label of the next step.
pub(in crate::check) fn is_about_state(atom: &str, model: &Model) -> bool {
    if model.parameter(atom).is_some() {
        return true;
    }
    if model.labels.find(atom).is_some() {
        return false;
    }
    if model.parameters.is_empty() {
        // mCRL2 reserves `val`, but another tool may have an action of that name.
        return is_condition(atom) && !model.labels().any(|label| label.starts_with("val("));
    }
    is_condition(atom) || is_quoted_comparison(atom, model)
}

/// Whether an atom has an operator and names a parameter, without `val`. As a label it would never hold,
/// and so let a safety property pass.
pub(super) fn is_quoted_comparison(atom: &str, model: &Model) -> bool {
    let is_negation = atom.trim_start().starts_with('!');
    let has_operator = ["=", "<", ">", "&&", "||"].iter().any(|sign| atom.contains(sign));
    let mut words = atom.split(|c| !is_in_word(c));
    let mut slots = atom.split(|c| !is_in_word(c) && !"[].".contains(c));
    let is_parameter = |name: &str| model.parameter(name).is_some();
    (is_negation || has_operator) && (words.any(is_parameter) || slots.any(is_parameter))
}

impl Interpreter<'_> {
    /// The states of each proposition that is a condition.
    pub(super) fn conditions(
        &mut self,
        meter: &Meter,
    ) -> Result<FxHashMap<Id<Proposition>, BitSet<StateId>>, Error> {
        let budget = meter.budget().for_part_of_job();
        let everywhere = Checker::new(self.model).list_states(true).budget(budget.clone());
        let source = LazyCell::new(|| Arc::new(self.source.clone()));
        let mut regions = FxHashMap::default();
        for (id, proposition) in self.alphabet.propositions.iter() {
            let Proposition::Name(atom) = proposition else { continue };
            if !is_condition(atom) || self.model.parameter(atom).is_some() {
                continue;
            }
            // The span of an atom includes its quotes, if it has any.
            let span = self.alphabet.proposition_spans[&id];
            let Some(offset) = span.of(&source.text).find(&**atom) else { continue };
            let property =
                Property::of_condition(Arc::clone(&source), span.start() + offset, &budget)?;
            let problem = Problem::new(&property, &everywhere, self.warnings)?;
            regions.insert(id, route::solve(&problem, &everywhere)?.region);
            let positions = regions.len() * self.model.stored_states() / STATES_IN_A_POSITION;
            budget.check_size(positions as u64, "positions")?;
            budget.check_time()?;
        }
        Ok(regions)
    }
}
