//! One run of a command: its budget, its report and its exit status.
//!
//! A command reads, warns and prints only through its [`Run`], so the global options apply to all
//! commands alike. It fills in [`Run::report`] as it goes, whether or not `--json` will print it.

mod messages;
mod printing;
mod reading;

use std::cell::RefCell;
use std::io;
use std::path::PathBuf;

use munu::{Budget, Hiding, Input, Parity};

use crate::options::GlobalOptions;
use crate::output::json::Report;
use crate::output::progress::Bar;
use crate::process::memory;
use crate::status::{Failure, Status};
pub use reading::POLL_INTERVAL;

pub struct Run {
    pub budget: Budget,
    pub bar: Bar,
    /// The report on the current input.
    pub report: Report,
    /// The equations of `--set`, for each specification that is read.
    settings: Vec<String>,
    /// The models that have been opened for `--set`, and are still to be read.
    opened: RefCell<Vec<(PathBuf, Input)>>,
    /// The value of `--depth`.
    pub max_depth: Option<u64>,
    /// What `--hide` asks of each model that is read.
    pub hiding: Option<Hiding>,
    /// The value of `--parity`.
    pub parity: Parity,
    options: GlobalOptions,
    /// Whether a verdict is still to be printed. If a limit is reached, `unknown` takes its place.
    is_verdict_pending: bool,
    /// Files that go to standard output, as `/dev/stdout` does. They follow the answer, whose first
    /// line must be the verdict.
    held_back: Vec<u8>,
    /// Whether a write to standard output has failed, so that further answers would be lost.
    is_stdout_closed: bool,
    /// Why it has failed, unless its reader has merely gone away.
    stdout_error: Option<io::Error>,
    /// The greatest status of the inputs that have been answered.
    worst_status: Status,
}

impl Run {
    pub fn new(options: GlobalOptions) -> Run {
        let output = if options.json { out_of_memory_json() } else { String::new() };
        memory::prepare_exit(output, Status::Unknown);
        let bar = Bar::start();
        Run {
            budget: budget(&options, bar.clone()),
            bar,
            report: Report::default(),
            settings: Vec::new(),
            opened: RefCell::default(),
            max_depth: None,
            hiding: None,
            parity: Parity::default(),
            options,
            is_verdict_pending: false,
            held_back: Vec::new(),
            is_stdout_closed: false,
            stdout_error: None,
            worst_status: Status::True,
        }
    }

    pub fn wants_json(&self) -> bool {
        self.options.json
    }

    /// The value of `--max-size`.
    pub fn max_size(&self) -> Option<u64> {
        self.options.max_size
    }

    /// Whether further answers would be lost.
    pub fn is_stdout_closed(&self) -> bool {
        self.is_stdout_closed
    }

    /// Notes that the next line of the answer is a verdict.
    pub fn expect_verdict(&mut self) {
        self.is_verdict_pending = true;
        self.prepare_out_of_memory("unknown\n", Status::Unknown);
    }

    fn stop_expecting_verdict(&mut self) {
        self.is_verdict_pending = false;
        self.prepare_out_of_memory("", Status::Unknown);
    }

    /// Sets the status that the run ends with if memory runs out from here on. After the last
    /// verdict this lets the verdict stand even if explaining it exhausts the memory.
    pub fn set_status_without_memory(&self, status: Status) {
        self.prepare_out_of_memory("", status);
    }

    /// With `--json` nothing is printed before the end, so the object from [`Run::new`] stays right.
    fn prepare_out_of_memory(&self, output: &str, status: Status) {
        if !self.options.json {
            memory::prepare_exit(output.to_owned(), status);
        }
    }

    /// Answers the items of a stream in turn, each with a report of its own. The result for the
    /// last item is returned, so that the command can pass it on to [`Run::finish`].
    pub fn answer_each<T>(
        &mut self,
        items: Vec<T>,
        mut answer: impl FnMut(T, &mut Run) -> Result<Status, Failure>,
    ) -> Result<Status, Failure> {
        let count = items.len();
        let each_has_verdict = self.is_verdict_pending;
        for (item, number) in items.into_iter().zip(1..) {
            if each_has_verdict {
                self.expect_verdict();
            }
            let mut result = answer(item, self);
            if count > 1 {
                self.report.item = Some(number);
                let help = format!("this is about property {number} of {count}");
                result = result.map_err(|failure| failure.with_help(help));
            }
            if number == count || self.is_stdout_closed {
                return result;
            }
            self.finish_item(result);
        }
        Ok(Status::True)
    }

    /// Ends the answer about one input, and starts an empty report for the next.
    fn finish_item(&mut self, result: Result<Status, Failure>) {
        let status = match result {
            Ok(status) => status,
            Err(failure) => self.fail_item(failure),
        };
        self.worst_status = self.worst_status.max(status);
        self.print_held_back();
        let report = std::mem::take(&mut self.report);
        if self.options.json {
            self.print(|out| {
                serde_json::to_writer(&mut *out, &report)?;
                writeln!(out)
            });
        }
    }

    fn fail_item(&mut self, failure: Failure) -> Status {
        let status = failure.status();
        self.show_error(failure);
        self.report.verdict = None;
        if status == Status::Unknown && self.is_verdict_pending {
            self.print_line("unknown");
        }
        status
    }

    /// Ends the run with the command's result, and returns the exit status.
    pub fn finish(mut self, result: Result<Status, Failure>) -> Status {
        self.bar.stop();
        self.finish_item(result);
        let Some(error) = self.stdout_error.take() else { return self.worst_status };
        let failure = Failure::cannot_write("the answer", error);
        let status = failure.status();
        self.show_error(failure);
        status
    }
}

fn budget(options: &GlobalOptions, bar: Bar) -> Budget {
    let mut budget = Budget::new().on_progress(move |progress| bar.update(progress));
    if let Some(threads) = options.threads {
        budget = budget.threads(threads.get());
    }
    if let Some(timeout) = options.timeout {
        budget = budget.total_timeout(timeout);
    }
    if let Some(size) = options.max_size {
        budget = budget.max_size(size);
    }
    budget
}

/// The line that `--json` prints if memory runs out.
fn out_of_memory_json() -> String {
    let errors = vec![Failure::limit("out of memory").into()];
    let report = Report { errors, ..Report::default() };
    serde_json::to_string(&report).expect("a report has only strings as keys") + "\n"
}
