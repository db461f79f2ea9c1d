//! A trace that sets two models apart, as a sentence and as a formula.

use super::Observation;
use crate::base::budget::Meter;
use crate::base::text::{Error, one_of, quote};
use crate::compare::formulas::{FormulaId, Formulas, Piece};
use crate::logic::property::Property;

/// A sentence names at most so many labels in a row.
const MAX_LISTED: usize = 6;

/// A trace on which one model does what the other cannot.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// Whether it is the first model that does it. For a refinement it always is.
    pub is_of_first: bool,
    /// Its labels, without the internal ones unless the relation sees those.
    pub trace: Vec<String>,
    /// Whether no trace is shorter. That can stay open if a specification is explored only in part.
    pub is_shortest: bool,
    /// What sets the models apart at its end.
    pub ending: Ending,
    pub(in crate::compare) observation: Observation,
}

/// How a [`Counterexample`] ends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The other model cannot take the last step.
    #[non_exhaustive]
    Impossible {
        /// What it can do in place of that.
        possible: Vec<String>,
    },
    /// The model can come to a state without internal steps that refuses some actions. The other model
    /// offers one of them in each such state that it can be in. If it has no such state, there are none.
    #[non_exhaustive]
    Refusal {
        /// Those actions.
        refused: Vec<String>,
    },
    /// The model can take internal steps for ever, and the other cannot.
    Divergence,
}

impl Counterexample {
    /// What sets the models apart at the end of the trace, as a clause that can follow "because". The `names`
    /// are those of the first model and the second.
    pub fn cause(&self, names: [&str; 2]) -> String {
        let [own, other] = if self.is_of_first { names } else { [names[1], names[0]] };
        let when = if self.shared_steps().is_empty() { "at the start" } else { "then" };
        match &self.ending {
            Ending::Impossible { possible } => {
                let last = quote(self.trace.last().map_or("", String::as_str));
                let offer = match possible[..] {
                    [] => "nothing".to_owned(),
                    _ => format!("only {}", listed(possible)),
                };
                format!("{when} {own} can do {last}, and {other} {offer}")
            }
            Ending::Refusal { refused } if refused.is_empty() => {
                format!("{when} {own} can be without internal steps, and {other} cannot")
            }
            Ending::Refusal { refused } => {
                let refused = listed(refused);
                format!(
                    "{when} {own} can come to rest without offering {refused}, and {other} cannot"
                )
            }
            Ending::Divergence => {
                format!("{when} {own} can take internal steps for ever, and {other} cannot")
            }
        }
    }

    /// The part of the trace that both models have.
    pub fn shared_steps(&self) -> &[String] {
        match (&self.ending, self.trace.split_last()) {
            (Ending::Impossible { .. }, Some((_, before))) => before,
            _ => &self.trace,
        }
    }

    /// A formula that holds in the first model and not in the second.
    pub(in crate::compare) fn to_formula(&self, meter: &mut Meter) -> Result<Property, Error> {
        let mut formulas = Formulas::default();
        let mut formula = self.own_behaviour(&mut formulas);
        if !self.is_of_first {
            formula = formulas.add(Piece::Not(formula));
        }
        formulas.into_property(formula, meter)
    }

    /// For each of the two models, a formula whose witness is its run along the trace.
    pub(crate) fn runs(&self, meter: &mut Meter) -> Result<[Property; 2], Error> {
        let mut formulas = Formulas::default();
        let whole = self.own_behaviour(&mut formulas);
        let own = formulas.into_property(whole, meter)?;

        let mut formulas = Formulas::default();
        let truth = formulas.truth();
        let shared = self.after(self.shared_steps(), truth, &mut formulas);
        let other = formulas.into_property(shared, meter)?;
        Ok(if self.is_of_first { [own, other] } else { [other, own] })
    }

    /// The formula for the trace and its ending.
    fn own_behaviour(&self, formulas: &mut Formulas) -> FormulaId {
        let truth = formulas.truth();
        let ending = match &self.ending {
            Ending::Impossible { .. } => return self.after(&self.trace, truth, formulas),
            Ending::Divergence => Piece::Diverges(truth),
            Ending::Refusal { refused } => {
                let labels = ["tau"].into_iter().chain(refused.iter().map(String::as_str));
                Piece::And(labels.map(|label| formulas.no_step(label)).collect())
            }
        };
        let there = formulas.add(ending);
        let soon = formulas.add(Piece::Silently(there));
        self.after(&self.trace, soon, formulas)
    }

    /// The formula that `steps` can lead to a state where `then` holds.
    fn after(&self, steps: &[String], then: FormulaId, formulas: &mut Formulas) -> FormulaId {
        let mut formula = then;
        for label in steps.iter().rev() {
            formula = formulas.step(label, formula);
            if self.observation != Observation::AllSteps {
                formula = formulas.add(Piece::Silently(formula));
            }
        }
        formula
    }
}

fn listed(labels: &[String]) -> String {
    let mut items: Vec<String> = labels.iter().map(|label| quote(label)).collect();
    if items.len() > MAX_LISTED {
        let rest = items.split_off(MAX_LISTED - 1);
        items.push(format!("{} others", rest.len()));
    }
    one_of(items)
}
