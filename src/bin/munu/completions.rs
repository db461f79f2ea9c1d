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
fn with_values(argument: Arg) -> Arg {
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
        "over" => vec!["all", "words", "trees", "lattices", "dag", "nested-words"],
        "family" => Family::all().iter().map(Family::name).chain(["game-tree"]).collect(),
        _ => return argument,
    };
    argument.value_parser(PossibleValuesParser::new(values))
}

pub fn run(options: &Options, command: Command, run: &mut Run) -> Result<Status, Failure> {
    let (mut command, mut script) = (
        command.mut_args(with_values).mut_subcommands(|own| own.mut_args(with_values)),
        Vec::new(),
    );
    clap_complete::generate(options.shell, &mut command, "munu", &mut script);
    run.deliver(None, |out| out.write_all(&script)).map(|()| Status::True)
}
