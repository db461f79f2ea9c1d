//! `munu check`: whether a model or an infinite word satisfies properties.
//!
//! Every property is parsed before the model is read, and matched with the model before any is
//! solved on the whole of it, so that a mistake in the last one costs little time.

mod answers;
mod decide;
mod explain;
mod options;
mod teach;
mod trace;

use std::time::Instant;

use clap::ArgMatches;
use munu::{
    Checker, Content, Exploration, Model, ModelFile, OnTheFly, Property, Query, Report, Word,
};

use crate::input::operands::{Operand, validate_standard_input};
use crate::input::properties::read_properties;
use crate::output::json::check::{ModelSizes, PropertyDetails};
use crate::output::remedies;
use crate::run::Run;
use crate::status::{Attempt, Failure, FailureKind, Status};
use answers::Answers;
use decide::Decision;
pub use options::{EXAMPLES, Options};

pub fn run(options: &Options, matches: &ArgMatches, run: &mut Run) -> Result<Status, Failure> {
    let operands = options.property_operands(matches);
    let mut answers = Answers::new(&operands);
    run.expect_verdict();
    let result = check_all(options, &operands, &mut answers, run);
    if result.as_ref().is_err_and(|failure| failure.status() == Status::Unknown) {
        answers.give_rest_as_unknown(run);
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
    let model_operand = options.model_operand();
    let mut inputs = options.data.inputs_with(operands);
    inputs.extend_from_slice(model_operand.as_slice());
    validate_standard_input(&inputs)?;
    options.validate_outputs(operands.len(), &inputs)?;

    let specification = options.data.read(model_operand.as_slice(), run)?;
    let streams = try_all(operands, run, |operand, run| {
        read_properties(operand, specification.as_ref(), run)
    })?;
    answers.name_stream_items(&streams);
    let properties = streams.concat();
    // An operand may have turned out to hold several properties.
    options.validate_outputs(properties.len(), &inputs)?;
    run.stop_if_strict()?;

    if let Some(operand) = &model_operand {
        read_and_check(operand, &properties, options, answers, run)
    } else {
        let word = options.word.as_deref().unwrap_or_default().parse()?;
        check_word(&word, &properties, answers, run)
    }
}

/// Applies `step` to every item, and goes on after bad input, so that one run shows all the
/// mistakes. The last failure is returned, and those before it are shown.
fn try_all<T, U>(
    items: impl IntoIterator<Item = T>,
    run: &mut Run,
    mut step: impl FnMut(T, &mut Run) -> Result<U, Failure>,
) -> Result<Vec<U>, Failure> {
    let mut results = Vec::new();
    let mut last_failure = None;
    for item in items {
        let failure = match step(item, run) {
            Ok(result) => {
                results.push(result);
                continue;
            }
            Err(failure) => failure,
        };
        if failure.kind == FailureKind::Limit {
            // Bad input has to be mended whatever the limits are, so it takes precedence.
            return Err(last_failure.unwrap_or(failure));
        }
        if let Some(earlier) = last_failure.take() {
            run.show_error(earlier);
        }
        if failure.kind == FailureKind::Internal {
            return Err(failure);
        }
        last_failure = Some(failure);
    }
    match last_failure {
        Some(failure) => Err(failure),
        None => Ok(results),
    }
}

fn check_word(
    word: &Word,
    properties: &[Property],
    answers: &mut Answers,
    run: &mut Run,
) -> Result<(), Failure> {
    if properties.is_empty() {
        return Err(Failure::bad_input("no property to check")
            .with_help("give a file, or a formula with --ltl or -e"));
    }
    for property in properties {
        let verdict = property.accepts(word, &run.budget)?;
        answers.give(Some(verdict), PropertyDetails::default(), run);
    }
    Ok(())
}

/// A specification is checked on the fly, unless an option needs all its states.
fn read_and_check(
    operand: &Operand,
    properties: &[Property],
    options: &Options,
    answers: &mut Answers,
    run: &mut Run,
) -> Result<(), Failure> {
    let started = Instant::now();
    options.hide.apply(&options.tau, run);
    let file = if options.needs_whole_model() {
        ModelFile::StateSpace(Box::new(run.read(operand, Some(Content::Model), Model::read)?))
    } else {
        run.read(operand, Some(Content::Model), ModelFile::read)?
    };
    run.finish_hiding()?;
    let states = match file {
        ModelFile::StateSpace(model) => States::All(model),
        ModelFile::Specification(specification) => {
            let on_the_fly = OnTheFly::new(properties)
                .tau(&options.tau)
                .with_evidence(options.wants_evidence(run))
                .budget(run.budget.clone());
            States::AsNeeded(on_the_fly.specification(&specification)?)
        }
        _ => return Err(Failure::bad_input("this kind of model cannot be checked")),
    };

    let model = states.model();
    run.warn_all(model.warnings());
    run.stop_if_strict()?;
    if options.stats {
        let sizes = ModelSizes {
            states: model.state_count(),
            transitions: model.transition_count(),
            labels: model.labels().len() as u64,
            whole: states.is_whole(),
        };
        let title =
            if sizes.whole { operand.name() } else { format!("a part of {}", operand.name()) };
        let counts = [
            ("states", sizes.states),
            ("transitions", sizes.transitions),
            ("labels", sizes.labels),
        ];
        run.show_stats(&title, &counts, started.elapsed());
        answers.model_sizes = Some(sizes);
    }
    check_model(&states, properties, options, answers, run)
}

/// The states of a model that are at hand.
enum States {
    All(Box<Model>),
    AsNeeded(Exploration),
}

impl States {
    fn model(&self) -> &Model {
        match self {
            States::All(model) => model,
            States::AsNeeded(exploration) => exploration.model(),
        }
    }

    fn is_whole(&self) -> bool {
        match self {
            States::All(_) => true,
            States::AsNeeded(exploration) => exploration.is_whole(),
        }
    }

    fn empty_page(&self) -> Report {
        match self {
            States::All(model) => Report::new(model),
            States::AsNeeded(exploration) => Report::of_exploration(exploration),
        }
    }
}

fn check_model(
    states: &States,
    properties: &[Property],
    options: &Options,
    answers: &mut Answers,
    run: &mut Run,
) -> Result<(), Failure> {
    let model = states.model();
    let checker = Checker::new(model)
        .tau(&options.tau)
        .list_states(options.states)
        .with_evidence(options.wants_evidence(run))
        .budget(run.budget.clone());
    run.warn_all(&checker.warnings());
    let queries = try_all(properties.iter().enumerate(), run, |(index, property), run| {
        let query = match states {
            States::All(_) => checker.prepare(property)?,
            States::AsNeeded(exploration) => exploration.prepare(index)?,
        };
        run.warn_all(query.warnings());
        Ok(query)
    })?;
    run.stop_if_strict()?;

    let page = options.html.as_ref().map(|_| states.empty_page());
    let mut check = ModelCheck { options, checker: &checker, answers, page };
    for (property, query) in properties.iter().zip(queries) {
        check.answer(property, query, run)?;
    }
    if let (Some(page), Some(path)) = (check.page, &options.html) {
        run.write_page(path, &page.to_string())?;
    }
    Ok(())
}

/// The state of checking one model against its properties, one after the other.
struct ModelCheck<'a> {
    options: &'a Options,
    checker: &'a Checker<'a>,
    answers: &'a mut Answers,
    /// With `--html`: the page, which gets a section for each property.
    page: Option<Report>,
}

