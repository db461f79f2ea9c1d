//! The `munu` program: arguments, messages and reports around the library.

mod answers;
mod arguments;
mod between;
mod check;
mod classify;
mod collapse;
mod compare;
mod completions;
mod console;
mod convert;
mod data;
mod decide;
mod destination;
mod explain;
mod files;
mod generate;
mod info;
mod interrupts;
mod json;
mod lattices;
mod memory;
mod operands;
mod options;
mod progress;
mod remedies;
mod run;
mod solve;
mod status;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use arguments::{Arguments, Command};
use run::Run;

fn main() -> ExitCode {
    let matches = Arguments::command().get_matches();
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let order = matches.subcommand().map_or(&matches, |(_, matches)| matches);
    let mut run = Run::new(arguments.common);
    let result = match arguments.command {
        Command::Check(options) => check::run(&options, order, &mut run),
        Command::Solve(options) => solve::solve(&options, &mut run),
        Command::Verify(options) => solve::verify(&options, &mut run),
        Command::Collapse(options) => collapse::run(&options, &mut run),
        Command::Sat(options) => decide::sat(&options, &mut run),
        Command::Implies(options) => decide::implies(&options, order, &mut run),
        Command::Equiv(options) => decide::equiv(&options, order, &mut run),
        Command::Separate(options) => between::separate(&options, order, &mut run),
        Command::Interpolate(options) => between::interpolate(&options, order, &mut run),
        Command::Classify(options) => classify::run(&options, &mut run),
        Command::Info(options) => info::run(&options, &mut run),
        Command::Convert(options) => convert::convert(&options, &mut run),
        Command::Completions(options) => completions::run(&options, Arguments::command(), &mut run),
        Command::Generate(options) => generate::run(&options, &mut run),
    };
    ExitCode::from(run.finish(result) as u8)
}
