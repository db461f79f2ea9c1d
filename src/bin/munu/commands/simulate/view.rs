//! The text that the simulator prints. Nothing from a model can control the terminal, and no list that was
//! not asked for floods it.

use std::io::{self, IsTerminal};
use std::path::Path;

use indexmap::IndexSet;
use munu::{ProcessMove, ProcessState, Replay, Step};

use super::Choices;
use crate::output::message::printable;
use crate::output::terminal::width_of_output;

/// The rows of a list on a terminal.
const MAX_ROWS: usize = 20;
/// The alternatives that a sentence names.
const MAX_ALTERNATIVES: usize = 8;
/// The characters that a sentence repeats of a label.
const MAX_QUOTED_LENGTH: usize = 72;
/// A longer cell does not widen its column.
const MAX_COLUMN_WIDTH: usize = 40;
/// The least room that the processes of a step get beside it. With less they go on lines of their own.
const MIN_DETAILS_WIDTH: usize = 24;
const DETAILS_INDENT: usize = 8;

/// Cuts long lists short.
#[derive(Clone, Copy)]
pub struct View {
    max_rows: usize,
    has_prompt: bool,
}

/// A step in a table.
struct Row<'a> {
    number: usize,
    text: String,
    moves: &'a [ProcessMove],
}

impl View {
    pub fn new(choices: Choices) -> View {
        // Off a terminal, nothing is left out.
        let max_rows = if io::stdout().is_terminal() { MAX_ROWS } else { usize::MAX };
        View { max_rows, has_prompt: choices == Choices::Prompt }
    }

    /// The line that stands for the rows that are left out, and says how to see them.
    fn omission(self, count: usize, commands: &str) -> String {
        let way = if self.has_prompt { commands } else { "the output in a pipe or a file" };
        format!("  ({count} more: see {way})")
    }

    /// It stands before the last steps of so many.
    pub fn omitted_steps(self, omitted: usize, count: usize) -> String {
        self.omission(omitted, &format!("`trace {count}`"))
    }

    /// How many of `count` rows are shown.
    pub fn rows_for(self, count: usize) -> usize {
        count.min(self.max_rows)
    }

    /// The `selected` steps of a state that has `count` in all, each with its number.
    pub fn enabled(self, state: u64, count: usize, selected: &[(usize, &Step)]) -> String {
        let mut text = format!("state {state} has {}", steps(count as u64));
        if selected.is_empty() {
            return text + ", of which none fits";
        }
        let (shown, rest) = selected.split_at(self.rows_for(selected.len()));
        let mut rows = Vec::new();
        for &(number, step) in shown {
            let text = format!("{} -> {}", label(step), step.target);
            rows.push(Row { number, text, moves: &step.details.moves });
        }
        text += &format!(":\n{}", table(&rows, |number| format!("[{number}]")));
        if let Some((next, _)) = rest.first() {
            text += "\n";
            text += &self.omission(rest.len(), &format!("`steps {next}` or `steps LABEL`"));
        }
        text
    }

    /// A state without steps, and what each process waits for.
    pub fn deadlock(self, state: u64, processes: &[ProcessState]) -> String {
        let mut text = format!("state {state} is a deadlock");
        if !processes.is_empty() && processes.iter().all(|process| process.has_terminated) {
            return text + ": every process has terminated";
        }
        let (shown, rest) = processes.split_at(self.rows_for(processes.len()));
        for process in shown {
            text += &format!("\n  {}", waiting(process));
        }
        if !rest.is_empty() {
            text += "\n";
            text += &self.omission(rest.len(), "`state`");
        }
        text
    }
}

/// The steps of a run from the index `first` on, each with its place in the run.
pub fn taken(initial: u64, path: &[Step], first: usize) -> String {
    let mut source = path[..first].last().map_or(initial, |step| step.target);
    let mut rows = Vec::new();
    for (number, step) in (first + 1..).zip(&path[first..]) {
        let text = format!("{source} --{}--> {}", label(step), step.target);
        rows.push(Row { number, text, moves: &step.details.moves });
        source = step.target;
    }
    table(&rows, |number| format!("{number}."))
}

/// The numbers of the `rows` rise, and `mark` spells them.
fn table(rows: &[Row], mark: fn(usize) -> String) -> String {
    let mark_width = rows.last().map_or(0, |row| mark(row.number).len());
    let widths = rows.iter().map(|row| row.text.chars().count());
    let text_width = widths.filter(|&width| width <= MAX_COLUMN_WIDTH).max().unwrap_or(0);
    let width = width_of_output().unwrap_or(usize::MAX);
    let mut lines = Vec::new();
    for row in rows {
        let start = format!("  {:>mark_width$} {:text_width$}", mark(row.number), row.text);
        let moves: Vec<_> = row.moves.iter().map(process_move).collect();
        add_wrapped(start, &moves.join("; "), width, &mut lines);
    }
    lines.join("\n")
}

