//! `munu simulate`: steps through a model, by choices, at random, or along a trace.
//!
//! The `prompt` and the `pipe` give lines, each of which is a `command`. The `session` carries it out, and
//! prints the text that the `view` makes.

mod command;
mod pipe;
mod prompt;
mod session;
mod view;

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use clap::Args;
use munu::{Content, Input, Replay, Simulator, Trace};

use crate::input::hiding::HideOption;
use crate::input::operands::{Operand, validate_standard_input};
use crate::output::files::{ExtraFile, FileKind, is_standard_stream};
use crate::output::json::Details;
use crate::run::Run;
use crate::status::{Failure, FailureKind, Status};
use session::Session;
use view::View;

pub const EXAMPLES: &str = "\
Examples:
  munu simulate lift.mcrl2                        choose steps at a prompt, where `help` says how
  munu simulate lift.aut < choices.txt            the same choices, one a line
  munu simulate lift.mcrl2 --random 20 --seed 7   a random walk
  munu simulate lift.mcrl2 --trace why.trc        replay what `munu check --trace` has written";

#[derive(Args)]
pub struct Options {
    /// An .aut or .fsm file or an .mcrl2 specification, perhaps compressed, or - for standard input
    model: PathBuf,

    /// Replay this trace, and say whether the model has it; on a terminal, go on from its end
    #[arg(long, value_name = "FILE.trc")]
    trace: Option<PathBuf>,

    /// Take N steps at random, and read no choices
    #[arg(long, value_name = "N")]
    random: Option<u64>,

    /// The same seed gives the same random steps
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// Give a constant of the specification another value, as in 'N = 5'
    #[arg(long, value_name = "EQUATION")]
    set: Vec<String>,

    #[command(flatten)]
    hide: HideOption,

    /// At the end, also write the steps that were taken, as a trace
    #[arg(long, value_name = "FILE.trc")]
    save: Option<PathBuf>,
}

/// Where the choices come from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Choices {
    Prompt,
    Pipe,
    /// The options say all that is to be done.
    Nowhere,
}

impl Options {
    fn inputs(&self) -> Vec<Operand> {
        let mut inputs = vec![Operand::Path(self.model.clone())];
        if let Some(path) = &self.trace {
            inputs.push(Operand::Path(path.clone()));
        }
        inputs
    }

    fn choices(&self, run: &Run) -> Result<Choices, Failure> {
        let model_is_piped = is_standard_stream(&self.model);
        if self.random.is_some() {
            return Ok(Choices::Nowhere);
        }
        if let Some(trace) = &self.trace {
            let is_on_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
            let is_input_free = !model_is_piped && !is_standard_stream(trace);
            let goes_on = is_on_terminal && is_input_free && !run.wants_json();
            return Ok(if goes_on { Choices::Prompt } else { Choices::Nowhere });
        }
        if model_is_piped {
            let cause = "standard input cannot give both the model and the choices";
            let help = "name the model's file, or use --trace or --random";
            return Err(Failure::bad_input(cause).with_help(help));
        }
        if !io::stdin().is_terminal() {
            return Ok(Choices::Pipe);
        }
        if run.wants_json() {
            let cause = "--json prints nothing before the end, so it cannot have a prompt";
            let help = "give the choices through a pipe, or use --trace or --random";
            return Err(Failure::bad_input(cause).with_help(help));
        }
        Ok(Choices::Prompt)
    }
}

pub fn run(options: &Options, run: &mut Run) -> Result<Status, Failure> {
    let inputs = options.inputs();
    validate_standard_input(&inputs)?;
    if let Some(path) = &options.save {
        ExtraFile { option: "--save", path, kind: FileKind::Trace }.validate(&inputs)?;
    }
    let choices = options.choices(run)?;

    let mut trace = None;
    if let Some(path) = &options.trace {
        run.expect_verdict();
        trace = Some(run.read(&Operand::Path(path.clone()), None, Trace::read)?);
    }
    let mut simulator = read_model(options, run)?;
    let replay = trace.map(|trace| simulator.replay(&trace, &run.budget)).transpose()?;
    run.bar.stop();

    let mut session = Session::new(simulator, options.seed, inputs, View::new(choices));
    let mismatch = replay.as_ref().and_then(|replay| replay.mismatch.clone());
    let result = simulate(&mut session, replay, choices, options, run);
    if run.wants_json() {
        run.report.details = Some(Details::Simulate(session.into_json(mismatch)));
    }
    result
}

fn read_model(options: &Options, run: &mut Run) -> Result<Simulator, Failure> {
    let settings = options.set.clone();
    let read = move |input, budget: &_| {
        let input = settings.iter().fold(input, Input::set);
        Simulator::read(input, budget)
    };
    options.hide.apply("tau", run);
    let simulator = run.read(&Operand::Path(options.model.clone()), Some(Content::Model), read)?;
    run.warn_all(simulator.warnings());
    run.finish_hiding()?;
    run.stop_if_strict()?;
    Ok(simulator)
}

fn simulate(
    session: &mut Session,
    replay: Option<Replay>,
    choices: Choices,
    options: &Options,
    run: &mut Run,
) -> Result<Status, Failure> {
    let has_verdict = replay.is_some();
    let mut status = Status::True;
    if let Some(replay) = replay {
        status = run.give_verdict(replay.mismatch.is_none(), &view::reason(&replay));
        session.follow(replay.steps, run);
    }
    let result = match (choices, options.random) {
        (Choices::Prompt, _) => prompt::converse(session, run),
        (Choices::Pipe, _) => pipe::obey(session, run),
        (Choices::Nowhere, Some(count)) if status == Status::True => session.walk(count, run),
        // The verdict is about the trace alone, so it stands if the state after it has a mistake.
        (Choices::Nowhere, _) => show_unless_internal(session.show_steps(run), run),
    };
    match result {
        Err(limit) if has_verdict && limit.kind == FailureKind::Limit => run.warn(*limit.message),
        other => other?,
    }
    if let Some(path) = &options.save {
        session.write_trace(path, run)?;
    }
    Ok(status)
}

/// Shows a failure and goes on, unless it is a fault in munu.
fn show_unless_internal(result: Result<(), Failure>, run: &mut Run) -> Result<(), Failure> {
    match result {
        Err(failure) if failure.kind != FailureKind::Internal => {
            run.show_error(failure);
            Ok(())
        }
        other => other,
    }
}
