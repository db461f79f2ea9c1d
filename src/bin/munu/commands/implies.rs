//! `munu implies`: whether one property follows from another.

use clap::ArgMatches;

use crate::output::json::reasoning::Side;
use crate::reasoning::witness::{self, Shows};
use crate::reasoning::{ComparisonOptions, lattices};
use crate::run::Run;
use crate::status::{Failure, Status};

pub const EXAMPLES: &str = "\
Examples:
  munu implies strong.mcf weak.mcf
  munu implies --ltl 'F G a' --ltl 'G F a'
  munu implies -e 'a && b || a && c' -e 'a && (b || c)' --over lattices --proof";

pub fn run(
    options: &ComparisonOptions,
    matches: &ArgMatches,
    run: &mut Run,
) -> Result<Status, Failure> {
    let reasoning = &options.reasoning;
    let operands = options.operands.operands(matches)?;
    let reasoner = reasoning.start(&operands, run)?;
    let properties = reasoning.read_pair(&reasoner, &operands, run)?;
    options.validate_evidence()?;
    if options.is_over_lattices() {
        return lattices::compare(&properties, &operands, &[Side::First], options, run);
    }
    let [premise, conclusion] = &properties;
    match reasoner.counterexample(premise, conclusion)? {
        Some(model) => witness::answer(&model, Shows::Difference(&operands), reasoning, run),
        None => Ok(run.give_verdict(true, &[])),
    }
}
