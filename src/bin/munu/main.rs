//! The `munu` program: arguments, messages and reports around the library's public API.
//!
//! - [`commands`] has a module for each command, and [`reasoning`] what the commands that decide
//!   questions about properties share.
//! - [`run`] holds the state of one run, through which every command reads, warns and prints.
//! - [`status`] says how a run ends, and which errors it may survive.
//! - [`options`], [`input`] and [`output`] are the common options, operands and destinations.
//! - [`process`] deals with the operating system: memory and signals.

mod commands;
mod input;
mod options;
mod output;
mod process;
mod reasoning;
mod relations;
mod run;
mod status;

use std::io::{self, Write};
use std::process::ExitCode;

use annotate_snippets::Level;
use clap::{CommandFactory, FromArgMatches};

use commands::Arguments;
use run::Run;
use status::{Failure, Status};

fn main() -> ExitCode {
    let matches = match Arguments::command().try_get_matches() {
        Ok(matches) => matches,
        Err(message) => return ExitCode::from(print_usage(&message).code()),
    };
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let command_matches = matches.subcommand().map_or(&matches, |(_, matches)| matches);

    let mut run = Run::new(arguments.global);
    let result = arguments.command.run(command_matches, &mut run);
    ExitCode::from(run.finish(result).code())
}

/// Prints the help, the version or a mistake in the command line. clap's own `exit` would report
/// success even if the text is lost.
fn print_usage(message: &clap::Error) -> Status {
    let printed = message.print().and_then(|()| io::stdout().flush());
    if message.use_stderr() {
        return Status::BadInput;
    }
    match printed {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            let failure = Failure::cannot_write("the answer", error);
            failure.message.print(Level::ERROR);
            failure.status()
        }
        _ => Status::True,
    }
}
