//! Shortens a distinguishing formula: each operand of a conjunction or a disjunction is dropped in
//! turn, and stays out if the model checker confirms that the rest still tells the models apart.

use super::formulas::as_property;
use crate::base::budget::Meter;
use crate::base::text::{Error, ErrorKind};
use crate::check::{Checker, Outcome};
use crate::logic::automaton::{Automaton, Junction, Node};
use crate::logic::property::Property;
use crate::model::Model;

/// No further operand is tried after this many steps.
const STEP_LIMIT: u64 = 20_000_000;
/// What setting up the checks is charged, for each node of the formula and each label.
const SETUP_STEPS: usize = 100;

pub(super) fn prune(
    formula: &mut Automaton,
    models: [&Model; 2],
    meter: &mut Meter,
) -> Result<(), Error> {
    let last_step = meter.steps() + STEP_LIMIT;
    for node in formula.nodes.ids() {
        let (junction, operands) = match &formula.nodes[node] {
            Node::And(operands) => (Junction::And, operands.clone()),
            Node::Or(operands) => (Junction::Or, operands.clone()),
            _ => continue,
        };
        for operand in operands {
            let before = formula.nodes[node].clone();
            if before.operands().len() == 1 || meter.steps() >= last_step {
                break;
            }
            let rest = before.operands().iter().copied().filter(|&other| other != operand);
            formula.nodes[node] = junction.node(rest.collect());
            if !is_confirmed(formula, models, meter)? {
                formula.nodes[node] = before;
            }
        }
    }
    Ok(())
}

/// Whether the checker finds that the left model satisfies `formula`, and the right one does not.
fn is_confirmed(
    formula: &Automaton,
    models: [&Model; 2],
    meter: &mut Meter,
) -> Result<bool, Error> {
    let property = as_property(formula.clone());
    let left = try_check(models[0], &property, meter)?;
    let right = try_check(models[1], &property, meter)?;
    let check_steps: u64 = left.iter().chain(&right).map(|outcome| outcome.stats().steps).sum();
    let label_count = models[0].labels().len() + models[1].labels().len();
    meter.spend(check_steps as usize + SETUP_STEPS * (formula.nodes.len() + label_count))?;
    Ok(left.is_some_and(|left| left.holds()) && right.is_some_and(|right| !right.holds()))
}

/// `None` if the checker can give no verdict, which costs only a longer formula. It may reach a limit,
/// or refuse the formula on this model, as it does if two parameters have the same name.
fn try_check(model: &Model, property: &Property, meter: &Meter) -> Result<Option<Outcome>, Error> {
    match Checker::new(model).budget(meter.budget().for_part_of_job()).check(property) {
        Ok(outcome) => Ok(Some(outcome)),
        Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::Input) => Ok(None),
        Err(error) => Err(error),
    }
}
