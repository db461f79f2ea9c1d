//! Matches terms against values: which value a variable needs for a term to be a given value, or
//! for an action to be one that a label offers.

use crate::base::text::{Fault, quote};
use crate::data::eval::evaluate::{Evaluator, Halt, attempt};
use crate::data::eval::label::unreadable;
use crate::data::eval::value::{Value, ValueId};
use crate::data::types::term::{Operator, Program, Term, TermId, VariableId};

/// What it takes of a variable for a term to have a given value.
enum Need {
    Impossible,
    Nothing,
    Exactly(ValueId),
    Unknown,
}

impl Evaluator<'_> {
    /// The value, if the term is closed and reduces.
    pub(crate) fn known(&mut self, term: TermId) -> Result<Option<ValueId>, Halt> {
        if self.is_closed(term) { Ok(attempt(self.evaluate(term))?.ok()) } else { Ok(None) }
    }

    /// The values of the variable that some label needs in `action`, if that can be told.
    pub(crate) fn offered(
        &mut self,
        action: TermId,
        variable: VariableId,
    ) -> Result<Option<Vec<ValueId>>, Halt> {
        match self.offers_for(action)? {
            Some(actions) if !self.has_defined_equality(action) => {
                self.solutions(action, &actions, variable)
            }
            _ => Ok(None),
        }
    }

    fn has_defined_equality(&self, action: TermId) -> bool {
        let Program { terms, signature, .. } = self.program;
        terms[action]
            .operands
            .iter()
            .any(|&operand| signature.has_defined_equality(terms[operand].sort))
    }

    /// Labels are matched as terms. This fails where a closed multi-action could so miss one.
    pub fn validate_matching(&mut self, multi_action: TermId) -> Result<(), Halt> {
        let terms = &self.program.terms;
        for &action in &terms[multi_action].operands {
            let Term { operator: Operator::Free(name), operands, span, .. } = &terms[action] else {
                continue;
            };
            let own = self.evaluate(action)?;
            let arguments = self.values.parts(own);
            if self.values.holds(own, |part| {
                matches!(
                    part,
                    Value::Cofinite(_)
                        | Value::Function(_)
                        | Value::Closure(..)
                        | Value::Updated(..)
                )
            }) {
                return Err(Fault::new(
                    *span,
                    "munu cannot compare functions or infinite sets with labels",
                )
                .into());
            }
            let is_defined = self.has_defined_equality(action);
            let Some(offers) = &mut self.offers else { continue };
            if let Some(label) =
                offers.unreadable(name).filter(|_| self.values.has_other_spellings(own))
            {
                return Err(unreadable(label, *span).into());
            } else if !is_defined {
                continue;
            }
            let sorts = Vec::from_iter(operands.iter().map(|&operand| terms[operand].sort));
            for &other in
                offers.candidates(name, &[], &self.values).iter().filter(|&&other| other != own)
            {
                let offered = self.values.parts(other);
                let fits = offered.len() == sorts.len()
                    && offered.iter().zip(&sorts).all(|(&value, &sort)| self.belongs(value, sort));
                if fits && self.are_equal([&arguments, &offered], &sorts, *span)? {
                    let [own, other] =
                        [own, other].map(|value| quote(&self.values.text(value, 200)));
                    let message = format!(
                        "munu matches labels as terms, but the equations make {own} equal to {other}"
                    );
                    return Err(Fault::new(*span, message).into());
                }
            }
        }
        Ok(())
    }

    fn offers_for(&mut self, action: TermId) -> Result<Option<std::rc::Rc<Vec<ValueId>>>, Halt> {
        let Term { operator: Operator::Free(name), operands, span, .. } =
            &self.program.terms[action]
        else {
            return Ok(None);
        };
        let mut known = Vec::new();
        for (place, &operand) in operands.iter().enumerate() {
            known.extend(self.known(operand)?.map(|value| (place, value)));
        }
        let Some(offers) = &mut self.offers else { return Ok(None) };
        if let Some(label) = offers.unreadable(name) {
            return Err(unreadable(label, *span).into());
        }
        Ok(Some(offers.candidates(name, &known, &self.values)))
    }

    /// Whether some label may be an instance of a multi-action, whatever its variables are.
    pub fn may_match(&mut self, multi_action: TermId) -> Result<bool, Halt> {
        if let Some(value) = self.known(multi_action)? {
            return Ok(self
                .offers
                .as_ref()
                .is_none_or(|offers| offers.labels.contains_key(&value)));
        }
        for &action in &self.program.terms[multi_action].operands {
            let Some(actions) = self.offers_for(action)? else { continue };
            let mut needs =
                actions.iter().map(|&value| self.need_for(action, value, VariableId::MAX));
            if needs.find(|need| !matches!(need, Ok(Need::Impossible))).transpose()?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The values of the variable for which `term` can be among `values`, if that can be told.
    pub(crate) fn solutions(
        &mut self,
        term: TermId,
        values: &[ValueId],
        variable: VariableId,
    ) -> Result<Option<Vec<ValueId>>, Halt> {
        let mut solutions = Vec::new();
        for &value in values {
            match self.need_for(term, value, variable)? {
                Need::Impossible => {}
                Need::Exactly(solution) => solutions.push(solution),
                Need::Nothing | Need::Unknown => return Ok(None),
            }
        }
        Ok(Some(solutions))
    }

    fn need_for(&mut self, id: TermId, value: ValueId, variable: VariableId) -> Result<Need, Halt> {
        let term = &self.program.terms[id];
        self.stack.check(term.span)?;
        self.meter.spend(1)?;
        if term.operator == Operator::Variable(variable) {
            return Ok(Need::Exactly(value));
        } else if self.is_closed(id) {
            return Ok(if self.known(id)?.is_none_or(|own| own == value) {
                Need::Nothing
            } else {
                Need::Impossible
            });
        }
        let is_free = !matches!(term.operator, Operator::Call(_))
            || self.program.constructor_name(term).is_some();
        let parts = match if is_free {
            attempt(self.take_apart(term, value))?.ok().flatten()
        } else {
            None
        } {
            None => return Ok(Need::Unknown),
            Some(None) => return Ok(Need::Impossible),
            Some(Some(parts)) => parts,
        };
        let mut need = Need::Unknown;
        for (&operand, part) in term.operands.iter().zip(parts) {
            match self.need_for(operand, part, variable)? {
                Need::Impossible => return Ok(Need::Impossible),
                exact @ Need::Exactly(_) => need = exact,
                Need::Nothing | Need::Unknown => {}
            }
        }
        Ok(need)
    }
}
