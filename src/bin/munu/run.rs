//! One run of a command: its limits, its warnings, its output and its exit status.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use annotate_snippets::Level;
use munu::{Budget, Content, Diagnostic, Document, Error, Input, Property};
use serde_json::{Value, json};

use crate::console::{Message, printable};
use crate::json::Object;
use crate::memory::LastWords;
use crate::operands::Operand;
use crate::options::Common;
use crate::progress::Bar;
use crate::status::{Failure, Status};
use crate::{files, memory};

pub struct Run {
    pub budget: Budget,
    options: Common,
    pub bar: Bar,
    warnings: Vec<Message>,
    /// The object that `--json` prints at the end.
    pub report: Object,
    errors: Vec<Failure>,
    owes_verdict: bool,
    output_error: Option<io::Error>,
    /// Whether standard output takes no more.
    is_unheard: bool,
    worst: Status,
}

fn json_without_memory() -> String {
    let error = Failure { status: Status::Unknown, ..Failure::usage("out of memory", &[]) };
    format!("{}\n", json!({ "verdict": null, "errors": [error.to_json()], "warnings": [] }))
}

impl Run {
    pub fn new(options: Common) -> Run {
        let output = if options.json { json_without_memory() } else { String::new() };
        memory::prepare(LastWords { output, status: Status::Unknown });
        let bar = Bar::start();
        let observer = bar.clone();
        let mut budget = Budget::new().on_progress(move |progress| observer.update(progress));
        if let Some(threads) = options.threads {
            budget = budget.threads(threads.get());
        }
        if let Some(timeout) = options.timeout {
            budget = budget.total_timeout(timeout);
        }
        if let Some(size) = options.max_size {
            budget = budget.max_size(size);
        }
        let mut report = Object::default();
        report.set("verdict", Value::Null);
        Run {
            budget,
            options,
            bar,
            warnings: Vec::new(),
            errors: Vec::new(),
            report,
            owes_verdict: false,
            output_error: None,
            is_unheard: false,
            worst: Status::True,
        }
    }

    /// Notes whether a verdict is still to come, in whose place a limit says `unknown`.
    pub fn owe_verdict(&mut self, is_owed: bool) {
        self.owes_verdict = is_owed;
        self.prepare_last_text(if is_owed { "unknown\n" } else { "" }, Status::Unknown);
    }

    /// The last verdict is given, and stands even if explaining it exhausts the memory.
    pub fn stand_by(&self, status: Status) {
        self.prepare_last_text("", status);
    }

    /// The last words of `--json` stay as they were set at the start.
    fn prepare_last_text(&self, text: &str, status: Status) {
        if !self.options.json {
            memory::prepare(LastWords { output: text.to_owned(), status });
        }
    }

    /// Reads an operand of any kind, and heeds its warnings.
    pub fn read_documents(&mut self, operand: &Operand) -> Result<Vec<Document>, Failure> {
        let documents = match operand {
            Operand::Path(_) => self.read(operand, None, Document::read_all)?,
            Operand::Text(..) => self
                .read(operand, None, Property::read_all)?
                .into_iter()
                .map(Document::Property)
                .collect(),
        };
        documents.iter().for_each(|document| self.warn(document.warnings()));
        self.heed_warnings().map(|()| documents)
    }

    /// The same, where a stream will not do.
    pub fn read_document(&mut self, operand: &Operand) -> Result<Document, Failure> {
        let count = |all: Vec<_>| {
            Failure::usage(
                format!("{}: expected one property, but this holds {}", operand.title(), all.len()),
                &[],
            )
        };
        self.read_documents(operand)?.try_into().map(|[only]: [_; 1]| only).map_err(count)
    }

    /// Treats the items of a stream in turn, each with a report of its own, and gives the worst status.
    pub fn each<T>(
        &mut self,
        items: Vec<T>,
        mut treat: impl FnMut(T, &mut Run) -> Result<Status, Failure>,
    ) -> Result<Status, Failure> {
        let (count, owes_verdict) = (items.len(), self.owes_verdict);
        for (item, number) in items.into_iter().zip(1..) {
            self.owe_verdict(owes_verdict);
            let mut result = treat(item, self);
            if count > 1 {
                self.report.set("item", number);
                result.as_mut().err().into_iter().for_each(|failure| {
                    failure.message.help.push(format!("this is about property {number} of {count}"))
                });
            }
            if number == count || self.is_unheard {
                return result;
            }
            self.conclude(result);
        }
        Ok(Status::True)
    }

    /// Reads an operand, in the last format of `--from` that holds what is `wanted`.
    pub fn read<T: Send + 'static>(
        &self,
        operand: &Operand,
        wanted: Option<Content>,
        reader: impl FnOnce(Input, &Budget) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Failure> {
        let formats = self.options.from.iter().copied().filter(|&format| {
            operand.can_be(format) && wanted.is_none_or(|wanted| format.content() == wanted)
        });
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
        warnings.iter().for_each(|warning| self.caution(warning.into()));
    }

