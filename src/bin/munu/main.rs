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

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use commands::Arguments;
use run::Run;

fn main() -> ExitCode {
    let matches = Arguments::command().get_matches();
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let command_matches = matches.subcommand().map_or(&matches, |(_, matches)| matches);

    let mut run = Run::new(arguments.global);
    let result = arguments.command.run(command_matches, &mut run);
    ExitCode::from(run.finish(result).code())
}