impl ModelCheck<'_> {
    /// Gives the verdict on the next property, and then whatever explains it. After a limit the
    /// verdict is `unknown`, and the other properties are still checked.
    fn answer(&mut self, property: &Property, query: Query, run: &mut Run) -> Result<(), Failure> {
        let name = self.answers.next_name().to_owned();
        let mut notes = Vec::new();
        for warning in property.warnings().iter().chain(query.warnings()) {
            notes.push(format!("warning: {}", remedies::plain_text(warning)));
        }

        run.expect_verdict();
        let mut details = PropertyDetails::default();
        let decision = match self.teach(property, &name, &mut details, run)? {
            Attempt::Done(()) => decide::decide(query, &name, self.options, &mut details, run)?,
            Attempt::OverLimit(limit) => Attempt::OverLimit(limit),
        };
        match decision {
            Attempt::Done(Decision { holds, evidence }) => {
                self.answers.give(Some(holds), details, run);
                let subject = explain::Subject { name: &name, property, holds };
                if let Err(failure) = self.follow_verdict(&subject, evidence, &mut notes, run) {
                    self.answers.withdraw_last(run);
                    return Err(failure);
                }
            }
            Attempt::OverLimit(limit) => {
                if let Some(page) = &mut self.page {
                    page.add_unexplained(&name, property, None, &limit);
                }
                run.show_error(limit.into());
                self.answers.give(None, details, run);
            }
        }

        if let Some(page) = &mut self.page {
            for note in &notes {
                page.add_note(note);
            }
        }
        Ok(())
    }
}
