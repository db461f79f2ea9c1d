//! What a run writes to standard error: warnings, errors and statistics.

use std::io::{self, Write};
use std::time::Duration;

use annotate_snippets::Level;
use munu::Diagnostic;

use super::Run;
use crate::output::message::{Message, printable};
use crate::status::Failure;

impl Run {
    /// Shows a warning. Even with `--strict` the run goes on until [`Run::stop_if_strict`], so that
    /// the user sees all the warnings about an input at once.
    pub fn warn(&mut self, warning: Message) {
        let level = if self.options.strict { Level::ERROR } else { Level::WARNING };
        self.bar.suspend(|| warning.print(level));
        self.report.warnings.push(warning.into());
    }

    /// Shows warnings of the library.
    pub fn warn_all(&mut self, warnings: &[Diagnostic]) {
        for warning in warnings {
            self.warn(warning.into());
        }
    }

    /// Shows a remark that is no warning, so `--strict` lets it pass.
    pub fn note(&self, note: &Message) {
        self.bar.suspend(|| note.print(Level::NOTE));
    }

    /// Fails if there have been warnings and `--strict` is on.
    pub fn stop_if_strict(&self) -> Result<(), Failure> {
        if self.options.strict && !self.report.warnings.is_empty() {
            return Err(Failure::bad_input("stopped, because --strict makes warnings errors"));
        }
        Ok(())
    }

    /// Shows an error. This alone does not change the exit status.
    pub fn show_error(&mut self, failure: Failure) {
        self.bar.suspend(|| failure.message.print(Level::ERROR));
        self.report.errors.push(failure.into());
    }

    /// Shows a table of the `counts` that are not zero, and a time. Times go to standard error
    /// only, so that standard output is the same on every run.
    pub fn show_stats(&self, subject: &str, counts: &[(&str, u64)], time: Duration) {
        let mut table = printable(subject);
        for &(name, count) in counts {
            if count > 0 {
                table += &format!("\n  {name:<24}{count:>12}");
            }
        }
        table += &format!("\n  {:<24}{:>12.4}", "seconds", time.as_secs_f64());
        let _ = self.bar.suspend(|| writeln!(io::stderr(), "{table}"));
    }
}
