//! `munu check`.
//!
//! Every property is parsed before the model is read, and read in the model before any is solved,
//! so that a mistake in the last one costs no time.

use std::fmt::Write;
use std::path::PathBuf;
use std::time::Instant;

use clap::{ArgMatches, Args};
use munu::{Checker, Format, Model, Outcome, Property, Stats};
use serde_json::{Map, Value, json};

use crate::console::printable;
use crate::operands::Operand;
use crate::run::{Failure, Run, Status};

pub const EXAMPLES: &str = "\
Examples:
  munu check lift.aut doors-closed.mcf
  munu check lift.aut -e '[true*] <true> true'        is it free of deadlock?
  munu check lift.aut.gz properties/*.mcf --strict    a line for each property";

#[derive(Args)]
pub struct Options {
    /// An .aut or .fsm file, perhaps compressed, or - for standard input
    model: PathBuf,

    /// A formula (.mcf) or an equation system (.mes), or - for standard input
    #[arg(value_name = "PROPERTY", required_unless_present = "formulas")]
    properties: Vec<PathBuf>,

    /// A property, written out
    #[arg(short = 'e', long = "formula", value_name = "TEXT", allow_hyphen_values = true)]
    formulas: Vec<String>,

    /// Also list the states in which the property holds
    #[arg(long)]
    states: bool,

    /// Show sizes, work and times on standard error
    #[arg(long)]
    stats: bool,

    /// The label that `tau` in a formula matches, such as CADP's i
    #[arg(long, value_name = "LABEL", default_value = "tau")]
    tau: String,
}

pub fn run(options: &Options, matches: &ArgMatches, run: &mut Run) -> Result<Status, Failure> {
    let operands = Operand::in_order(matches, "properties", "formulas");
    let names: Vec<String> = operands.iter().map(Operand::name).collect();
    let mut answers = Answers { names: &names, verdicts: Vec::new(), entries: Vec::new() };
    let result = check_all(options, &operands, &mut answers, run);
    if result.as_ref().is_err_and(|failure| failure.status == Status::Unknown) {
        names.iter().for_each(|_| answers.add(None, Map::new(), run));
    }
    let status = answers.finish(run);
    result.map(|()| status)
}

fn check_all(
    options: &Options,
    operands: &[Operand],
    answers: &mut Answers,
    run: &mut Run,
) -> Result<(), Failure> {
    let model = Operand::Path(options.model.clone());
    if operands.iter().chain([&model]).filter(|operand| operand.is_standard_input()).count() > 1 {
        return Err(Failure::usage("only one operand can be `-`, standard input", &[]));
    }
    let properties = each(operands, run, |operand, run| {
        let property = run.read(operand, |format| !format.is_model(), Property::read)?;
        run.warn(property.warnings());
        Ok(property)
    })?;
    run.heed_warnings()?;

    let started = Instant::now();
    let model = run.read(&model, Format::is_model, Model::read)?;
    if options.stats {
        let sizes = [
            ("states", model.state_count()),
            ("transitions", model.transition_count()),
            ("labels", model.labels().len() as u64),
        ];
        run.record(
            "model",
            show_counts(&options.model.display().to_string(), &sizes, started, run),
        );
    }

    let checker = Checker::new(&model)
        .tau(&options.tau)
        .list_states(options.states)
        .budget(run.budget.clone());
    let queries = each(&properties, run, |property, run| {
        let query = checker.prepare(property)?;
        run.warn(query.warnings());
        Ok(query)
    })?;
    run.heed_warnings()?;

    for (query, name) in queries.into_iter().zip(answers.names) {
        let (started, mut details) = (Instant::now(), Map::new());
        let outcome = query.solve().map_err(Failure::from);
        match &outcome {
            Ok(outcome) if options.stats => {
                details.insert(
                    "stats".to_owned(),
                    show_counts(name, &counts(outcome.stats()), started, run),
                );
            }
            Ok(_) => {}
            Err(failure) => {
                run.complain(&failure.message);
                details.insert("error".to_owned(), failure.message.to_json());
            }
        }
        answers.add(outcome.ok(), details, run);
    }
    Ok(())
}

/// Applies `step` to every item, so that all their faults are shown in one run.
fn each<T, U>(
    items: &[T],
    run: &mut Run,
    mut step: impl FnMut(&T, &mut Run) -> Result<U, Failure>,
) -> Result<Vec<U>, Failure> {
    let (mut results, mut last_failure) = (Vec::new(), None::<Failure>);
    for item in items {
        match step(item, run) {
            Ok(result) => results.push(result),
            Err(failure) if failure.status == Status::Unknown => {
                return Err(last_failure.unwrap_or(failure));
            }
            Err(failure) => last_failure
                .replace(failure)
                .iter()
                .for_each(|earlier| run.complain(&earlier.message)),
        }
    }
    last_failure.map_or(Ok(results), Err)
}

fn counts(stats: &Stats) -> [(&'static str, u64); 7] {
    [
        ("plain_blocks", stats.plain_blocks),
        ("one_player_blocks", stats.one_player_blocks),
        ("alternation_free_blocks", stats.alternation_free_blocks),
        ("parity_blocks", stats.parity_blocks),
        ("swept_blocks", stats.swept_blocks),
        ("positions", stats.positions),
        ("steps", stats.steps),
    ]
}

/// Times go to standard error only, so that standard output is the same on every run.
fn show_counts(subject: &str, counts: &[(&str, u64)], started: Instant, run: &Run) -> Value {
    let mut text = printable(subject);
    for (key, count) in counts.iter().filter(|&&(_, count)| count > 0) {
        let _ = write!(text, "\n  {:<24}{count:>12}", key.replace('_', " "));
    }
    run.remark(format_args!(
        "{text}\n  {:<24}{:>12.3}",
        "seconds",
        started.elapsed().as_secs_f64()
    ));
    counts.iter().copied().collect()
}

/// Gives each answer as it comes, and sums them up.
struct Answers<'a> {
    names: &'a [String],
    verdicts: Vec<Option<bool>>,
    entries: Vec<Map<String, Value>>,
}

impl Answers<'_> {
    fn add(&mut self, outcome: Option<Outcome>, mut details: Map<String, Value>, run: &mut Run) {
        let name = &self.names[self.verdicts.len()];
        let verdict = outcome.as_ref().map(Outcome::holds);
        let states = outcome.as_ref().and_then(Outcome::satisfying_states);
        self.verdicts.push(verdict);
        if run.wants_json() {
            details.extend(states.map(|states| ("satisfying_states".to_owned(), json!(states))));
            let mut entry = Map::from_iter([
                ("name".to_owned(), json!(name)),
                ("verdict".to_owned(), json!(verdict)),
            ]);
            match self.names {
                [_] => details.into_iter().for_each(|(key, value)| run.record(&key, value)),
                _ => entry.extend(details),
            }
            self.entries.push(entry);
            return;
        }
        let mut line = verdict.map_or("unknown".to_owned(), |verdict| verdict.to_string());
        if self.names.len() > 1 {
            line = format!("{line}\t{}", printable(name));
        }
        if let Some(states) = states {
            line += if self.names.len() > 1 { "\t" } else { "\nsatisfying states: " };
            for (index, state) in states.iter().enumerate() {
                let _ = write!(line, "{}{state}", if index == 0 { "" } else { " " });
            }
            line += if states.is_empty() { "none" } else { "" };
        }
        run.say(line);
    }

    fn finish(self, run: &mut Run) -> Status {
        let (verdict, status) = if self.verdicts.contains(&Some(false)) {
            (Some(false), Status::False)
        } else if self.verdicts.contains(&None) {
            (None, Status::Unknown)
        } else {
            (Some(true), Status::True)
        };
        run.record("verdict", json!(verdict));
        run.record("properties", json!(self.entries));
        status
    }
}
