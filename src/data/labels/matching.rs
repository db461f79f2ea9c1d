//! Matches the actions of a formula with the labels.

use std::sync::Arc;

use super::index::{OfferId, Spelling};
use super::offers::{Offers, Row};
use crate::data::eval::{Evaluator, Halt};
use crate::data::literals::unreadable;
use crate::data::quantifiers::Need;
use crate::data::types::term::{TermId, VariableId};
use crate::data::values::Value;

/// Some rows of the offers for an action.
type Selection = (Arc<Offers>, Vec<Row>);

impl Evaluator<'_> {
    /// The labels that match a multi-action whose variables are bound, by their spellings.
    pub fn matching_labels(&mut self, multi_action: TermId) -> Result<Vec<&Spelling>, Halt> {
        let program = self.program;
        let mut choices = Vec::new();
        for &action in &program.terms[multi_action].operands {
            if program.has_wildcard(&program.terms[action]) {
                choices.push(self.fitting_offers(action)?);
            } else {
                choices.push(self.equal_offers(action)?);
            }
        }
        let combinations = self.combinations(choices)?;
        let Some(labels) = &self.labels else { return Ok(Vec::new()) };
        Ok(combinations.iter().filter_map(|offers| labels.spellings.get(&offers[..])).collect())
    }

    /// Fails if an argument has not reduced, unless some label has the same term.
    fn equal_offers(&mut self, action: TermId) -> Result<Vec<OfferId>, Halt> {
        let Some(offers) = self.offers_for(action)? else { return Ok(Vec::new()) };
        let span = self.program.terms[action].span;
        let arguments = self.arguments_of(action)?;
        if let Some(label) = &offers.unreadable
            && arguments.iter().any(|&argument| self.has_other_spellings(argument))
        {
            return Err(unreadable(label, span).into());
        }
        let known: Vec<_> = arguments.iter().copied().map(Some).collect();
        let mut equal = Vec::new();
        for row in offers.candidates(&known) {
            self.spend_at(1, span)?;
            if self.are_all_equal(&arguments, &offers.arguments[row])? {
                equal.push(offers.ids[row as usize]);
            }
        }
        match arguments.iter().find(|&&argument| self.has_undefined_part(argument)) {
            Some(&undefined) if equal.is_empty() => Err(self.not_reduced(undefined, span)),
            _ => Ok(equal),
        }
    }

    fn are_all_equal(&mut self, own: &[Value], others: &[Value]) -> Result<bool, Halt> {
        for (&own, &other) in own.iter().zip(others) {
            if self.equal(own, other)? != Some(true) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The values of the variable for which some label has the action, if that can be told.
    pub(in crate::data) fn offered(
        &mut self,
        action: TermId,
        variable: VariableId,
    ) -> Result<Option<Vec<Value>>, Halt> {
        let Some((offers, rows)) = self.possible_offers(action)? else { return Ok(None) };
        let operands = &self.program.terms[action].operands;
        let mut solutions = Vec::new();
        for row in rows {
            match self.need_of_all(operands, &offers.arguments[row], Some(variable))? {
                Need::Impossible => {}
                Need::Exactly(solution) => solutions.push(solution),
                Need::Unknown => return Ok(None),
            }
        }
        Ok(Some(solutions))
    }

    /// Whether some label may match a multi-action, whatever its variables are.
    pub fn may_match(&mut self, multi_action: TermId) -> Result<bool, Halt> {
        if self.is_closed(multi_action) {
            return Ok(!self.matching_labels(multi_action)?.is_empty());
        }
        for &action in &self.program.terms[multi_action].operands {
            if !self.may_be_offered(action)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn may_be_offered(&mut self, action: TermId) -> Result<bool, Halt> {
        let Some((offers, rows)) = self.possible_offers(action)? else { return Ok(true) };
        let operands = &self.program.terms[action].operands;
        for row in rows {
            if !matches!(
                self.need_of_all(operands, &offers.arguments[row], None)?,
                Need::Impossible
            ) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The offers that the known arguments of an action leave. `None` without a model, and where
    /// equations for `==` can make different terms match.
    fn possible_offers(&mut self, action: TermId) -> Result<Option<Selection>, Halt> {
        let Some(offers) = self.offers_for(action)? else { return Ok(None) };
        let terms = &self.program.terms;
        if let Some(label) = &offers.unreadable {
            return Err(unreadable(label, terms[action].span).into());
        }
        let mut known = Vec::new();
        for &operand in &terms[action].operands {
            if self.program.signature.has_defined_equality(terms[operand].sort) {
                return Ok(None);
            }
            known.push(self.known(operand)?.map(|value| self.heap.keep(value)));
        }
        let rows = offers.candidates(&known);
        Ok(Some((offers, rows)))
    }
}
