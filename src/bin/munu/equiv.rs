//! `munu equiv`.

use std::path::PathBuf;

use clap::Args;
use munu::{Content, Format, Model};

use crate::console::printable;
use crate::operands::Operand;
use crate::run::Run;
use crate::status::{Failure, Status};

pub const EXAMPLES: &str = "\
Example:
  munu equiv lift.aut lift-refactored.aut

After `false` comes a formula that holds in the first model and not in the second.";

/// A longer formula is shown as an equation system, which shares its parts.
const LONGEST_FORMULA: u64 = 1_000_000;

#[derive(Args)]
pub struct Options {
    /// An .aut or .fsm file, perhaps compressed, or - for standard input
    #[arg(value_name = "A")]
    left: PathBuf,

    /// Another
    #[arg(value_name = "B")]
    right: PathBuf,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Status, Failure> {
    run.owes_verdict = true;
    let operands = [&options.left, &options.right].map(|path| Operand::Path(path.clone()));
    Operand::vet_standard_input(&operands)?;
    let left = run.read(&operands[0], Some(Content::Model), Model::read)?;
    let right = run.read(&operands[1], Some(Content::Model), Model::read)?;
    let comparison = left.compare(&right, &run.budget)?;
    run.heed(&comparison.warnings)?;
    run.say(comparison.bisimilar);
    run.report.set("verdict", comparison.bisimilar);
    let text = comparison.difference.and_then(|difference| {
        let formula =
            difference.to_text(Format::Mcf, &run.budget.clone().max_size(LONGEST_FORMULA));
        formula.or_else(|_| difference.to_text(Format::Mes, &run.budget)).ok()
    });
    if let Some(text) = text {
        text.lines().for_each(|line| run.say(printable(line)));
        run.report.set("formula", text.trim_end());
    }
    Ok(if comparison.bisimilar { Status::True } else { Status::False })
}
