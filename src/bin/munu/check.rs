//! `munu check`.
//!
//! Every property is parsed before the model is read, and read in the model before any is solved,
//! so that a mistake in the last one costs no time.

use std::fmt::{self, Display};
use std::path::PathBuf;
use std::time::Instant;

use clap::{ArgMatches, Args};
use munu::{Checker, Content, Document, Format, Model, Outcome, Stats};

use crate::console::printable;
use crate::data::{Data, read_property};
use crate::files;
use crate::json::{List, Object, separated};
use crate::operands::Operand;
use crate::run::Run;
use crate::status::{Failure, Status};

pub const EXAMPLES: &str = "\
Examples:
  munu check lift.aut doors-closed.mcf
  munu check lift.aut -e '[true*] <true> true'        is it free of deadlock?
  munu check lift.aut all-floors.mcf --data lift.mcrl2  with its sorts and functions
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

    #[command(flatten)]
    data: Data,

    /// Also list the states in which the property holds
    #[arg(long)]
    states: bool,

    /// Also write the model-checking game, in which Even wins vertex 0 if the property holds
    #[arg(long, value_name = "FILE.pg")]
    game: Option<PathBuf>,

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
        names.iter().for_each(|_| answers.add(None, Object::default(), run));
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
    let inputs =
        [operands, std::slice::from_ref(&model), options.data.operand().as_slice()].concat();
    Operand::vet_standard_input(&inputs)?;
    if let Some(path) = &options.game {
        if operands.len() > 1 || path.as_os_str() == "-" {
            return Err(Failure::usage("--game writes the game of one property to a file", &[]));
        }
        files::vet(path, &inputs)?;
    }
    let specification = options.data.read(run)?;
    let properties =
        each(operands, run, |operand, run| read_property(operand, specification.as_ref(), run))?;
    run.heed_warnings()?;

    let started = Instant::now();
    let model = run.read(&model, Some(Content::Model), Model::read)?;
    if options.stats {
        let sizes = [
            ("states", model.state_count()),
            ("transitions", model.transition_count()),
            ("labels", model.labels().len() as u64),
        ];
        let sizes =
            run.show_counts(&options.model.display().to_string(), &sizes, started.elapsed());
        run.report.set("model", sizes);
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
        if let Some(path) = &options.game {
            let game = Document::Game(query.game()?);
            run.deliver(Some(path), |out| game.write(Format::Pg, out))?;
        }
        let (started, mut details) = (Instant::now(), Object::default());
        let outcome = query.solve().map_err(|error| run.complain(error.diagnostic().into())).ok();
        if let Some(outcome) = outcome.as_ref().filter(|_| options.stats) {
            details
                .set("stats", run.show_counts(name, &counts(outcome.stats()), started.elapsed()));
        }
        answers.add(outcome, details, run);
    }
    Ok(())
}

/// Applies `step` to every item, so that all their faults are shown in one run.
fn each<'a, T, U>(
    items: &'a [T],
    run: &mut Run,
    mut step: impl FnMut(&'a T, &mut Run) -> Result<U, Failure>,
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
                .into_iter()
                .for_each(|earlier| run.complain(*earlier.message)),
        }
    }
    last_failure.map_or(Ok(results), Err)
}

fn counts(stats: &Stats) -> [(&'static str, u64); 6] {
    [
        ("plain_blocks", stats.plain_blocks),
        ("one_player_blocks", stats.one_player_blocks),
        ("alternation_free_blocks", stats.alternation_free_blocks),
        ("parity_blocks", stats.parity_blocks),
        ("positions", stats.positions),
        ("steps", stats.steps),
    ]
}

/// The satisfying states, as JSON or as words.
struct States {
    outcome: Outcome,
    is_json: bool,
}

impl Display for States {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut states = self.outcome.satisfying_states().into_iter().flatten().peekable();
        match states.peek() {
            _ if self.is_json => f
                .write_str("[")
                .and_then(|()| separated(f, states, ","))
                .and_then(|()| f.write_str("]")),
            Some(_) => separated(f, states, " "),
            None => f.write_str("none"),
        }
    }
}

/// Gives each answer as it comes, and sums them up.
struct Answers<'a> {
    names: &'a [String],
    verdicts: Vec<Option<bool>>,
    entries: Vec<Object>,
}

impl Answers<'_> {
    fn add(&mut self, outcome: Option<Outcome>, mut details: Object, run: &mut Run) {
        let (name, is_alone) = (&self.names[self.verdicts.len()], self.names.len() == 1);
        let verdict = outcome.as_ref().map(Outcome::holds);
        let states = outcome.filter(|outcome| outcome.satisfying_states().is_some());
        let states = states.map(|outcome| States { outcome, is_json: run.wants_json() });
        self.verdicts.push(verdict);

        let word = verdict.map_or("unknown".to_owned(), |verdict| verdict.to_string());
        match (&states, is_alone) {
            (None, true) => run.say(word),
            (None, false) => run.say(format_args!("{word}\t{}", printable(name))),
            (Some(states), true) => run.say(format_args!("{word}\nsatisfying states: {states}")),
            (Some(states), false) => run.say(format_args!("{word}\t{}\t{states}", printable(name))),
        }
        let mut entry = Object::default();
        entry.set("name", name.as_str());
        entry.set("verdict", verdict);
        states.into_iter().for_each(|states| details.set_printed("satisfying_states", states));
        if is_alone { &mut run.report } else { &mut entry }.extend(details);
        self.entries.push(entry);
    }

    fn finish(self, run: &mut Run) -> Status {
        let (verdict, status) = if self.verdicts.contains(&Some(false)) {
            (Some(false), Status::False)
        } else if self.verdicts.contains(&None) {
            (None, Status::Unknown)
        } else {
            (Some(true), Status::True)
        };
        run.report.set("verdict", verdict);
        run.report.set_printed("properties", List(self.entries));
        status
    }
}
