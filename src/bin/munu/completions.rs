//! `munu completions`.

use clap::{Args, Command};
use clap_complete::Shell;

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

pub fn run(options: &Options, mut command: Command, run: &mut Run) -> Result<Status, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(options.shell, &mut command, "munu", &mut script);
    run.deliver(None, |out| out.write_all(&script)).map(|()| Status::True)
}
