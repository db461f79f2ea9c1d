//! `munu completions`: a script that completes commands and options in a shell.

use clap::builder::PossibleValuesParser;
use clap::{Arg, Args, Command};
use clap_complete::Shell;
use munu::{Family, Format};

use super::generate::GAME_TREE;
use crate::run::Run;
use crate::status::{Failure, Status};

pub const EXAMPLES: &str = "\
Examples:
  munu completions bash > ~/.local/share/bash-completion/completions/munu
  munu completions zsh > ~/.zfunc/_munu          with ~/.zfunc in $fpath
  munu completions fish > ~/.config/fish/completions/munu.fish";

#[derive(Args)]
pub struct Options {
    /// The shell that will read the script
    shell: Shell,
}

pub fn run(options: &Options, program: Command, run: &mut Run) -> Result<Status, Failure> {
    let mut program = with_possible_values(program).mut_subcommands(with_possible_values);
    let mut script = Vec::new();
    clap_complete::generate(options.shell, &mut program, "munu", &mut script);
    run.write_result(None, |out| out.write_all(&script))?;
    Ok(Status::True)
}

/// Tells clap the values of the arguments that the library parses, so that it can offer them.
fn with_possible_values(command: Command) -> Command {
    let name = command.get_name().to_owned();
    command.mut_args(|argument| match possible_values(&name, &argument) {
        Some(values) => argument.value_parser(PossibleValuesParser::new(values)),
        None => argument,
    })
}

fn possible_values(command: &str, argument: &Arg) -> Option<Vec<&'static str>> {
    match argument.get_id().as_str() {
        "from" => Some(formats_except(&[Format::S1s, Format::Svg, Format::Latex])),
        "to" => Some(formats_except(&[Format::Ctl, Format::Sol, Format::Mcrl2, Format::Lts])),
        "over" => Some(classes(command)),
        "family" => Some(Family::all().iter().map(Family::name).chain([GAME_TREE]).collect()),
        _ => None,
    }
}

fn formats_except(excluded: &[Format]) -> Vec<&'static str> {
    let formats = Format::ALL.iter().filter(|format| !excluded.contains(format));
    formats.map(|format| format.extension()).collect()
}

/// The classes without a number that `--over` takes in `command`.
fn classes(command: &str) -> Vec<&'static str> {
    match command {
        "interpolate" => vec!["lattices"],
        "collapse" => vec!["all", "words", "trees", "dag", "nested-words", "transitive"],
        "implies" | "equiv" => vec!["all", "words", "trees", "lattices"],
        _ => vec!["all", "words", "trees"],
    }
}
