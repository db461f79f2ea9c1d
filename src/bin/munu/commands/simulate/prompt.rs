//! Choices from a person at a terminal, with history and completion.
//!
//! A line that fails is reported, and the next is read. Ctrl-C drops the line that is being typed, or stops
//! a random walk. Each line has the whole of `--timeout`.

use std::io::{self, IsTerminal};

use rustyline::completion::Completer;
use rustyline::config::{Behavior, CompletionType, Config};
use rustyline::error::ReadlineError;
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::history::MemHistory;
use rustyline::validate::Validator;
use rustyline::{Context, Editor, Helper};

use super::command::{Command, NAMES, line_for};
use super::session::{Flow, Session};
use super::show_unless_internal;
use crate::output::message::printable;
use crate::process::interrupts::catch_interrupt;
use crate::run::Run;
use crate::status::Failure;

const PROMPT: &str = "munu> ";
const GREETING: &str = "Choose a step by its number or its label. `help` lists the commands.";

pub fn converse(session: &mut Session, run: &mut Run) -> Result<(), Failure> {
    let mut editor = editor().map_err(cannot_read)?;
    run.print_line(GREETING);
    show_unless_internal(session.show_steps(run), run)?;
    while !run.is_stdout_closed() {
        editor.set_helper(Some(Completions::of(session)));
        let line = editor.readline(PROMPT);
        run.budget.restart_clock();
        let line = match line {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => break,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                run.show_error(Failure::bad_input("this line is not in UTF-8"));
                continue;
            }
            Err(error) => return Err(cannot_read(error)),
        };
        for line in line.lines() {
            match execute(line, session, run) {
                Ok(Flow::Continue) => {}
                Ok(Flow::Quit) => return Ok(()),
                Err(failure) => {
                    // The rest of a pasted text was meant for another state.
                    show_unless_internal(Err(failure), run)?;
                    break;
                }
            }
        }
    }
    Ok(())
}

fn execute(line: &str, session: &mut Session, run: &mut Run) -> Result<Flow, Failure> {
    match Command::parse(line)? {
        walk @ Command::Random(_) => catch_interrupt(|| session.execute(walk, run)),
        other => session.execute(other, run),
    }
}

fn editor() -> Result<Editor<Completions, MemHistory>, ReadlineError> {
    // The prompt stays on the terminal if the answers go elsewhere.
    let behavior = if io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm };
    let config = Config::builder()
        .auto_add_history(true)
        .completion_type(CompletionType::List)
        .behavior(behavior)
        .build();
    Editor::with_history(config, MemHistory::new())
}

fn cannot_read(error: ReadlineError) -> Failure {
    Failure::bad_input(format!("cannot read from the terminal: {error}"))
}

/// The lines that Tab offers: the enabled labels, and the commands.
struct Completions {
    lines: Vec<String>,
}

impl Completions {
    fn of(session: &mut Session) -> Completions {
        let mut lines = Vec::from(NAMES.map(str::to_owned));
        for step in session.enabled().unwrap_or_default() {
            // A label with a control character is chosen by its number.
            if printable(&step.label) == step.label {
                lines.push(line_for(&step.label));
            }
        }
        lines.sort_unstable();
        lines.dedup();
        Completions { lines }
    }
}

impl Completer for Completions {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = line[..cursor].trim_start();
        let fitting = self.lines.iter().filter(|own| own.starts_with(typed));
        Ok((cursor - typed.len(), fitting.cloned().collect()))
    }
}

impl Hinter for Completions {
    type Hint = String;
}

impl Highlighter for Completions {}

impl Validator for Completions {}

impl Helper for Completions {}
