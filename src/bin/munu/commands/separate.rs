//! `munu separate` and `munu interpolate`: the commands that find a property between two others.

use clap::{ArgMatches, Args};
use munu::{Class, Document, Format, Interpolant, Order, Separation};

use crate::data::read_property;
use crate::decide::{Question, Subject};
use crate::destination::Destination;
use crate::lattices;
use crate::operands::{Operand, Pair};
use crate::run::Run;
use crate::status::{Failure, Status};

pub const SEPARATE_EXAMPLES: &str = "\
Examples:
  munu separate often.mcf never.mcf -o between.mes
  munu separate -e 'nu X. mu Y. (<a>X || <b>Y)' -e '[b*.a]false' --to mcf

If the two have a common model, the answer is `false` and that model.";

pub const INTERPOLATE_EXAMPLES: &str = "\
Example:
  munu interpolate -e 'a && nu X. (b && (X || c))' -e 'mu Y. (b || Y && d)' --to mcf

If the first term is not below the second, the answer is `false` and the reason.";

#[derive(Args)]
pub struct SeparateOptions {
    #[command(flatten)]
    pair: Pair,

    #[command(flatten)]
    question: Question,

    #[command(flatten)]
    destination: Destination,
}

#[derive(Args)]
pub struct InterpolateOptions {
    #[command(flatten)]
    pair: Pair,

    /// The structures that are meant, which can only be lattices
    #[arg(long, value_name = "CLASS", default_value = "lattices")]
    over: Class,

    #[command(flatten)]
    destination: Destination,
}

pub fn separate(
    options: &SeparateOptions,
    matches: &ArgMatches,
    run: &mut Run,
) -> Result<Status, Failure> {
    let (operands, question) = (options.pair.operands(matches)?, &options.question);
    options.destination.vet(&question.inputs(&operands))?;
    let (reasoner, [first, second]) = question.read_pair(&operands, run)?;
    let formats: &[Format] = match first.is_on_words() || second.is_on_words() {
        true => &[Format::Hoa, Format::Ltl, Format::Mes, Format::Mcf],
        false => &[Format::Mes, Format::Mcf, Format::Mcl],
    };
    let format = options.destination.choose(formats)?;
    match reasoner.separate(&first, &second)? {
        Separation::Separator(found) => write(*found, &options.destination, format, run),
        Separation::Overlap(witness) => question.answer(false, Some(*witness), Subject::Both, run),
    }
}

pub fn interpolate(
    options: &InterpolateOptions,
    matches: &ArgMatches,
    run: &mut Run,
) -> Result<Status, Failure> {
    let operands = options.pair.operands(matches)?;
    if options.over != Class::Lattices {
        return Err(Failure::usage(
            "interpolate works --over lattices",
            &["munu separate finds a property between two modal formulas"],
        ));
    }
    run.owe_verdict(true);
    Operand::vet_standard_input(&operands)?;
    options.destination.vet(&operands)?;
    let format = options.destination.choose(&[Format::Mes, Format::Mcf])?;
    let [lower, upper] =
        [read_property(&operands[0], None, run)?, read_property(&operands[1], None, run)?];
    run.heed_warnings()?;
    let order = Order::decide(&lower, &upper, &run.budget)?;
    match order.interpolant()? {
        Some(found) => write(found, &options.destination, format, run),
        None => Ok(lattices::refute(&order, &operands, 0, run)),
    }
}

fn write(
    found: Interpolant,
    destination: &Destination,
    format: Format,
    run: &mut Run,
) -> Result<Status, Failure> {
    run.report.set("verdict", true);
    run.report.set("alternation_depth", found.alternation_depth);
    destination.write(&Document::Property(found.property), format, run)?;
    Ok(if destination.is_a_file() { run.give_verdict(true, []) } else { Status::True })
}
