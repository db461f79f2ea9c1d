//! What a line of input asks for. A line that is no command and no number is a label.

use std::path::PathBuf;

use super::view::quote;
use crate::status::Failure;

pub const NAMES: [&str; 8] = ["back", "help", "quit", "random", "save", "state", "steps", "trace"];

pub const HELP: &str = r#"NUMBER       take the step with this number
LABEL        take the step with this label, or the only one whose label starts so
"LABEL"      the same, for a label that reads like a command or a number
back [N]     go back one step, or N
random [N]   take one step at random, or N
steps [FROM] list the steps: from this number on, or those whose labels start so
state        show the processes or the parameters of the state
trace [N]    show the steps that were taken, or the last N
save FILE    write the steps that were taken, one label a line
help         show this
quit         leave, as Ctrl-D does"#;

#[derive(Debug, PartialEq, Eq)]
pub enum Command<'a> {
    /// The line is blank.
    Nothing,
    /// Takes the step with this number, which is in digits and may be too large for any.
    Number(&'a str),
    Label(&'a str),
    Back(u64),
    Random(u64),
    Steps(Selection<'a>),
    State,
    Trace(Option<u64>),
    Save(PathBuf),
    Help,
    Quit,
}

/// The steps to list.
#[derive(Debug, PartialEq, Eq)]
pub enum Selection<'a> {
    /// Those with this number or a higher one.
    From(usize),
    StartingWith(&'a str),
}

impl<'a> Command<'a> {
    pub fn parse(line: &'a str) -> Result<Command<'a>, Failure> {
        let line = line.trim();
        let (name, argument) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let argument = argument.trim_start();
        let without_argument = |command| {
            if argument.is_empty() {
                return Ok(command);
            }
            Err(misused(format!("`{name}` takes nothing after it")))
        };
        match name {
            "" => Ok(Command::Nothing),
            "back" => Ok(Command::Back(count(name, argument)?.unwrap_or(1))),
            "random" => Ok(Command::Random(count(name, argument)?.unwrap_or(1))),
            "trace" => Ok(Command::Trace(count(name, argument)?)),
            "steps" => Ok(Command::Steps(match argument.parse() {
                Ok(number) => Selection::From(number),
                Err(_) => Selection::StartingWith(unquoted(argument)),
            })),
            "save" if argument.is_empty() => {
                Err(misused("`save` needs the name of a file, as in `save run.trc`".to_owned()))
            }
            "save" => Ok(Command::Save(unquoted(argument).into())),
            "state" => without_argument(Command::State),
            "help" | "?" => without_argument(Command::Help),
            "quit" => without_argument(Command::Quit),
            _ if line.bytes().all(|byte| byte.is_ascii_digit()) => Ok(Command::Number(line)),
            _ => Ok(Command::Label(unquoted(line))),
        }
    }
}

/// The line that chooses a step by its label.
pub fn line_for(label: &str) -> String {
    match Command::parse(label) {
        Ok(Command::Label(read)) if read == label => label.to_owned(),
        _ => format!("\"{label}\""),
    }
}

fn count(name: &str, argument: &str) -> Result<Option<u64>, Failure> {
    if argument.is_empty() {
        return Ok(None);
    }
    match argument.parse() {
        Ok(count) => Ok(Some(count)),
        Err(_) => {
            Err(misused(format!("`{name}` takes a number of steps, not {}", quote(argument))))
        }
    }
}

fn misused(cause: String) -> Failure {
    Failure::bad_input(cause).with_help("a label that reads like a command goes in double quotes")
}

fn unquoted(text: &str) -> &str {
    text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(text)
}
