//! The `munu` program: arguments, messages and reports around the library.

#[path = "commands/check/answers.rs"]
mod answers;
#[path = "commands/mod.rs"]
mod arguments;
#[path = "commands/separate.rs"]
mod between;
#[path = "commands/check/mod.rs"]
mod check;
#[path = "commands/classify.rs"]
mod classify;
#[path = "commands/collapse.rs"]
mod collapse;
#[path = "commands/equiv.rs"]
mod compare;
#[path = "commands/completions.rs"]
mod completions;
#[path = "output/message.rs"]
mod console;
#[path = "commands/convert.rs"]
mod convert;
#[path = "input/properties.rs"]
mod data;
#[path = "reasoning/mod.rs"]
mod decide;
#[path = "output/destination.rs"]
mod destination;
#[path = "commands/check/explain.rs"]
mod explain;
#[path = "output/files.rs"]
mod files;
#[path = "commands/generate.rs"]
mod generate;
#[path = "commands/info.rs"]
mod info;
#[path = "process/interrupts.rs"]
mod interrupts;
#[path = "output/json.rs"]
mod json;
#[path = "reasoning/lattices.rs"]
mod lattices;
#[path = "process/memory.rs"]
mod memory;
#[path = "input/operands.rs"]
mod operands;
mod options;
#[path = "output/progress.rs"]
mod progress;
#[path = "output/remedies.rs"]
mod remedies;
mod run;
#[path = "commands/solve.rs"]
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
