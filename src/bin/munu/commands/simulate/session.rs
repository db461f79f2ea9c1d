//! The run that is being simulated, and the commands that change or show it.
//!
//! Invariant: `path` is a run from the initial state. A command that fails keeps the steps that it has taken.

use std::path::Path;

use munu::{Error, Mismatch, ProcessState, Simulator, Step, Trace};
use oorandom::Rand64;

use super::command::{Command, HELP, Selection};
use super::view::{self, View, quote};
use crate::input::operands::Operand;
use crate::output::files::{ExtraFile, FileKind};
use crate::output::json::simulate::{Simulate, StateEntry};
use crate::process::interrupts::is_interrupted;
use crate::run::Run;
use crate::status::Failure;

/// The steps that a run may have without `--max-size`. Each takes up to about a kilobyte.
const DEFAULT_MAX_STEPS: u64 = 2_000_000;

/// What follows a command.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Quit,
}

pub struct Session {
    simulator: Simulator,
    path: Vec<Step>,
    /// The steps of the present state, once they have been asked for.
    enabled: Option<Result<Vec<Step>, Error>>,
    random: Rand64,
    /// The files that must not be written over.
    inputs: Vec<Operand>,
    view: View,
}

impl Session {
    pub fn new(simulator: Simulator, seed: u64, inputs: Vec<Operand>, view: View) -> Session {
        Session {
            simulator,
            path: Vec::new(),
            enabled: None,
            random: Rand64::new(seed.into()),
            inputs,
            view,
        }
    }

    pub fn execute(&mut self, command: Command, run: &mut Run) -> Result<Flow, Failure> {
        match command {
            Command::Nothing => {}
            Command::Number(digits) => {
                let step = self.step_with_number(digits)?;
                self.choose(step, run)?;
            }
            Command::Label(text) => {
                let step = self.step_with_label(text)?;
                self.choose(step, run)?;
            }
            Command::Back(count) => self.go_back(count, run)?,
            Command::Random(count) => self.walk(count, run)?,
            Command::Steps(selection) => self.show_selection(&selection, run)?,
            Command::State => self.show_state(run)?,
            Command::Trace(count) => self.show_trace(count, run),
            Command::Save(path) => self.save(&path, run)?,
            Command::Help => run.print_line(HELP),
            Command::Quit => return Ok(Flow::Quit),
        }
        Ok(Flow::Continue)
    }

    fn state(&self) -> u64 {
        self.path.last().map_or(self.simulator.initial_state(), |step| step.target)
    }

    fn processes(&mut self) -> Result<Vec<ProcessState>, Error> {
        self.simulator.processes(self.state())
    }

    /// The steps of the present state.
    pub fn enabled(&mut self) -> Result<&[Step], Error> {
        let state = self.state();
        match self.enabled.get_or_insert_with(|| self.simulator.steps(state)) {
            Ok(steps) => Ok(steps),
            Err(error) => Err(error.clone()),
        }
    }

    /// The same, of which there must be one to choose.
    fn choices(&mut self) -> Result<&[Step], Failure> {
        let state = self.state();
        let steps = self.enabled()?;
        if steps.is_empty() {
            let cause = format!("state {state} is a deadlock, so there is no step to choose");
            return Err(Failure::bad_input(cause).with_help("`back` goes back"));
        }
        Ok(steps)
    }

    fn step_with_number(&mut self, digits: &str) -> Result<Step, Failure> {
        let steps = self.choices()?;
        match digits.parse() {
            Ok(number) if (1..=steps.len()).contains(&number) => Ok(steps[number - 1].clone()),
            _ => Err(Failure::bad_input(format!("there is no step {}", quote(digits)))
                .with_help(format!("the numbers go from 1 to {}", steps.len()))),
        }
    }

    fn step_with_label(&mut self, text: &str) -> Result<Step, Failure> {
        let steps = self.choices()?;
        let mut fitting = numbered(steps, |_, step| step.has_label(text));
        if fitting.is_empty() {
            fitting = numbered(steps, |_, step| starts_with(&step.label, text));
        }
        match fitting[..] {
            [(_, step)] => Ok(step.clone()),
            [] => {
                let labels = steps.iter().map(|step| step.label.as_str());
                let cause =
                    format!("{} is no command, and no step here has that label", quote(text));
                Err(Failure::bad_input(cause)
                    .with_help(format!("choose {}", view::alternatives(labels)))
                    .with_help("`help` lists the commands"))
            }
            _ => {
                let cause = format!("{} fits {} steps", quote(text), fitting.len());
                let help = format!("choose by number: {}", view::numbered_alternatives(&fitting));
                Err(Failure::bad_input(cause).with_help(help))
            }
        }
    }

    fn take(&mut self, step: Step, run: &Run) -> Result<(), Failure> {
        let limit = run.max_size().unwrap_or(DEFAULT_MAX_STEPS);
        if self.path.len() as u64 >= limit {
            return Err(Failure::limit(format!("this needs more than {limit} steps"))
                .with_help("raise --max-size, if memory allows"));
        }
        self.path.push(step);
        self.enabled = None;
        Ok(())
    }

