//! The approximants of a property's fixpoints, as a course computes them. This is for teaching, and
//! decides no verdict.
//!
//! `iterate` computes them, and this file holds the result and its text.

mod iterate;

use std::fmt;

use super::Checker;
use super::problem::Problem;
use super::warnings::Warnings;
use crate::base::budget::Meter;
use crate::base::text::{Diagnostic, Error, Fault};
use crate::logic::instantiate::ModelView;
use crate::logic::property::Property;

const MAX_STATES: u64 = 100;
const MAX_NODES: u64 = 2000;

/// The iterations that compute a property's fixpoints. It prints as lines of text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Approximants {
    /// The fixpoints that depend on no variable around them, each after those that it uses.
    pub fixpoints: Vec<Iteration>,
    /// Where the whole property holds, by the model's own numbers, rising.
    pub satisfying_states: Vec<u64>,
}

/// The computation of one fixpoint, for given values of the variables around it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Iteration {
    /// Its variable. No other fixpoint of the property has that name.
    pub variable: String,
    /// Whether it is a least fixpoint, which starts from no state. A greatest one starts from all.
    pub is_least: bool,
    /// Its equation, with negations pushed inwards, and a variable in place of each inner fixpoint.
    pub equation: String,
    /// The part of the property that it stands for, if that is a star or an operator of CTL.
    pub stands_for: Option<String>,
    /// The variables around it that it depends on, each with the index of its present approximant.
    pub given: Vec<(String, usize)>,
    /// From the start on. The last two are equal.
    pub approximants: Vec<Approximant>,
}

/// One step of an [`Iteration`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Approximant {
    /// The inner fixpoints that were computed from the approximant before, to get this one.
    pub inner: Vec<Iteration>,
    /// By the model's own numbers, rising.
    pub states: Vec<u64>,
}

impl Checker<'_> {
    /// Computes the fixpoints of `property` by plain iteration. An inner one starts afresh whenever a
    /// variable that it depends on has changed.
    ///
    /// It is a limit if the model has more than 100 states, or if the property has more than 2000
    /// operators or takes more than 2000 approximants. A fixpoint with parameters is refused.
    ///
    /// ```
    /// let model = munu::Model::open("examples/channel.aut")?;
    /// let can_time_out = munu::Property::parse("mu X. (<TIMEOUT>true || <true>X)")?;
    /// let found = munu::Checker::new(&model).approximants(&can_time_out)?;
    /// assert_eq!(found.fixpoints[0].approximants[1].states, [5, 7]);
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn approximants(&self, property: &Property) -> Result<Approximants, Error> {
        let job = self.for_new_job().list_states(true).with_evidence(true);
        let model = self.model;
        if model.state_count() > MAX_STATES {
            let states = model.state_count();
            return Err(too_large(&format!("{MAX_STATES} states, and this model has {states}")));
        }
        let property = property.for_model(model)?;
        refuse_parameters(&property)?;
        // If data cannot be unfolded whole, the checker leaves out what no play reaches. The sets of
        // inner fixpoints would then be wrong at other states.
        let whole = property.unfolded(ModelView::LabelsAndStates(model), &job.budget)?;
        let problem = Problem::new(&property, &job, &mut Warnings::default())?;
        if whole.nodes.len().max(problem.automaton.nodes.len()) as u64 > MAX_NODES {
            return Err(too_large(&format!("{MAX_NODES} operators, and this property has more")));
        }

        let found =
            iterate::approximants(&property, &problem, model, &mut Meter::new(&job.budget))?;
        let region = job.region(&property)?;
        if !model.numbering.numbers(&region).eq(found.satisfying_states.iter().copied()) {
            return Err(Error::internal("the approximants disagree with the model checker"));
        }
        Ok(found)
    }
}

fn too_large(limit: &str) -> Error {
    Error::limit(Diagnostic::new(format!("approximants are shown for up to {limit}")))
}

/// The value of such a fixpoint is a function, and not a set of states.
fn refuse_parameters(property: &Property) -> Result<(), Error> {
    let Some(written) = property.written() else { return Ok(()) };
    match written.tree.binders.items().iter().find(|binder| !binder.parameters.is_empty()) {
        Some(binder) => {
            let cause = "approximants are shown only for fixpoints without parameters";
            Err(property.source.error(Fault::new(binder.name, cause)))
        }
        None => Ok(()),
    }
}

impl fmt::Display for Approximants {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for fixpoint in &self.fixpoints {
            fixpoint.write("", f)?;
        }
        write!(f, "the property holds in {}", set_text(&self.satisfying_states))
    }
}

impl Iteration {
    fn write(&self, indent: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{indent}{}", self.equation)?;
        if let Some(part) = &self.stands_for {
            write!(f, ", for `{part}`")?;
        }
        for (position, (variable, index)) in self.given.iter().enumerate() {
            let opening = if position == 0 { ", with" } else { " and" };
            write!(f, "{opening} {variable} = {variable}^{index}")?;
        }
        writeln!(f)?;

        let variable = &self.variable;
        let inner_indent = format!("{indent}    ");
        for (index, approximant) in self.approximants.iter().enumerate() {
            for inner in &approximant.inner {
                inner.write(&inner_indent, f)?;
            }
            write!(f, "{indent}  {variable}^{index} = {}", set_text(&approximant.states))?;
            if index > 0 && index + 1 == self.approximants.len() {
                write!(f, " = {variable}^{}", index - 1)?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

fn set_text(states: &[u64]) -> String {
    let numbers: Vec<String> = states.iter().map(u64::to_string).collect();
    format!("{{{}}}", numbers.join(", "))
}