    /// A warning of the program's own.
    pub fn caution(&mut self, warning: Message) {
        let level = if self.options.strict { Level::ERROR } else { Level::WARNING };
        self.bar.without(|| warning.print(level));
        self.warnings.push(warning);
    }

    /// [`Self::warn`], and then [`Self::heed_warnings`].
    pub fn heed(&mut self, warnings: &[Diagnostic]) -> Result<(), Failure> {
        self.warn(warnings);
        self.heed_warnings()
    }

    /// Fails if there were warnings and `--strict` is on.
    pub fn heed_warnings(&self) -> Result<(), Failure> {
        if self.options.strict && !self.warnings.is_empty() {
            return Err(Failure::usage("stopped, because --strict makes warnings errors", &[]));
        }
        Ok(())
    }

    pub fn complain(&mut self, failure: Failure) {
        self.bar.without(|| failure.message.print(Level::ERROR));
        self.errors.push(failure);
    }

    /// Shows counts and a time, and returns the counts. Times go to standard
    /// error only, so that standard output is the same on every run.
    pub fn show_counts(&self, subject: &str, counts: &[(&str, u64)], time: Duration) -> Value {
        let seconds = format!("{:.4}", time.as_secs_f64());
        let rows = counts
            .iter()
            .filter(|&&(_, count)| count > 0)
            .map(|(key, count)| (key.replace('_', " "), count.to_string()));
        let rows = rows
            .chain([("seconds".to_owned(), seconds)])
            .map(|(key, figure)| format!("\n  {key:<24}{figure:>12}"));
        let _ = self.bar.without(|| {
            writeln!(io::stderr(), "{}{}", printable(subject), String::from_iter(rows))
        });
        counts.iter().copied().collect()
    }

    pub fn wants_json(&self) -> bool {
        self.options.json
    }

    /// A line of the answer, unless the answer is JSON.
    pub fn say(&mut self, line: impl Display) {
        if self.owes_verdict {
            self.owe_verdict(false);
        }
        if !self.options.json {
            self.print(|out| writeln!(out, "{line}"));
        }
    }

    /// A yes or a no, and the lines that say why.
    pub fn give_verdict(
        &mut self,
        verdict: bool,
        lines: impl IntoIterator<Item = String>,
    ) -> Status {
        self.report.set("verdict", verdict);
        self.say(
            lines.into_iter().fold(verdict.to_string(), |all, line| all + "\n" + &printable(&line)),
        );
        if verdict { Status::True } else { Status::False }
    }

    /// Writes a result to a file or else to standard output, which with `--json` is the key `output`.
    pub fn deliver(
        &mut self,
        path: Option<&Path>,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Failure> {
        self.budget.check_time()?;
        let failed = |error| {
            Failure::usage(
                format!("cannot write {}: {error}", path.unwrap_or(Path::new("-")).display()),
                &[],
            )
        };
        match path.filter(|path| *path != Path::new("-")) {
            Some(path) => files::replace(path, write).map_err(failed)?,
            None if self.options.json => {
                let mut text = Vec::new();
                write(&mut text).map_err(failed)?;
                self.report.set("output", String::from_utf8_lossy(&text));
            }
            None => self.print(write),
        }
        Ok(())
    }

    fn print(&mut self, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) {
        let mut output = BufWriter::new(io::stdout().lock());
        let written = self.bar.without(|| write(&mut output).and_then(|()| output.flush()));
        self.is_unheard |= written.is_err();
        // A reader that has seen enough, such as `head`, is no failure.
        if let Some(error) = written.err().filter(|error| error.kind() != io::ErrorKind::BrokenPipe)
        {
            self.output_error = Some(error);
        }
    }

    /// Ends the answer about one input.
    fn conclude(&mut self, result: Result<Status, Failure>) {
        let status = result.unwrap_or_else(|failure| {
            let status = failure.status;
            self.complain(failure);
            self.report.set("verdict", Value::Null);
            if status == Status::Unknown && self.owes_verdict {
                self.say("unknown");
            }
            status
        });
        self.worst = self.worst.max(status);
        let mut report = std::mem::take(&mut self.report);
        self.report.set("verdict", Value::Null);
        report.set("errors", Value::from_iter(self.errors.drain(..).map(|own| own.to_json())));
        report.set("warnings", Value::from_iter(self.warnings.drain(..).map(|own| own.to_json())));
        if self.options.json {
            self.print(|out| writeln!(out, "{report}"));
        }
    }

    pub fn finish(mut self, result: Result<Status, Failure>) -> Status {
        self.bar.stop();
        self.conclude(result);
        let Some(error) = self.output_error.take() else { return self.worst };
        self.complain(Failure::usage(format!("cannot write the answer: {error}"), &[]));
        Status::BadInput
    }
}
