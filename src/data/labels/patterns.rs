//! Matches an action that has wildcards with the labels. Linear in the offers that its other
//! arguments leave.

use super::index::OfferId;
use crate::data::eval::{Evaluator, Halt};
use crate::data::literals::unreadable;
use crate::data::types::term::TermId;
use crate::data::values::Value;

/// An argument of an action under the present values.
enum Pattern {
    Wildcard,
    /// It is kept.
    Value(Value),
    /// The term of a constructor with a wildcard inside, and its fields.
    Construction(TermId, Vec<Pattern>),
}

impl Pattern {
    fn value(&self) -> Option<Value> {
        match *self {
            Pattern::Value(value) => Some(value),
            Pattern::Wildcard | Pattern::Construction(..) => None,
        }
    }
}

impl Evaluator<'_> {
    /// The offers that fit an action whose other variables are bound. Fails if an argument has not
    /// reduced, unless some label has the same term.
    pub(super) fn fitting_offers(&mut self, action: TermId) -> Result<Vec<OfferId>, Halt> {
        let Some(offers) = self.offers_for(action)? else { return Ok(Vec::new()) };
        let span = self.program.terms[action].span;
        let mut values = Vec::new();
        let patterns = self.patterns_of_operands(action, &mut values)?;
        if let Some(label) = &offers.unreadable {
            let looks_inside = patterns.iter().any(|own| matches!(own, Pattern::Construction(..)));
            if looks_inside || values.iter().any(|&value| self.has_other_spellings(value)) {
                return Err(unreadable(label, span).into());
            }
        }

        let known: Vec<_> = patterns.iter().map(Pattern::value).collect();
        let mut fitting = Vec::new();
        for row in offers.candidates(&known) {
            self.spend_at(1, span)?;
            if self.all_fit(&patterns, &offers.arguments[row])? {
                fitting.push(offers.ids[row as usize]);
            }
        }
        match values.iter().find(|&&value| self.has_undefined_part(value)) {
            Some(&undefined) if fitting.is_empty() => Err(self.not_reduced(undefined, span)),
            _ => Ok(fitting),
        }
    }

    /// All values in the patterns are added to `values`.
    fn patterns_of_operands(
        &mut self,
        parent: TermId,
        values: &mut Vec<Value>,
    ) -> Result<Vec<Pattern>, Halt> {
        let program = self.program;
        let mut patterns = Vec::new();
        for &id in &program.terms[parent].operands {
            let term = &program.terms[id];
            self.spend_at(1, term.span)?;
            if program.is_wildcard(term) {
                patterns.push(Pattern::Wildcard);
            } else if program.has_wildcard(term) {
                patterns.push(Pattern::Construction(id, self.patterns_of_operands(id, values)?));
            } else {
                let value = self.kept_argument(id)?;
                values.push(value);
                patterns.push(Pattern::Value(value));
            }
        }
        Ok(patterns)
    }

    fn all_fit(&mut self, patterns: &[Pattern], values: &[Value]) -> Result<bool, Halt> {
        self.spend(1)?;
        for (pattern, &value) in patterns.iter().zip(values) {
            let fits = match pattern {
                Pattern::Wildcard => true,
                Pattern::Value(own) => self.equal(*own, value)? == Some(true),
                Pattern::Construction(term, own) => {
                    match self.fields_for(&self.program.terms[*term], value) {
                        Some(fields) => self.all_fit(own, &fields)?,
                        None => false,
                    }
                }
            };
            if !fits {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
