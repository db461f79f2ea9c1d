//! `munu solve`: who wins a parity game or a Boolean equation system.

use std::path::PathBuf;
use std::time::Instant;

use clap::Args;
use munu::{Content, Game, Player, Solution, Solver};

use crate::input::operands::Operand;
use crate::input::parity::ParityOption;
use crate::options::one_of;
use crate::output::files;
use crate::output::json::{Details, games as json};
use crate::run::Run;
use crate::status::{Failure, Status};

pub const EXAMPLES: &str = "\
Examples:
  munu solve arbiter.pg                    does Even win the initial vertex?
  munu solve arbiter.pg.gz -o arbiter.sol  also write the regions and strategies
  munu solve course.gm --parity min        the smallest priority that recurs decides
  munu solve system.txt                    is the initial variable of a BES true?

The status is 0 whoever wins, 2 for bad input, and 3 if a limit was reached.";

#[derive(Args)]
pub struct Options {
    /// A PGSolver game or a textual Boolean equation system, perhaps compressed, or - for standard input
    game: PathBuf,

    /// Write both regions and both strategies here; with -, they replace the verdict on standard output
    #[arg(short, long, value_name = "SOLUTION")]
    output: Option<PathBuf>,

    #[command(flatten)]
    parity: ParityOption,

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

pub fn run(options: &Options, run: &mut Run) -> Result<Status, Failure> {
    let mut details = json::Solve::default();
    let result = answer(options, &mut details, run);
    run.report.details = Some(Details::Solve(details));
    result
}

fn answer(options: &Options, details: &mut json::Solve, run: &mut Run) -> Result<Status, Failure> {
    run.expect_verdict();
    let game = read_game(options, details, run)?;
    let solution = solve(&game, options, details, run)?;
    if options.verify {
        if let Some(flaw) = solution.verify(&run.budget)? {
            return Err(Failure::internal(format!("the solution is wrong: {flaw}")));
        }
        details.verified = Some(true);
    }
    if let Some(path) = &options.output {
        run.write_result(Some(path), |out| solution.write(out))?;
        details.output = run.report.output.take();
    }

    let verdict = solution.winner(game.initial_vertex()) == Some(Player::Even);
    let has_printed_solution = options.output.as_deref().is_some_and(files::is_standard_stream);
    if !has_printed_solution {
        run.print_line(verdict);
    }
    run.report.verdict = Some(verdict);
    details.regions = Some(json::Regions {
        initial: game.initial_vertex(),
        won_by_even: solution.region_size(Player::Even),
        won_by_odd: solution.region_size(Player::Odd),
    });
    Ok(Status::True)
}

fn read_game(options: &Options, details: &mut json::Solve, run: &mut Run) -> Result<Game, Failure> {
    let operand = Operand::Path(options.game.clone());
    if let Some(path) = &options.output {
        files::validate_output(path, Some(Content::Solution), std::slice::from_ref(&operand))?;
    }
    options.parity.apply(run);
    let started = Instant::now();
    let game = run.read_game(&operand)?;
    if options.stats {
        let sizes = json::GameSizes { vertices: game.vertex_count(), edges: game.edge_count() };
        let counts = [("vertices", sizes.vertices), ("edges", sizes.edges)];
        run.show_stats(&operand.name(), &counts, started.elapsed());
        details.game = Some(sizes);
    }
    Ok(game)
}

fn solve<'g>(
    game: &'g Game,
    options: &Options,
    details: &mut json::Solve,
    run: &Run,
) -> Result<Solution<'g>, Failure> {
    let started = Instant::now();
    let solution = game.solve(options.solver, &run.budget)?;
    if options.stats {
        // The solver proper is the last stage that has reported its progress.
        let solving = run.bar.stage_time();
        let preparing = started.elapsed().saturating_sub(solving);
        run.show_stats("preparing", &[], preparing);
        run.show_stats(options.solver.name(), &[("steps", solution.steps())], solving);
        details.stats = Some(json::Stats { steps: solution.steps() });
    }
    Ok(solution)
}
