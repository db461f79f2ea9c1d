//! `munu separate`: a property with less alternation that follows from one and excludes another.

use clap::{ArgMatches, Args};
use munu::{Format, Separation};

use crate::input::operands::TwoOperands;
use crate::output::destination::Destination;
use crate::reasoning::witness::{self, Shows};
use crate::reasoning::{ReasoningOptions, interpolant};
use crate::run::Run;
use crate::status::{Failure, Status};

pub const EXAMPLES: &str = "\
Examples:
  munu separate often.mcf never.mcf -o between.mes
  munu separate -e 'nu X. mu Y. (<a>X || <b>Y)' -e '[b*.a]false' --to mcf

If the two have a common model, the answer is `false` and that model.";

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    operands: TwoOperands,

    #[command(flatten)]
    reasoning: ReasoningOptions,

    #[command(flatten)]
    destination: Destination,
}

pub fn run(options: &Options, matches: &ArgMatches, run: &mut Run) -> Result<Status, Failure> {
    let Options { reasoning, destination, .. } = options;
    let operands = options.operands.operands(matches)?;
    destination.validate(&reasoning.data.inputs_with(&operands))?;
    let reasoner = reasoning.start(&operands, run)?;
    let [first, second] = reasoning.read_pair(&reasoner, &operands, run)?;

    let format = if first.is_on_words() || second.is_on_words() {
        destination.choose_format(&[
            Format::Hoa,
            Format::Ltl,
            Format::Mes,
            Format::Mcf,
            Format::Latex,
        ])?
    } else {
        destination.choose_format(&[Format::Mes, Format::Mcf, Format::Mcl, Format::Latex])?
    };
    match reasoner.separate(&first, &second)? {
        Separation::Separator(separator) => {
            interpolant::write(*separator, destination, format, run)
        }
        Separation::Overlap(model) => witness::answer(&model, Shows::Overlap, reasoning, run),
    }
}
