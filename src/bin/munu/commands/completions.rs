//! `munu completions`.

use clap::builder::PossibleValuesParser;
use clap::{Arg, Args, Command};
use clap_complete::Shell;
use munu::{Family, Format};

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

/// The values of these arguments are parsed by the library, so clap does not know them.
fn with_values(command: &str, argument: Arg) -> Arg {
    let formats = |others: &[Format]| {
        Vec::from_iter(
            Format::ALL
                .iter()
                .filter(|format| !others.contains(format))
                .map(|format| format.extension()),
        )
    };
    let values = match argument.get_id().as_str() {
        "from" => formats(&[Format::S1s, Format::Dot, Format::Svg]),
        "to" => formats(&[Format::Ctl, Format::Sol]),
        "over" => match command {
            "classify" => vec!["words"],
            "interpolate" => vec!["lattices"],
            "collapse" => vec!["all", "words", "trees", "dag", "nested-words"],
            "implies" | "equiv" => vec!["all", "words", "trees", "lattices"],
            _ => vec!["all", "words", "trees"],
        },
        "family" => Family::all().iter().map(Family::name).chain(["game-tree"]).collect(),
        _ => return argument,
    };
    argument.value_parser(PossibleValuesParser::new(values))
}

pub fn run(options: &Options, command: Command, run: &mut Run) -> Result<Status, Failure> {
    let complete = |command: Command| {
        let name = command.get_name().to_owned();
        command.mut_args(|argument| with_values(&name, argument))
    };
    let (mut command, mut script) = (complete(command).mut_subcommands(complete), Vec::new());
    clap_complete::generate(options.shell, &mut command, "munu", &mut script);
    run.deliver(None, |out| out.write_all(&script)).map(|()| Status::True)
}
