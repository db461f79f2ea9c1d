//! What a run writes to standard output and to files: verdicts, and results.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::Run;
use crate::output::files;
use crate::output::message::printable;
use crate::output::target::Target;
use crate::status::{Failure, Status};

impl Run {
    /// Prints a line of the answer, unless the answer is JSON.
    pub fn print_line(&mut self, line: impl Display) {
        if self.is_verdict_pending {
            self.stop_expecting_verdict();
        }
        if !self.options.json {
            self.print(|out| writeln!(out, "{line}"));
        }
    }

    /// Prints `true` or `false` with the lines that give the reason, and returns its status.
    pub fn give_verdict(&mut self, verdict: bool, reason: &[String]) -> Status {
        self.report.verdict = Some(verdict);
        let mut text = verdict.to_string();
        for line in reason {
            text.push('\n');
            text += &printable(line);
        }
        self.print_line(text);
        Status::of_verdict(verdict)
    }

    /// Writes a result to the file at `path`, or else to standard output. With `--json`, the key
    /// `output` takes the place of standard output. The timeout stops no file that follows a verdict.
    pub fn write_result(
        &mut self,
        path: Option<&Path>,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        if self.report.verdict.is_none() {
            self.budget.check_time()?;
        }
        self.write_at_any_time(path, write)
    }

    /// Writes a page about verdicts that have been found. They stand even if the time is up.
    pub fn write_page(&mut self, path: &Path, html: &str) -> Result<(), Failure> {
        self.write_at_any_time(Some(path), |out| out.write_all(html.as_bytes()))
    }

    fn write_at_any_time(
        &mut self,
        path: Option<&Path>,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        let path = path.filter(|path| !files::is_standard_stream(path));
        let name = path.map_or("-".into(), Path::to_string_lossy);
        let failure = |error| Failure::cannot_write(&name, error);
        let target = path.map_or(Ok(Target::StandardOutput), Target::of).map_err(failure)?;
        if let Target::Other(target) = target {
            return target.write(write).map_err(failure);
        }

        if self.options.json {
            let mut bytes = Vec::new();
            write(&mut bytes).map_err(failure)?;
            *self.report.output.get_or_insert_default() += &String::from_utf8_lossy(&bytes);
        } else if path.is_some() && self.is_verdict_pending {
            write(&mut self.held_back).map_err(failure)?;
        } else {
            self.print_held_back();
            self.print(write);
        }
        Ok(())
    }

    /// Prints the files that have waited for the verdict.
    pub(super) fn print_held_back(&mut self) {
        let bytes = std::mem::take(&mut self.held_back);
        if !bytes.is_empty() {
            self.print(|out| out.write_all(&bytes));
        }
    }

    /// Writes to standard output. An error is kept for [`Run::finish`].
    pub(super) fn print(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
        let mut out = BufWriter::new(io::stdout().lock());
        let result = self.bar.suspend(|| {
            write(&mut out)?;
            out.flush()
        });
        if let Err(error) = result {
            self.is_stdout_closed = true;
            // A reader that has seen enough, such as `head`, is no failure.
            if error.kind() != io::ErrorKind::BrokenPipe {
                self.stdout_error = Some(error);
            }
        }
    }
}
