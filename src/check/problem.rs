//! A property, prepared for one model: all that a solver needs beside that model.

use std::borrow::Cow;

use super::Checker;
use super::equations::{Equation, Equations};
use super::interpret::{ActionLabels, Interpreter, PropositionStates};
use super::local;
use super::warnings::Warnings;
use crate::base::budget::Meter;
use crate::base::text::Error;
use crate::game::Player;
use crate::logic::automaton::Automaton;
use crate::logic::property::{Form, Property};
use crate::model::StateId;

#[derive(Clone)]
pub(super) struct Problem<'p> {
    /// The property, without data.
    pub automaton: Cow<'p, Automaton>,
    pub equations: Equations,
    pub propositions: PropositionStates,
    pub reach: Reach,
    /// `None` if the model is whole.
    pub frontier: Option<Frontier>,
    /// The work of preparing it.
    pub steps: u64,
}

/// The states of a model that have not been expanded, and what is assumed of them.
#[derive(Clone, Copy)]
pub(super) struct Frontier {
    /// They are this one and all later ones.
    pub first: StateId,
    /// The distance of that one from the initial state.
    pub depth: u64,
    /// Who wins there whenever it is this player's turn to take a transition.
    pub winner: Player,
}

impl Frontier {
    /// Whether the owner of an equation wins it at every state of the frontier.
    pub fn decides(self, equation: &Equation) -> bool {
        equation.owner == self.winner && equation.has_modality()
    }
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
        Problem::on_part(property, checker, None, warnings)
    }

    /// The same for a model that may have a `frontier`.
    pub fn on_part(
        property: &'p Property,
        checker: &Checker,
        frontier: Option<Frontier>,
        warnings: &mut Warnings,
    ) -> Result<Self, Error> {
        let meter = &mut Meter::new(&checker.budget);
        let Interpreted { automaton, actions, propositions, reach } = match property.form() {
            Form::WithData { written, .. } if !property.is_on_words() => {
                local::instantiate(written, &property.source, checker, frontier, warnings, meter)?
            }
            _ => interpret_without_data(property, checker, warnings, meter)?,
        };
        let equations = Equations::new(&automaton, actions, checker.model, meter)?;
        Ok(Problem { automaton, equations, propositions, reach, frontier, steps: meter.steps() })
    }

    pub fn into_owned(self) -> Problem<'static> {
        Problem {
            automaton: Cow::Owned(self.automaton.into_owned()),
            equations: self.equations,
            propositions: self.propositions,
            reach: self.reach,
            frontier: self.frontier,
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
