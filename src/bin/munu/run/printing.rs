//! What a run writes to standard output and to files: verdicts, and results.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::Run;
use crate::output::files;
use crate::output::message::printable;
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
    /// `output` takes the place of standard output.
    pub fn write_result(
        &mut self,
        path: Option<&Path>,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        self.budget.check_time()?;
        if let Some(path) = path
            && !files::is_standard_stream(path)
        {
            files::write_atomically(path, write)
                .map_err(|error| Failure::cannot_write(&path.to_string_lossy(), error))?;
        } else if self.options.json {
            let mut bytes = Vec::new();
            write(&mut bytes).map_err(|error| Failure::cannot_write("-", error))?;
            self.report.output = Some(String::from_utf8_lossy(&bytes).into_owned());
        } else {
            self.print(write);
        }
        Ok(())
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