    fn choose(&mut self, step: Step, run: &mut Run) -> Result<(), Failure> {
        self.take(step, run)?;
        self.show_last_steps(1, run);
        self.show_steps(run)
    }

    /// Makes the run that a replay has found the present one.
    pub fn follow(&mut self, steps: Vec<Step>, run: &mut Run) {
        self.path = steps;
        self.enabled = None;
        self.show_new_steps(self.path.len(), run);
    }

    fn go_back(&mut self, count: u64, run: &mut Run) -> Result<(), Failure> {
        let length = self.path.len() as u64;
        let Some(remaining) = length.checked_sub(count) else {
            let wanted = view::steps(count);
            let cause = format!("cannot go back {wanted}: the trace has {}", view::steps(length));
            return Err(Failure::bad_input(cause));
        };
        self.path.truncate(remaining as usize);
        self.enabled = None;
        self.show_steps(run)
    }

    /// Takes `count` steps at random, or fewer if it meets a deadlock or Ctrl-C.
    pub fn walk(&mut self, count: u64, run: &mut Run) -> Result<(), Failure> {
        let start = self.path.len();
        let result = self.take_random_steps(count, run);
        self.show_new_steps(self.path.len() - start, run);
        result?;
        self.show_steps(run)
    }

    fn take_random_steps(&mut self, count: u64, run: &Run) -> Result<(), Failure> {
        for _ in 0..count {
            run.budget.check_time()?;
            let step_count = self.enabled()?.len() as u64;
            if step_count == 0 || is_interrupted() {
                break;
            }
            let index = self.random.rand_range(0..step_count) as usize;
            let step = self.enabled()?[index].clone();
            self.take(step, run)?;
        }
        Ok(())
    }

    /// Lists the steps of the present state, or tells of its deadlock.
    pub fn show_steps(&mut self, run: &mut Run) -> Result<(), Failure> {
        self.show_selection(&Selection::From(1), run)
    }

    fn show_selection(&mut self, selection: &Selection, run: &mut Run) -> Result<(), Failure> {
        let state = self.state();
        let view = self.view;
        let steps = self.enabled()?;
        if steps.is_empty() {
            let processes = self.processes()?;
            run.print_line(view.deadlock(state, &processes));
            return Ok(());
        }
        let selected = numbered(steps, |number, step| match *selection {
            Selection::From(first) => number >= first,
            Selection::StartingWith(text) => starts_with(&step.label, text),
        });
        run.print_line(view.enabled(state, steps.len(), &selected));
        Ok(())
    }

    fn show_state(&mut self, run: &mut Run) -> Result<(), Failure> {
        let state = self.state();
        let processes = self.processes()?;
        run.print_line(view::state(state, &self.simulator.parameters(state), &processes));
        Ok(())
    }

    fn show_trace(&self, count: Option<u64>, run: &mut Run) {
        if self.path.is_empty() {
            run.print_line("no step has been taken");
            return;
        }
        match count {
            Some(count) => self.show_last_steps(count.min(self.path.len() as u64) as usize, run),
            None => self.show_new_steps(self.path.len(), run),
        }
    }

    /// Shows the last `count` steps, or as many as the screen has room for.
    fn show_new_steps(&self, count: usize, run: &mut Run) {
        let shown = self.view.rows_for(count);
        if shown < count {
            run.print_line(self.view.omitted_steps(count - shown, count));
        }
        self.show_last_steps(shown, run);
    }

    fn show_last_steps(&self, count: usize, run: &mut Run) {
        if count > 0 && !run.wants_json() {
            let first = self.path.len() - count;
            run.print_line(view::taken(self.simulator.initial_state(), &self.path, first));
        }
    }

    fn save(&self, path: &Path, run: &mut Run) -> Result<(), Failure> {
        ExtraFile { option: "`save`", path, kind: FileKind::Trace }.validate(&self.inputs)?;
        self.write_trace(path, run)?;
        run.print_line(view::saved(self.path.len(), path));
        Ok(())
    }

    pub fn write_trace(&self, path: &Path, run: &mut Run) -> Result<(), Failure> {
        let trace = Trace::from_iter(self.path.iter().map(|step| step.label.as_str()));
        run.write_result(Some(path), |out| trace.write(out))
    }

    /// What cannot be computed of the present state is left out. Its error has been reported before.
    pub fn into_json(mut self, mismatch: Option<Mismatch>) -> Simulate {
        let state = self.state();
        let enabled = self.enabled().ok().map(<[Step]>::to_vec);
        let processes = self.processes().ok();
        let parameters = self.simulator.parameters(state);
        let entry = StateEntry::new(state, &parameters, processes, enabled);
        Simulate::new(self.path, entry, mismatch)
    }
}

/// The steps that pass `test`, each with the number that chooses it.
fn numbered(steps: &[Step], test: impl Fn(usize, &Step) -> bool) -> Vec<(usize, &Step)> {
    (1..).zip(steps).filter(|&(number, step)| test(number, step)).collect()
}

/// Blanks do not count.
fn starts_with(label: &str, prefix: &str) -> bool {
    let mut label = label.chars().filter(|c| !c.is_whitespace());
    prefix.chars().filter(|c| !c.is_whitespace()).all(|c| label.next() == Some(c))
}
