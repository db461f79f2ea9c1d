//! The options that all commands share.

use std::num::NonZeroUsize;
use std::str::FromStr;
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use munu::Format;

#[derive(Args)]
#[command(next_help_heading = "Options for every command")]
pub struct Common {
    /// Print one JSON object, and nothing else, on standard output
    #[arg(long, global = true)]
    pub json: bool,

    /// Read the operands that can have this format as such, whatever their names: aut, fsm, mcf, mcl, ctl, ltl, hoa, mes, pg, bes or sol
    #[arg(long, global = true, value_name = "FORMAT")]
    pub from: Vec<Format>,

    /// Treat warnings as errors
    #[arg(long, global = true)]
    pub strict: bool,

    /// Use at most N threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = threads)]
    pub threads: Option<NonZeroUsize>,

    /// Give up after this time
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,

    /// Give up rather than hold more than N states, vertices, edges, equations or positions [default: enough for a few gigabytes]
    #[arg(long, global = true, value_name = "N", value_parser = size)]
    pub max_size: Option<u64>,
}

fn threads(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().or(Err("expected a whole number, at least 1"))
}

fn size(text: &str) -> Result<u64, &'static str> {
    text.parse().or(Err("expected a whole number in digits, such as 10000000"))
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
