//! `munu interpolate`: a term with less alternation between two others, in every complete lattice.

use clap::{ArgMatches, Args};
use munu::{Class, Format, Order};

use crate::input::operands::{TwoOperands, validate_standard_input};
use crate::input::properties::read_property;
use crate::options::parse_name;
use crate::output::destination::Destination;
use crate::output::json::reasoning::{Lattices, Side};
use crate::reasoning::{interpolant, lattices};
use crate::run::Run;
use crate::status::{Failure, Status};

pub const EXAMPLES: &str = "\
Example:
  munu interpolate -e 'a && nu X. (b && (X || c))' -e 'mu Y. (b || Y && d)' --to mcf

If the first term is not below the second, the answer is `false` and the reason.";

#[derive(Args)]
pub struct Options {
    #[command(flatten)]
    operands: TwoOperands,

    /// The structures that are meant, which can only be lattices
    #[arg(long, value_name = "CLASS", default_value = "lattices", value_parser = parse_name::<Class>)]
    over: Class,

    #[command(flatten)]
    destination: Destination,
}

pub fn run(options: &Options, matches: &ArgMatches, run: &mut Run) -> Result<Status, Failure> {
    let operands = options.operands.operands(matches)?;
    if options.over != Class::Lattices {
        return Err(Failure::bad_input("interpolate works --over lattices")
            .with_help("munu separate finds a property between two modal formulas"));
    }
    run.expect_verdict();
    validate_standard_input(&operands)?;
    options.destination.validate(&operands)?;
    let format = options.destination.choose_format(&[Format::Mes, Format::Mcf, Format::Latex])?;

    let lower = read_property(&operands[0], None, run)?;
    let upper = read_property(&operands[1], None, run)?;
    run.stop_if_strict()?;

    let order = Order::decide(&lower, &upper, &run.budget)?;
    match order.interpolant()? {
        Some(term) => interpolant::write(term, &options.destination, format, run),
        None => lattices::refute(&order, &operands, Side::First, Lattices::default(), run),
    }
}
