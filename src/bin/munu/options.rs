//! The options that all commands share, and the parsers of options' values.

use std::num::NonZeroUsize;
use std::str::FromStr;
use std::time::Duration;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use munu::{Binders, Error, Format};

use crate::output::remedies;

#[derive(Args)]
#[command(next_help_heading = "Options for every command")]
pub struct GlobalOptions {
    /// Print one JSON object, and nothing else, on standard output
    #[arg(long, global = true)]
    pub json: bool,

    /// Read the operands that can have this format as such, whatever their names: mcrl2, aut, fsm, lts, dot, mcf, mcl, ctl, ltl, hoa, mes, pg, bes or sol
    #[arg(long, global = true, value_name = "FORMAT", value_parser = parse_name::<Format>)]
    pub from: Vec<Format>,

    /// How far mu, nu, forall, exists and lambda reach: as in mCRL2 since 202507, or as far right as they can
    #[arg(long, global = true, value_name = "REACH", default_value_t, value_parser = one_of(Binders::ALL, Binders::name))]
    pub binders: Binders,

    /// Of the several labels on each transition of an .fsm file, read the Nth, counted from 1
    #[arg(long, global = true, value_name = "N", value_parser = parse_positive)]
    pub edge_label: Option<NonZeroUsize>,

    /// Treat warnings as errors
    #[arg(long, global = true)]
    pub strict: bool,

    /// Use at most N threads [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = parse_positive)]
    pub threads: Option<NonZeroUsize>,

    /// Give up after this time
    #[arg(long, global = true, value_name = "SECONDS", value_parser = parse_seconds)]
    pub timeout: Option<Duration>,

    /// Give up rather than hold more than N states, vertices, edges, equations or positions [default: enough for a few gigabytes]
    #[arg(long, global = true, value_name = "N", value_parser = parse_size)]
    pub max_size: Option<u64>,
}

fn parse_positive(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().or(Err("expected a whole number, at least 1"))
}

fn parse_size(text: &str) -> Result<u64, &'static str> {
    text.parse().or(Err("expected a whole number in digits, such as 10000000"))
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let expected = "expected a number of seconds, such as 30 or 0.5";
    let seconds = text.parse().or(Err(expected))?;
    Duration::try_from_secs_f64(seconds).or(Err(expected))
}

/// The parser for a value whose names the library knows, such as a format.
pub fn parse_name<T: FromStr<Err = Error>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|error: Error| remedies::plain_text(error.diagnostic()))
}

/// Like [`parse_name`], for a value whose names `--help` lists.
pub fn one_of<T>(
    all: &[T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> + use<T>
where
    T: Copy + FromStr<Err = Error> + Send + Sync + 'static,
{
    let names = all.iter().copied().map(name);
    PossibleValuesParser::new(names).try_map(|name| parse_name::<T>(&name))
}
