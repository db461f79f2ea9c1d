//! The answer of `munu separate` and `munu interpolate` when there is a property between the two.

use munu::{Document, Format, Interpolant};

use crate::output::destination::Destination;
use crate::output::json::{Details, reasoning as json};
use crate::run::Run;
use crate::status::{Failure, Status};

/// Writes the property. On standard output it takes the place of the verdict `true`.
pub fn write(
    interpolant: Interpolant,
    destination: &Destination,
    format: Format,
    run: &mut Run,
) -> Result<Status, Failure> {
    let details = json::Interpolant { alternation_depth: interpolant.alternation_depth };
    run.report.details = Some(Details::Interpolant(details));
    run.report.verdict = Some(true);
    destination.write(&Document::Property(interpolant.property), format, run)?;
    if destination.is_a_file() {
        run.print_line(true);
    }
    Ok(Status::True)
}
