//! `--parity`: which priority decides a play in the game that a run reads.

use clap::Args;
use munu::{Document, Parity};

use super::operands::Operand;
use crate::options::one_of;
use crate::run::Run;
use crate::status::Failure;

#[derive(Args)]
pub struct ParityOption {
    /// Whether the largest or the smallest priority that recurs decides a play of the game [default: max]
    #[arg(long, value_name = "CONVENTION", value_parser = one_of(Parity::ALL, Parity::name))]
    parity: Option<Parity>,
}

impl ParityOption {
    pub fn is_given(&self) -> bool {
        self.parity.is_some()
    }

    /// Makes it apply to the games that the run reads from now on.
    pub fn apply(&self, run: &mut Run) {
        run.parity = self.parity.unwrap_or_default();
    }

    /// Fails if it is given for what is no game.
    pub fn validate(&self, documents: &[Document], operand: &Operand) -> Result<(), Failure> {
        if self.is_given() && !matches!(documents, [Document::Game(_)]) {
            let title = operand.title();
            return Err(Failure::bad_input(format!(
                "--parity applies to a game, which {title} is not"
            )));
        }
        Ok(())
    }
}
