//! `munu equiv`: whether two properties are equivalent, or two models strongly bisimilar.

use clap::ArgMatches;
use munu::{Budget, Class, Document, Format, Model, Property, Reasoner};

use crate::input::operands::Operand;
use crate::input::properties::with_data;
use crate::output::json::Details;
use crate::output::json::reasoning::{Bisimulation, Side};
use crate::reasoning::witness::{self, Shows};
use crate::reasoning::{ComparisonOptions, ReasoningOptions, lattices};
use crate::run::Run;
use crate::status::{Attempt, Failure, Status, tolerate_limit};

pub const EXAMPLES: &str = "\
Examples:
  munu equiv -e '[a*]<b>true' -e 'nu X. (<b>true && [a]X)'
  munu equiv monitor.hoa --ltl 'G(a -> F b)'
  munu equiv lift.aut lift-refactored.aut      are the models strongly bisimilar?

Two properties are told apart by a witness, and two models by a formula that holds in the first.";

/// A larger distinguishing formula is shown as an equation system, which shares its parts.
const MAX_FORMULA_SIZE: u64 = 1_000_000;

pub fn run(
    options: &ComparisonOptions,
    matches: &ArgMatches,
    run: &mut Run,
) -> Result<Status, Failure> {
    let operands = options.operands.operands(matches)?;
    let reasoner = options.reasoning.start(&operands, run)?;
    options.reasoning.data.apply_settings(&operands, run)?;
    let first = run.read_document(&operands[0])?;
    let second = run.read_document(&operands[1])?;
    match (first, second) {
        (Document::Model(first), Document::Model(second)) => {
            compare_models(&first, &second, &options.reasoning, run)
        }
        (Document::Property(first), Document::Property(second)) => {
            let specification = options.reasoning.data.read(&[], run)?;
            let first = with_data(first, specification.as_ref())?;
            let second = with_data(second, specification.as_ref())?;
            compare_properties(&[first, second], &operands, &reasoner, options, run)
        }
        _ => Err(Failure::bad_input("equiv compares two properties or two models")
            .with_help("munu check decides a property on a model")),
    }
}

fn compare_properties(
    properties: &[Property; 2],
    operands: &[Operand; 2],
    reasoner: &Reasoner,
    options: &ComparisonOptions,
    run: &mut Run,
) -> Result<Status, Failure> {
    options.validate_evidence()?;
    if options.is_over_lattices() {
        return lattices::compare(properties, operands, &[Side::First, Side::Second], options, run);
    }
    let reasoning = &options.reasoning;
    let [first, second] = properties;
    reasoning.validate_class(reasoner, &[(first, &operands[0]), (second, &operands[1])], run)?;
    match reasoner.difference(first, second)? {
        Some(model) => witness::answer(&model, Shows::Difference(operands), reasoning, run),
        None => Ok(run.give_verdict(true, &[])),
    }
}

fn compare_models(
    first: &Model,
    second: &Model,
    options: &ReasoningOptions,
    run: &mut Run,
) -> Result<Status, Failure> {
    if options.witness.is_some() || options.over.is_some_and(|class| class != Class::All) {
        let cause = "--witness and --over apply to properties, and these are models";
        return Err(Failure::bad_input(cause));
    }
    let comparison = first.compare(second, &run.budget)?;
    run.warn_all(&comparison.warnings);
    run.stop_if_strict()?;

    let mut reason = Vec::new();
    if let Some(difference) = &comparison.difference
        && let Some(text) = formula_or_system(difference, &run.budget)?
    {
        reason = text.lines().map(str::to_owned).collect();
        let formula = text.trim_end().to_owned();
        run.report.details = Some(Details::Bisimulation(Bisimulation { formula }));
    }
    Ok(run.give_verdict(comparison.bisimilar, &reason))
}

/// The text of a property, or `None` if even its equation system is too large for the budget.
fn formula_or_system(property: &Property, budget: &Budget) -> Result<Option<String>, Failure> {
    let formula_budget = budget.clone().max_size(MAX_FORMULA_SIZE);
    match tolerate_limit(property.to_text(Format::Mcf, &formula_budget))? {
        Attempt::Done(formula) => Ok(Some(formula)),
        Attempt::OverLimit(_) => Ok(tolerate_limit(property.to_text(Format::Mes, budget))?.done()),
    }
}
