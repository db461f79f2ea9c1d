//! `munu sat`: whether a property can hold.

use clap::Args;

use crate::input::operands::OneOperand;
use crate::input::properties::read_properties;
use crate::reasoning::ReasoningOptions;
use crate::reasoning::witness::{self, Shows};
use crate::run::Run;
use crate::status::{Failure, Status};

pub const EXAMPLES: &str = "\
Examples:
  munu sat -e '<a>true && [true*]<b>true' --witness model.fsm
  munu sat --ltl 'G F a & F G !a'
  munu sat automata.hoa              a verdict for each automaton";

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    input: OneOperand,

    #[command(flatten)]
    reasoning: ReasoningOptions,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Status, Failure> {
    let reasoning = &options.reasoning;
    let operand = options.input.operand();
    let reasoner = reasoning.start(std::slice::from_ref(&operand), run)?;
    let specification = reasoning.data.read(&[], run)?;
    let properties = read_properties(&operand, specification.as_ref(), run)?;

    let with_operand: Vec<_> = properties.iter().map(|property| (property, &operand)).collect();
    reasoning.validate_class(&reasoner, &with_operand, run)?;
    if properties.len() > 1 && reasoning.witness.is_some() {
        let title = operand.title();
        let cause = format!("--witness writes one model, but {title} holds several properties");
        return Err(Failure::bad_input(cause));
    }

    run.answer_each(properties, |property, run| match reasoner.witness(&property)? {
        Some(model) => witness::answer(&model, Shows::Satisfiable, reasoning, run),
        None => Ok(run.give_verdict(false, &[])),
    })
}
