//! A property, prepared for one model: all that a solver needs beside that model.

use std::borrow::Cow;

use super::Checker;
use super::equations::Equations;
use super::interpret::{ActionLabels, Interpreter, PropositionStates};
use super::local;
use super::warnings::Warnings;
use crate::base::budget::Meter;
use crate::base::text::Error;
use crate::logic::automaton::Automaton;
use crate::logic::property::{Form, Property};

pub(super) struct Problem<'p> {
    /// The property, without data.
    pub automaton: Cow<'p, Automaton>,
    pub equations: Equations,
    pub propositions: PropositionStates,
    pub reach: Reach,
    /// The work of preparing it.
    pub steps: u64,
}

/// What is known about how much of the product of equations and model a play can reach.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Unknown,
    /// So little that it is best to build just that part.
    Sparse,
}

/// An automaton without data, with the meaning of its actions and propositions in a model.
pub(super) struct Interpreted<'p> {
    pub automaton: Cow<'p, Automaton>,
    pub actions: ActionLabels,
    pub propositions: PropositionStates,
    pub reach: Reach,
}

impl<'p> Problem<'p> {
    pub fn new(
        property: &'p Property,
        checker: &Checker,
        warnings: &mut Warnings,
    ) -> Result<Self, Error> {
        let meter = &mut Meter::new(&checker.budget);
        let Interpreted { automaton, actions, propositions, reach } = match property.form() {
            Form::WithData { written, .. } if !property.is_on_words() => {
                local::instantiate(written, &property.source, checker, warnings, meter)?
            }
            _ => interpret_without_data(property, checker, warnings, meter)?,
        };
        let equations = Equations::new(&automaton, actions, checker.model, meter)?;
        Ok(Problem { automaton, equations, propositions, reach, steps: meter.steps() })
    }

    pub fn into_owned(self) -> Problem<'static> {
        Problem {
            automaton: Cow::Owned(self.automaton.into_owned()),
            equations: self.equations,
            propositions: self.propositions,
            reach: self.reach,
            steps: self.steps,
        }
    }
}

fn interpret_without_data<'p>(
    property: &'p Property,
    checker: &Checker,
    warnings: &mut Warnings,
    meter: &mut Meter,
) -> Result<Interpreted<'p>, Error> {
    let automaton = checker.on_states(property)?;
    let mut interpreter =
        Interpreter::new(&automaton.alphabet, &property.source, checker, warnings);
    let propositions = interpreter.propositions(meter)?;
    let actions = interpreter.actions(automaton.actions(), meter)?;
    Ok(Interpreted { automaton, actions, propositions, reach: Reach::Unknown })
}
