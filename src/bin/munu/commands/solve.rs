//! `munu solve` and `munu verify`.

use std::path::PathBuf;
use std::time::Instant;

use clap::Args;
use munu::{Content, Flaw, Game, Player, Solution, Solver};
use serde_json::json;

use crate::files;
use crate::operands::Operand;
use crate::options::one_of;
use crate::run::Run;
use crate::status::{Failure, Status};

pub const SOLVE_EXAMPLES: &str = "\
Examples:
  munu solve arbiter.pg                    does Even win the initial vertex?
  munu solve arbiter.pg.gz -o arbiter.sol  also write the regions and strategies
  munu solve system.txt                    is the initial variable of a BES true?

The status is 0 whoever wins, 2 for bad input, and 3 if a limit was reached.";

pub const VERIFY_EXAMPLES: &str = "\
Example:
  munu verify arbiter.pg arbiter.sol";

#[derive(Args)]
pub struct SolveOptions {
    /// A PGSolver game or a textual Boolean equation system, perhaps compressed, or - for standard input
    game: PathBuf,

    /// Write both regions and both strategies here; with -, they replace the verdict on standard output
    #[arg(short, long, value_name = "SOLUTION")]
    output: Option<PathBuf>,

    /// The algorithm; auto changes course when one is on its worst case
    #[arg(long, value_name = "NAME", default_value = "auto", value_parser = one_of(Solver::ALL, Solver::name))]
    solver: Solver,

    /// Pass the solution through the independent checker before answering
    #[arg(long)]
    verify: bool,

    /// Show sizes, work and times on standard error
    #[arg(long)]
    stats: bool,
}

#[derive(Args)]
pub struct VerifyOptions {
    /// A PGSolver game or a textual Boolean equation system
    game: PathBuf,

    /// A solution in PGSolver's format
    solution: PathBuf,
}

fn read_game(operand: &Operand, run: &mut Run) -> Result<Game, Failure> {
    let game = run.read(operand, Some(Content::Game), Game::read)?;
    run.heed(game.warnings()).map(|()| game)
}

pub fn solve(options: &SolveOptions, run: &mut Run) -> Result<Status, Failure> {
    run.owe_verdict(true);
    let operand = Operand::Path(options.game.clone());
    options
        .output
        .iter()
        .try_for_each(|path| files::vet(path, Some(Content::Solution), [&operand]))?;
    let started = Instant::now();
    let game = read_game(&operand, run)?;
    if options.stats {
        let sizes = run.show_counts(
            &operand.name(),
            &[("vertices", game.vertex_count()), ("edges", game.edge_count())],
            started.elapsed(),
        );
        run.report.set("game", sizes);
    }

    let started = Instant::now();
    let solution = game.solve(options.solver, &run.budget)?;
    if options.stats {
        let (solving, both) = (run.bar.stage_time(), started.elapsed());
        run.show_counts("preparing", &[], both.saturating_sub(solving));
        let work = run.show_counts(options.solver.name(), &[("steps", solution.steps())], solving);
        run.report.set("stats", work);
    }
    if options.verify {
        if let Some(flaw) = solution.verify(&run.budget)? {
            return Err(Failure::own_fault(format!("the solution is wrong: {flaw}")));
        }
        run.report.set("verified", true);
    }

    if let Some(path) = &options.output {
        run.deliver(Some(path), |out| solution.write(out))?;
    }
    let verdict = solution.winner(game.initial_vertex()) == Some(Player::Even);
    if options.output.as_ref().is_none_or(|path| path.as_os_str() != "-") {
        run.say(verdict);
    }
    run.report.set("verdict", verdict);
    run.report.set("initial", game.initial_vertex());
    run.report.set("won_by_even", solution.region_size(Player::Even));
    run.report.set("won_by_odd", solution.region_size(Player::Odd));
    Ok(Status::True)
}

pub fn verify(options: &VerifyOptions, run: &mut Run) -> Result<Status, Failure> {
    run.owe_verdict(true);
    let operands = [&options.game, &options.solution].map(|path| Operand::Path(path.clone()));
    Operand::vet_standard_input(&operands)?;
    // The process ends with this command, and a reader that the timeout abandons may outlive it.
    let game: &'static Game = Box::leak(Box::new(read_game(&operands[0], run)?));
    let solution = run.read(&operands[1], Some(Content::Solution), |input, budget| {
        Solution::read(game, input, budget)
    })?;
    let flaw = solution.verify(&run.budget)?;
    run.say(flaw.is_none());
    run.report.set("verdict", flaw.is_none());
    let Some(flaw) = flaw else { return Ok(Status::True) };
    run.say(&flaw);
    let mut details = json!({ "message": flaw.to_string(), "vertex": flaw.vertex() });
    if let Flaw::LosingCycle { cycle, .. } = flaw {
        details["cycle"] = cycle.into();
    }
    run.report.set("flaw", details);
    Ok(Status::False)
}
