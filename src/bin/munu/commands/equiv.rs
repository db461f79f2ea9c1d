//! `munu equiv`: whether two properties, or two models, are equivalent.

use clap::{ArgMatches, Args};
use munu::{Class, Document, Equivalence, Model, ModelFile, Property, Reasoner};

use crate::input::operands::Operand;
use crate::input::properties::with_data;
use crate::options::parse_name;
use crate::output::json::reasoning::Side;
use crate::reasoning::witness::{self, Shows};
use crate::reasoning::{ComparisonOptions, lattices};
use crate::relations::RelationOptions;
use crate::run::Run;
use crate::status::{Failure, Status};

pub const EXAMPLES: &str = "\
Examples:
  munu equiv -e '[a*]<b>true' -e 'nu X. (<b>true && [a]X)'
  munu equiv monitor.hoa --ltl 'G(a -> F b)'
  munu equiv lift.aut lift-refactored.aut      are the models strongly bisimilar?
  munu equiv protocol.mcrl2 buffer.mcrl2 --hide send,ack --modulo branching

Two properties are told apart by a witness, and two models by a formula that holds in the first.";

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    comparison: ComparisonOptions,

    /// For models: strong (the default), branching, divergence-branching or weak bisimilarity, trace or weak-trace
    #[arg(long, value_name = "EQUIVALENCE", value_parser = parse_name::<Equivalence>)]
    modulo: Option<Equivalence>,

    #[command(flatten)]
    relation: RelationOptions,
}

pub fn run(options: &Options, matches: &ArgMatches, run: &mut Run) -> Result<Status, Failure> {
    let ComparisonOptions { operands, reasoning, .. } = &options.comparison;
    let operands = operands.operands(matches)?;
    let reasoner = reasoning.start(&operands, run)?;
    options.relation.start(&reasoning.data.inputs_with(&operands), run)?;
    reasoning.data.apply_settings(&operands, run)?;
    let first = run.read_document(&operands[0])?;
    let second = run.read_document(&operands[1])?;
    match (first, second) {
        (Document::Model(first), Document::Model(second)) => {
            compare_models([first, second], &operands, options, run)
        }
        (Document::Property(first), Document::Property(second)) => {
            if options.modulo.is_some() || options.relation.is_any_given() {
                let cause =
                    "--modulo, --hide, --tau and --html apply to models, and these are properties";
                return Err(Failure::bad_input(cause));
            }
            let specification = reasoning.data.read(&[], run)?;
            let first = with_data(first, specification.as_ref())?;
            let second = with_data(second, specification.as_ref())?;
            compare_properties(&[first, second], &operands, &reasoner, &options.comparison, run)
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
    models: [Model; 2],
    operands: &[Operand; 2],
    options: &Options,
    run: &mut Run,
) -> Result<Status, Failure> {
    let reasoning = &options.comparison.reasoning;
    if reasoning.witness.is_some() || reasoning.over.is_some_and(|class| class != Class::All) {
        let cause = "--witness and --over apply to properties, and these are models";
        return Err(Failure::bad_input(cause));
    }
    run.finish_hiding()?;
    let equivalence = options.modulo.unwrap_or_default();
    let relation = models[0].equivalent(&models[1], equivalence, &run.budget)?;
    let models = models.map(|model| ModelFile::StateSpace(Box::new(model)));
    options.relation.answer(
        &format!("{equivalence} equivalence"),
        &relation,
        &models,
        operands,
        run,
    )
}
