//! The command line, and the options that all commands share.

use std::num::NonZeroUsize;
use std::str::FromStr;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use munu::Format;

use crate::{check, collapse, convert, equiv, info, solve};

const STATUSES: &str = "\
Exit status: 0 true or done, 1 false, 2 bad input or usage, 3 a limit was reached.";

/// A fast model checker for the modal mu-calculus, and a solver for parity games.
#[derive(Parser)]
#[command(name = "munu", version, after_help = STATUSES, max_term_width = 100)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Subcommand)]
pub enum Command {
    /// Decide whether the initial state of a model satisfies properties
    #[command(after_help = format!("{}\n\n{STATUSES}", check::EXAMPLES))]
    Check(check::Options),
    /// Solve a parity game or a Boolean equation system
    #[command(after_help = solve::SOLVE_EXAMPLES)]
    Solve(solve::SolveOptions),
    /// Check the regions and strategies of a game's solution, without solving
    #[command(after_help = format!("{}\n\n{STATUSES}", solve::VERIFY_EXAMPLES))]
    Verify(solve::VerifyOptions),
    /// Remove fixpoint alternation, on a class of models or on one model
    #[command(after_help = collapse::EXAMPLES)]
    Collapse(collapse::Options),
    /// Decide whether two models are strongly bisimilar
    #[command(after_help = format!("{}\n\n{STATUSES}", equiv::EXAMPLES))]
    Equiv(equiv::Options),
    /// Describe a property, a model or a game
    #[command(after_help = info::EXAMPLES)]
    Info(info::Options),
    /// Write a file in another format, negate a property, or minimize a model
    #[command(after_help = convert::CONVERT_EXAMPLES)]
    Convert(convert::ConvertOptions),
    /// Make a model, a formula or a game of any size
    #[command(after_help = convert::GENERATE_EXAMPLES)]
    Generate(convert::GenerateOptions),
}

#[derive(Args)]
#[command(next_help_heading = "Options for every command")]
pub struct Common {
    /// Print one JSON object, and nothing else, on standard output
    #[arg(long, global = true)]
    pub json: bool,

    /// Read the operands that can have this format as such, whatever their names: aut, fsm, mcf, mcl, mes, pg, bes or sol
    #[arg(long, global = true, value_name = "FORMAT")]
    pub from: Vec<Format>,

    /// Treat warnings as errors
    #[arg(long, global = true)]
    pub strict: bool,

    /// Use at most N threads [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<NonZeroUsize>,

    /// Give up after this time
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,

    /// Give up rather than hold more than N states, vertices, edges, equations or positions [default: 250000000, but 10000000 nodes of a formula]
    #[arg(long, global = true, value_name = "N")]
    pub max_size: Option<u64>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("expected a number of seconds, such as 30 or 0.5")
}

/// A parser for options that `--help` lists by their names.
pub fn one_of<T>(
    all: &[T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> + use<T>
where
    T: Copy + FromStr<Err = munu::Error> + Send + Sync + 'static,
{
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(|name| name.parse::<T>())
}
