//! One run of a command: its limits, its warnings, its output and its exit status.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use annotate_snippets::Level;
use munu::{Budget, Diagnostic, Error, ErrorKind, Format, Input};
use serde_json::{Map, Value};

use crate::arguments::Common;
use crate::console::Message;
use crate::memory;
use crate::operands::Operand;
use crate::progress::Bar;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    True = 0,
    False = 1,
    BadInput = 2,
    Unknown = 3,
}

/// Why a command stopped short.
pub struct Failure {
    pub status: Status,
    pub message: Box<Message>,
}

impl Failure {
    pub fn usage(cause: impl Into<String>, help: &[&str]) -> Failure {
        Failure { status: Status::BadInput, message: Box::new(Message::new(cause, help)) }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        let status =
            if error.kind() == ErrorKind::Limit { Status::Unknown } else { Status::BadInput };
        Failure { status, message: Box::new(error.diagnostic().into()) }
    }
}

pub struct Run {
    pub budget: Budget,
    options: Common,
    bar: Bar,
    warnings: Vec<Message>,
    /// The object that `--json` prints at the end.
    report: Map<String, Value>,
    output_error: Option<io::Error>,
}

impl Run {
    pub fn new(options: Common) -> Run {
        memory::prepare_last_words(options.json);
        let bar = Bar::start();
        let observer = bar.clone();
        let mut budget = Budget::new().on_progress(move |progress| observer.update(progress));
        if let Some(threads) = options.threads {
            budget = budget.threads(threads.get());
        }
        if let Some(timeout) = options.timeout {
            budget = budget.timeout(timeout);
        }
        if let Some(size) = options.max_size {
            budget = budget.max_size(size);
        }
        let report = Map::from_iter([("verdict".to_owned(), Value::Null)]);
        Run { budget, options, bar, warnings: Vec::new(), report, output_error: None }
    }

    /// Reads an operand, in the last format of `--from` that `fits` it.
    pub fn read<T: Send + 'static>(
        &self,
        operand: &Operand,
        fits: impl Fn(Format) -> bool,
        reader: fn(Input, &Budget) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        let formats = self.options.from.iter().copied().filter(|&format| fits(format));
        let input = formats.fold(operand.input(), Input::format);
        if self.options.timeout.is_none() {
            return Ok(reader(input, &self.budget)?);
        }
        // A stalled pipe never lets the reader look at the clock, so this thread does.
        let ((sender, receiver), budget) = (mpsc::channel(), self.budget.clone());
        let started =
            thread::Builder::new().spawn(move || sender.send(reader(input, &budget)).is_ok());
        started.map_err(|error| Failure::usage(format!("cannot start a thread: {error}"), &[]))?;
        loop {
            match receiver.recv_timeout(Duration::from_millis(20)) {
                Ok(result) => return Ok(result?),
                Err(_) => self.budget.check_time()?,
            }
        }
    }

    pub fn warn(&mut self, warnings: &[Diagnostic]) {
        let level = if self.options.strict { Level::ERROR } else { Level::WARNING };
        for warning in warnings.iter().map(Message::from) {
            self.bar.without(|| warning.print(level.clone()));
            self.warnings.push(warning);
        }
    }

    /// Fails if there were warnings and `--strict` is on.
    pub fn heed_warnings(&self) -> Result<(), Failure> {
        if self.options.strict && !self.warnings.is_empty() {
            return Err(Failure::usage("stopped, because --strict makes warnings errors", &[]));
        }
        Ok(())
    }

    pub fn complain(&self, message: &Message) {
        self.bar.without(|| message.print(Level::ERROR));
    }

    /// A line on standard error.
    pub fn remark(&self, line: impl Display) {
        let _ = self.bar.without(|| writeln!(io::stderr(), "{line}"));
    }

    pub fn wants_json(&self) -> bool {
        self.options.json
    }

    /// A line of the answer, unless the answer is JSON.
    pub fn say(&mut self, line: impl Display) {
        if !self.options.json {
            self.print(line);
        }
    }

    /// A key of the answer, if the answer is JSON.
    pub fn record(&mut self, key: &str, value: Value) {
        self.report.insert(key.to_owned(), value);
    }

    fn print(&mut self, line: impl Display) {
        let mut output = BufWriter::new(io::stdout().lock());
        let written = self.bar.without(|| writeln!(output, "{line}").and_then(|()| output.flush()));
        // A reader that has seen enough, such as `head`, is no failure.
        if let Some(error) = written.err().filter(|error| error.kind() != io::ErrorKind::BrokenPipe)
        {
            self.output_error = Some(error);
        }
    }

    pub fn finish(mut self, result: Result<Status, Failure>) -> Status {
        self.bar.stop();
        let status = result.unwrap_or_else(|failure| {
            self.complain(&failure.message);
            self.record("verdict", Value::Null);
            self.record("error", failure.message.to_json());
            failure.status
        });
        if self.options.json {
            self.record("warnings", self.warnings.iter().map(Message::to_json).collect());
            let report = Value::Object(std::mem::take(&mut self.report));
            self.print(report);
        }
        let Some(error) = &self.output_error else { return status };
        self.complain(&Message::new(format!("cannot write the answer: {error}"), &[]));
        Status::BadInput
    }
}
