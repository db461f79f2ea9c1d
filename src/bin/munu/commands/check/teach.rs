//! `--approximants` and `--draw`. Both come before the verdict, so past their limits it is `unknown`.

use std::path::Path;

use munu::{Drawing, Format, Property};

use super::ModelCheck;
use crate::output::files::named_format;
use crate::output::json::check::PropertyDetails;
use crate::run::Run;
use crate::status::{Attempt, Failure, tolerate_limit};

impl ModelCheck<'_> {
    /// Writes the drawing, and adds the approximants to `details`, as far as the options ask for them.
    pub(super) fn teach(
        &self,
        property: &Property,
        name: &str,
        details: &mut PropertyDetails,
        run: &mut Run,
    ) -> Result<Attempt<()>, Failure> {
        if self.options.approximants {
            match tolerate_limit(self.checker.approximants(property))? {
                Attempt::Done(found) => details.approximants = Some(found.into()),
                Attempt::OverLimit(limit) => return Ok(Attempt::OverLimit(limit)),
            }
        }
        if let Some(path) = &self.options.draw {
            let drawing = Drawing::of_check(self.checker, property, name)?;
            if drawing_format(path) == Format::Dot {
                run.write_result(Some(path), |out| drawing.write_dot(out))?;
            } else {
                let text = drawing.to_svg(&run.budget)?;
                run.write_result(Some(path), |out| out.write_all(text.as_bytes()))?;
            }
        }
        Ok(Attempt::Done(()))
    }
}

/// DOT if the file is named so, and otherwise SVG.
pub(super) fn drawing_format(path: &Path) -> Format {
    if named_format(path) == Some(Format::Dot) { Format::Dot } else { Format::Svg }
}
