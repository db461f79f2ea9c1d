//! The commands, each in a module with its `Options`, its `EXAMPLES` and its `run`.

mod check;
mod classify;
mod collapse;
mod completions;
mod convert;
mod equiv;
mod generate;
mod implies;
mod info;
mod interpolate;
mod refines;
mod sat;
mod separate;
mod simulate;
mod solve;
mod verify;

use clap::{ArgMatches, CommandFactory, Parser, Subcommand};

use crate::options::GlobalOptions;
use crate::reasoning::ComparisonOptions;
use crate::run::Run;
use crate::status::{Failure, Status};

const EXAMPLE: &str = "\
Example:
  munu check model.aut -e '[true*]<true>true'    is the model free of deadlock?";

const STATUSES: &str = "\
Exit status: 0 true or done, 1 false, 2 bad input or usage, 3 a limit was reached.";

/// A fast model checker for the modal mu-calculus, which also compares properties and solves parity games.
#[derive(Parser)]
#[command(name = "munu", version, after_help = format!("{EXAMPLE}\n\n{STATUSES}\nA solved game is done, whoever wins."), max_term_width = 100)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub global: GlobalOptions,
}

#[derive(Subcommand)]
pub enum Command {
    /// Decide whether the initial state of a model satisfies properties
    #[command(after_help = format!("{}\n\n{STATUSES}", check::EXAMPLES))]
    Check(check::Options),
    /// Step through a model at a prompt or at random, or replay a trace
    #[command(after_help = format!("{}\n\n{STATUSES}", simulate::EXAMPLES))]
    Simulate(simulate::Options),
    /// Solve a parity game or a Boolean equation system
    #[command(after_help = solve::EXAMPLES)]
    Solve(solve::Options),
    /// Check the regions and strategies of a game's solution, without solving
    #[command(after_help = format!("{}\n\n{STATUSES}", verify::EXAMPLES))]
    Verify(verify::Options),
    /// Remove fixpoint alternation, on a class of models or on one model
    #[command(after_help = format!("{}\n\n{STATUSES}", collapse::EXAMPLES))]
    Collapse(collapse::Options),
    /// Decide whether a property can hold
    #[command(after_help = format!("{}\n\n{STATUSES}", sat::EXAMPLES))]
    Sat(sat::Options),
    /// Decide whether one property follows from another
    #[command(after_help = format!("{}\n\n{STATUSES}", implies::EXAMPLES))]
    Implies(ComparisonOptions),
    /// Decide whether two properties say the same, or two models behave the same
    #[command(after_help = format!("{}\n\n{STATUSES}", equiv::EXAMPLES))]
    Equiv(equiv::Options),
    /// Decide whether a model does only what another allows
    #[command(after_help = format!("{}\n\n{STATUSES}", refines::EXAMPLES))]
    Refines(refines::Options),
    /// Find a property with less alternation that follows from one and excludes another
    #[command(after_help = format!("{}\n\n{STATUSES}", separate::EXAMPLES))]
    Separate(separate::Options),
    /// Find a term with less alternation that lies between two others in every complete lattice
    #[command(after_help = format!("{}\n\n{STATUSES}", interpolate::EXAMPLES))]
    Interpolate(interpolate::Options),
    /// Tell whether a property of words is safety, guarantee, obligation, recurrence or persistence
    #[command(after_help = format!("{}\n\n{STATUSES}", classify::EXAMPLES))]
    Classify(classify::Options),
    /// Describe a property, an automaton, a model or a game
    #[command(after_help = format!("{}\n\n{STATUSES}", info::EXAMPLES))]
    Info(info::Options),
    /// Write a file in another format, negate or determinise a property, or minimize a model
    #[command(after_help = format!("{}\n\n{}\n\n{STATUSES}", convert::EXAMPLES, convert::FORMATS))]
    Convert(convert::Options),
    /// Make a model, a formula or a game of any size
    #[command(after_help = format!("{}\n\n{STATUSES}", generate::EXAMPLES))]
    Generate(generate::Options),
    /// Write a script that completes munu's commands and options in a shell
    #[command(after_help = completions::EXAMPLES)]
    Completions(completions::Options),
}

impl Command {
    /// `matches` are those of the command itself. They tell the order of its operands.
    pub fn run(&self, matches: &ArgMatches, run: &mut Run) -> Result<Status, Failure> {
        match self {
            Command::Check(options) => check::run(options, matches, run),
            Command::Simulate(options) => simulate::run(options, run),
            Command::Solve(options) => solve::run(options, run),
            Command::Verify(options) => verify::run(options, run),
            Command::Collapse(options) => collapse::run(options, run),
            Command::Sat(options) => sat::run(options, run),
            Command::Implies(options) => implies::run(options, matches, run),
            Command::Equiv(options) => equiv::run(options, matches, run),
            Command::Refines(options) => refines::run(options, run),
            Command::Separate(options) => separate::run(options, matches, run),
            Command::Interpolate(options) => interpolate::run(options, matches, run),
            Command::Classify(options) => classify::run(options, run),
            Command::Info(options) => info::run(options, run),
            Command::Convert(options) => convert::run(options, run),
            Command::Generate(options) => generate::run(options, run),
            Command::Completions(options) => completions::run(options, Arguments::command(), run),
        }
    }
}
