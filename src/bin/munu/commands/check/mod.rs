//! `munu check`.
//!
//! Every property is parsed before the model is read, and read in the model before any is solved,
//! so that a mistake in the last one costs no time.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::Instant;

use clap::{ArgMatches, Args};
use munu::{
    Checker, Content, Error, Evidence, Format, Model, Outcome, Property, Query, Report, Stats, Word,
};
use serde_json::json;

use crate::answers::Answers;
use crate::console::Message;
use crate::data::{Data, read_properties};
use crate::json::Object;
use crate::operands::{Operand, Texts};
use crate::run::Run;
use crate::status::{Failure, Status};
use crate::{explain, files};

pub const EXAMPLES: &str = "\
Examples:
  munu check lift.aut doors-closed.mcf
  munu check lift.aut -e '[true*] <true> true'        is it free of deadlock?
  munu check lift.aut served.mcf --html why.html      a counterexample to step through
  munu check lift.aut --ctl 'AG EF <open(1)>true'
  munu check lift.aut --ltl 'G F \"open(1)\"'           on every run
  munu check --word 'a; cycle{b}' --ltl 'a U b'
  munu check lift.aut all-floors.mcf --data lift.mcrl2  with its sorts and functions
  munu check lift.aut.gz properties/*.mcf --strict    a line for each property";

/// A witness that nobody asked for must not take much longer than the verdict.
const UNASKED_BRANCHINGS: u64 = 20_000;

#[derive(Args)]
pub struct Options {
    /// An .aut or .fsm file, perhaps compressed, or - for standard input
    #[arg(required_unless_present = "word")]
    model: Option<PathBuf>,

    /// A formula (.mcf, .mcl, .ctl, .ltl), an equation system (.mes) or an automaton (.hoa), or - for standard input
    #[arg(value_name = "PROPERTY", required_unless_present_any = ["formulas", "ctl", "ltl", "word"])]
    properties: Vec<PathBuf>,

    #[command(flatten)]
    texts: Texts,

    /// An infinite word in place of the model, such as 'a & !b; cycle{b}'
    #[arg(long, value_name = "WORD", conflicts_with_all = ["states", "explain", "evidence", "html", "verify", "vacuity", "game", "stats", "tau"])]
    word: Option<String>,

    #[command(flatten)]
    data: Data,

    /// Also list the states in which the property holds
    #[arg(long)]
    states: bool,

    /// Say why, with a trace, a lasso or a small tree [default on a terminal]
    #[arg(long, overrides_with = "no_explain")]
    explain: bool,

    /// Give the verdict alone, even on a terminal
    #[arg(long)]
    no_explain: bool,

    /// Also write the part of the model that decides the verdict
    #[arg(long, value_name = "FILE.aut")]
    evidence: Option<PathBuf>,

    /// Also write a page with the verdicts, drawings of the evidence, and plays to step through
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,

    /// Pass the winning strategy through the independent checker before answering
    #[arg(long)]
    verify: bool,

    /// Also name the subformulas that do not affect the verdict
    #[arg(long)]
    vacuity: bool,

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
    let paths: &[&str] =
        if options.word.is_some() { &["model", "properties"] } else { &["properties"] };
    let operands = Operand::in_order(matches, paths);
    let mut answers = Answers {
        names: operands.iter().map(Operand::name).collect(),
        verdicts: Vec::new(),
        entries: Vec::new(),
    };
    run.owe_verdict(true);
    let result = check_all(options, &operands, &mut answers, run);
    if result.as_ref().is_err_and(|failure| failure.status == Status::Unknown) {
        for _ in answers.verdicts.len()..answers.names.len() {
            answers.say(None, &mut Object::default(), run);
            answers.record(Object::default(), run);
        }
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
    let model = options.model.clone().filter(|_| options.word.is_none()).map(Operand::Path);
    let inputs = [operands, model.as_slice(), options.data.operand().as_slice()].concat();
    Operand::vet_standard_input(&inputs)?;
    options.vet_outputs(operands.len(), &inputs)?;
    let specification = options.data.read(run)?;
    let streams =
        each(operands, run, |operand, run| read_properties(operand, specification.as_ref(), run))?;
    answers.number(streams.iter().map(Vec::len));
    let properties = streams.concat();
    options.vet_outputs(properties.len(), &inputs)?;
    run.heed_warnings()?;
    match &model {
        Some(model) => check_model(model, &properties, options, answers, run),
        None => check_word(
            &options.word.as_deref().unwrap_or_default().parse()?,
            &properties,
            answers,
            run,
        ),
    }
}

fn check_word(
    word: &Word,
    properties: &[Property],
    answers: &mut Answers,
    run: &mut Run,
) -> Result<(), Failure> {
    if properties.is_empty() {
        return Err(Failure::usage(
            "no property to check",
            &["give a file, or a formula with --ltl or -e"],
        ));
    }
    for property in properties {
        answers.say_verdict(Some(property.accepts(word, &run.budget)?), None, run);
        answers.record(Object::default(), run);
    }
    Ok(())
}

fn check_model(
    operand: &Operand,
    properties: &[Property],
    options: &Options,
    answers: &mut Answers,
    run: &mut Run,
) -> Result<(), Failure> {
    let started = Instant::now();
    let model = run.read(operand, Some(Content::Model), Model::read)?;
    if options.stats {
        let sizes = [
            ("states", model.state_count()),
            ("transitions", model.transition_count()),
            ("labels", model.labels().len() as u64),
        ];
        let sizes = run.show_counts(&operand.name(), &sizes, started.elapsed());
        run.report.set("model", sizes);
    }

    let checker = Checker::new(&model)
        .tau(&options.tau)
        .list_states(options.states)
        .with_evidence(options.needs_evidence() || options.html.is_some() || options.explains(run))
        .budget(run.budget.clone());
    let queries = each(properties, run, |property, run| {
        let query = checker.prepare(property)?;
        run.warn(query.warnings());
        Ok(query)
    })?;
    run.heed_warnings()?;

    let mut page = options.html.as_ref().map(|_| Report::new(&model));
    for (query, property) in queries.into_iter().zip(properties) {
        let mut details = Object::default();
        let mut notes = Vec::from_iter(
            property
                .warnings()
                .iter()
                .chain(query.warnings())
                .map(|warning| format!("warning: {warning}")),
        );
        let is_known =
            answer(query, property, options, (answers, &mut details, page.as_mut()), run)?;
        if is_known && options.vacuity {
            notes.extend(explain::show_vacuity(checker.vacuity(property), &mut details, run));
        }
        page.iter_mut().for_each(|page| notes.iter().for_each(|note| page.add_note(note)));
        answers.record(details, run);
    }
    page.map_or(Ok(()), |page| {
        run.deliver(options.html.as_deref(), |out| out.write_all(page.to_string().as_bytes()))
    })
}

/// Decides one property, and tells whether that worked. Its files and its verification come before
/// the verdict, so that their failure leaves it open. An explanation is an extra, and follows.
fn answer<'q>(
    mut query: Query<'q>,
    property: &Property,
    options: &Options,
    (answers, details, page): (&mut Answers, &mut Object, Option<&mut Report>),
    run: &mut Run,
) -> Result<bool, Failure> {
    let name = &answers.names[answers.verdicts.len()].clone();
    run.owe_verdict(true);
    if let Some(path) = &options.game {
        let game = query.game()?;
        run.deliver(Some(path), |out| game.write(Format::Pg, out))?;
    }
    let started = Instant::now();
    let mut outcome = query.solve();
    if let Some(outcome) = outcome.as_ref().ok().filter(|_| options.stats) {
        details.set("stats", run.show_counts(name, &counts(outcome.stats()), started.elapsed()));
    }
    let (mut query, mut evidence) = (Some(query), None);
    if let Some(query) = query.take_if(|_| outcome.is_ok() && options.needs_evidence()) {
        match query.explain() {
            Ok(found) => use_evidence(evidence.insert(found), options, details, run)?,
            Err(error) => outcome = Err(error),
        }
    }
    let outcome = outcome.inspect_err(|error| run.complain(error.clone().into()));
    let verdict = outcome.as_ref().map(Outcome::holds).map_err(Error::clone);
    answers.say(outcome.ok(), details, run);
    if !options.explains(run) && page.is_none() {
        return Ok(verdict.is_ok());
    }
    if answers.verdicts.len() == answers.names.len() && page.is_none() && !options.vacuity {
        run.stand_by(answers.sum().1);
    }
    let is_courtesy =
        verdict.as_ref().is_ok_and(|&holds| holds) && !options.explain && page.is_none();
    let explain = |query: Query<'q>| {
        query.explain_within(if is_courtesy { UNASKED_BRANCHINGS } else { u64::MAX })
    };
    let evidence = verdict
        .clone()
        .and_then(|_| query.map(explain).transpose())
        .map(|found| found.or(evidence));
    match &evidence {
        Ok(Some(evidence)) if options.explains(run) => {
            explain::show(&evidence.explanation(), details, run)
        }
        Err(_) if is_courtesy => run.say("the witness is large; --explain shows its start"),
        Err(error) if verdict.is_ok() => run.caution(Message::new(
            format!("no explanation: {}", error.diagnostic().message()),
            &[],
        )),
        _ => {}
    }
    if let Some(page) = page
        && let Err(error) = evidence
            .and_then(|evidence| evidence.map_or(Ok(()), |evidence| page.add(name, &evidence)))
    {
        page.add_unexplained(name, property, verdict.clone().ok(), &error);
    }
    Ok(verdict.is_ok())
}

impl Options {
    fn needs_evidence(&self) -> bool {
        self.verify || self.evidence.is_some()
    }

    fn explains(&self, run: &Run) -> bool {
        self.explain || !self.no_explain && !run.wants_json() && std::io::stdout().is_terminal()
    }

    fn vet_outputs(&self, properties: usize, inputs: &[Operand]) -> Result<(), Failure> {
        let outputs =
            [("--game", &self.game), ("--evidence", &self.evidence), ("--html", &self.html)];
        let outputs = Vec::from_iter(
            outputs.into_iter().filter_map(|(option, path)| Some((option, path.as_ref()?))),
        );
        for &(option, path) in &outputs {
            let cause = if properties > 1 && option != "--html" {
                "writes a file, for one property; run munu once for each"
            } else if outputs.iter().any(|&(other, same)| other != option && same == path) {
                "needs a file of its own"
            } else {
                files::vet_extra(
                    option,
                    path,
                    match option {
                        "--evidence" => Some(Format::Aut),
                        "--game" => Some(Format::Pg),
                        _ => None,
                    },
                    inputs,
                )?;
                continue;
            };
            return Err(Failure::usage(format!("{option} {cause}"), &[]));
        }
        Ok(())
    }
}

fn use_evidence(
    evidence: &Evidence,
    options: &Options,
    details: &mut Object,
    run: &mut Run,
) -> Result<(), Failure> {
    if options.verify {
        if let Some(flaw) = evidence.verify()? {
            return Err(Failure::own_fault(format!("the strategy is wrong: {flaw}")));
        }
        details.set("verified", true);
    }
    if let Some(path) = &options.evidence {
        let (part, states) = evidence.part();
        details
            .set("evidence", json!({ "transitions": part.transition_count(), "states": states }));
        run.deliver(Some(path), |out| part.write(Format::Aut, out))?;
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
            Err(failure) => {
                last_failure.replace(failure).into_iter().for_each(|earlier| run.complain(earlier))
            }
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