/// Adds `start`, and after it `details`, which are broken at blanks to fit the width.
fn add_wrapped(start: String, details: &str, width: usize, lines: &mut Vec<String>) {
    let mut line = start + " ";
    let mut length = line.chars().count();
    let has_room = length + MIN_DETAILS_WIDTH <= width;
    let indent = if has_room { length } else { DETAILS_INDENT };
    for (index, word) in details.split_whitespace().enumerate() {
        let word_length = 1 + word.chars().count();
        let needs_new_line = match index {
            0 => !has_room,
            _ => length + word_length > width,
        };
        if needs_new_line {
            lines.push(line.trim_end().to_owned());
            line = " ".repeat(indent);
            length = indent;
        }
        line += &format!(" {word}");
        length += word_length;
    }
    lines.push(line.trim_end().to_owned());
}

/// All that is known of a state.
pub fn state(state: u64, parameters: &[(&str, &str)], processes: &[ProcessState]) -> String {
    let mut text = format!("state {state}");
    for (name, value) in parameters {
        text += &format!("\n  {}", assignment(name, value));
    }
    for process in processes {
        text += &format!("\n  {}", position(process));
        for (name, value) in &process.parameters {
            text += &format!("\n    {}", assignment(name, value));
        }
        if !process.offers.is_empty() {
            let offers = process.offers.iter().map(String::as_str);
            text += &format!("\n    offers {}", alternatives(offers));
        }
    }
    text
}

/// The lines that follow the verdict on a trace.
pub fn reason(replay: &Replay) -> Vec<String> {
    let length = steps(replay.steps.len() as u64);
    let mut lines = Vec::new();
    if let Some(mismatch) = &replay.mismatch {
        let place = if replay.steps.is_empty() {
            "at the start".to_owned()
        } else {
            format!("after {length}")
        };
        let label = quote(&mismatch.label);
        lines.push(format!("line {} of the trace: {label} is not possible {place}", mismatch.line));
        if mismatch.possible.is_empty() {
            lines.push("nothing is possible there".to_owned());
        } else {
            let possible = mismatch.possible.iter().map(String::as_str);
            lines.push(format!("possible instead: {}", alternatives(possible)));
        }
    } else if replay.steps.is_empty() {
        lines.push("the trace is empty, so every model has it".to_owned());
    } else {
        lines.push(format!("the model has a run with the trace's {length}"));
    }
    if replay.end_count > 1 {
        let count = replay.end_count;
        lines.push(format!("these labels lead to {count} or more states; this is a run to one"));
    }
    lines
}

pub fn saved(count: usize, path: &Path) -> String {
    format!("saved {} to {}", steps(count as u64), printable(&path.to_string_lossy()))
}

/// "1 step", "2 steps".
pub fn steps(count: u64) -> String {
    format!("{count} step{}", if count == 1 { "" } else { "s" })
}

/// The text between backticks, without its end if it is long.
pub fn quote(text: &str) -> String {
    match text.char_indices().nth(MAX_QUOTED_LENGTH) {
        Some((end, _)) => format!("`{}...`", printable(&text[..end])),
        None => format!("`{}`", printable(text)),
    }
}

/// The distinct labels, as in "`a`, `b` or `c`".
pub fn alternatives<'a>(labels: impl Iterator<Item = &'a str>) -> String {
    one_of(IndexSet::<&str>::from_iter(labels).into_iter().map(quote))
}

/// As in "1 for `a` or 3 for `b`".
pub fn numbered_alternatives(steps: &[(usize, &Step)]) -> String {
    one_of(steps.iter().map(|(number, step)| format!("{number} for {}", quote(&label(step)))))
}

fn one_of(items: impl ExactSizeIterator<Item = String>) -> String {
    let count = items.len();
    let mut shown: Vec<_> = items.take(MAX_ALTERNATIVES).collect();
    if count > shown.len() {
        shown.push(format!("{} more", count - shown.len()));
    }
    match shown.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => shown.concat(),
    }
}

/// The label of a step, and what is hidden in it.
fn label(step: &Step) -> String {
    match &step.details.hidden {
        Some(hidden) => printable(&format!("{} [hides {hidden}]", step.label)),
        None => printable(&step.label),
    }
}

/// As in "Sender, line 12: bit = true".
fn process_move(own: &ProcessMove) -> String {
    let mut text = format!("{}, line {}", printable(&own.name), own.line);
    let changes: Vec<_> = own.changes.iter().map(|(name, value)| assignment(name, value)).collect();
    if !changes.is_empty() {
        text += &format!(": {}", changes.join(", "));
    }
    text
}

fn position(process: &ProcessState) -> String {
    let name = printable(&process.name);
    match process.line {
        Some(line) => format!("{name} is at line {line}"),
        None if process.has_terminated => format!("{name} has terminated"),
        None => format!("{name} has stopped"),
    }
}

/// What keeps a process from moving at a deadlock.
fn waiting(process: &ProcessState) -> String {
    let Some(line) = process.line else { return position(process) };
    let name = printable(&process.name);
    if process.offers.is_empty() {
        return format!("{name} has no action enabled at line {line}");
    }
    let offers = alternatives(process.offers.iter().map(String::as_str));
    format!("{name} waits at line {line} for {offers}")
}

fn assignment(name: &str, value: &str) -> String {
    printable(&format!("{name} = {value}"))
}
