//! `munu verify`: whether a solution of a game is right.

use std::path::PathBuf;

use clap::Args;
use munu::{Content, Game, Solution};

use crate::input::operands::{Operand, validate_standard_input};
use crate::input::parity::ParityOption;
use crate::output::json::{Details, games as json};
use crate::run::Run;
use crate::status::{Failure, Status};

pub const EXAMPLES: &str = "\
Example:
  munu verify arbiter.pg arbiter.sol";

#[derive(Args)]
pub struct Options {
    /// A PGSolver game or a textual Boolean equation system
    game: PathBuf,

    /// A solution in PGSolver's format
    solution: PathBuf,

    #[command(flatten)]
    parity: ParityOption,
}

pub fn run(options: &Options, run: &mut Run) -> Result<Status, Failure> {
    run.expect_verdict();
    let operands = [Operand::Path(options.game.clone()), Operand::Path(options.solution.clone())];
    validate_standard_input(&operands)?;
    let [game_file, solution_file] = &operands;
    options.parity.apply(run);

    // The game is leaked because the thread that reads the solution borrows it, and is abandoned
    // at a timeout. The process ends with this command anyway.
    let game: &'static Game = Box::leak(Box::new(run.read_game(game_file)?));
    let solution = run.read(solution_file, Some(Content::Solution), |input, budget| {
        Solution::read(game, input, budget)
    })?;

    let Some(flaw) = solution.verify(&run.budget)? else {
        return Ok(run.give_verdict(true, &[]));
    };
    let status = run.give_verdict(false, &[flaw.to_string()]);
    run.report.details = Some(Details::Verify(json::Verify { flaw: flaw.into() }));
    Ok(status)
}
