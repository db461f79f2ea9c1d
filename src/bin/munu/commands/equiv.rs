//! `munu equiv` on two models.

use munu::{Format, Model};

use crate::run::Run;
use crate::status::{Failure, Status};

/// A longer formula is shown as an equation system, which shares its parts.
const LONGEST_FORMULA: u64 = 1_000_000;

pub fn run(left: &Model, right: &Model, run: &mut Run) -> Result<Status, Failure> {
    let comparison = left.compare(right, &run.budget)?;
    run.heed(&comparison.warnings)?;
    let text = comparison.difference.and_then(|difference| {
        let formula =
            difference.to_text(Format::Mcf, &run.budget.clone().max_size(LONGEST_FORMULA));
        formula.or_else(|_| difference.to_text(Format::Mes, &run.budget)).ok()
    });
    text.iter().for_each(|text| run.report.set("formula", text.trim_end()));
    Ok(run.give_verdict(
        comparison.bisimilar,
        text.iter().flat_map(|text| text.lines().map(str::to_owned)),
    ))
}
