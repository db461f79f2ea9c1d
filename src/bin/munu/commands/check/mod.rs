//! `munu check`: whether a model or an infinite word satisfies properties.
//!
//! Every property is parsed before the model is read, and matched with the model before any is
//! solved, so that a mistake in the last one costs no time.

mod answers;
mod decide;
mod explain;
mod options;

use std::time::Instant;

use clap::ArgMatches;
use munu::{Checker, Model, Property, Query, Report, Word};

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
        let model = read_model(operand, options, answers, run)?;
        check_model(&model, &properties, options, answers, run)
    } else {
        let word = options.word.as_deref().unwrap_or_default().parse()?;
        check_word(&word, &properties, answers, run)
    }
}

/// Applies `step` to every item, and goes on after bad input, so that one run shows all the
/// mistakes. The last failure is returned, and those before it are shown.
fn try_all<'a, T, U>(
    items: &'a [T],
    run: &mut Run,
    mut step: impl FnMut(&'a T, &mut Run) -> Result<U, Failure>,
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

fn read_model(
    operand: &Operand,
    options: &Options,
    answers: &mut Answers,
    run: &mut Run,
) -> Result<Model, Failure> {
    let started = Instant::now();
    let model = run.read_model(operand)?;
    if options.stats {
        let states = model.state_count();
        let transitions = model.transition_count();
        let labels = model.labels().len() as u64;
        let counts = [("states", states), ("transitions", transitions), ("labels", labels)];
        run.show_stats(&operand.name(), &counts, started.elapsed());
        answers.model_sizes = Some(ModelSizes { states, transitions, labels });
    }
    Ok(model)
}

fn check_model(
    model: &Model,
    properties: &[Property],
    options: &Options,
    answers: &mut Answers,
    run: &mut Run,
) -> Result<(), Failure> {
    let wants_evidence =
        options.needs_evidence_first() || options.html.is_some() || options.shows_explanations(run);
    let checker = Checker::new(model)
        .tau(&options.tau)
        .list_states(options.states)
        .with_evidence(wants_evidence)
        .budget(run.budget.clone());
    let queries = try_all(properties, run, |property, run| {
        let query = checker.prepare(property)?;
        run.warn_all(query.warnings());
        Ok(query)
    })?;
    run.stop_if_strict()?;

    let page = options.html.as_ref().map(|_| Report::new(model));
    let mut check = ModelCheck { options, checker: &checker, answers, page };
    for (property, query) in properties.iter().zip(queries) {
        check.answer(property, query, run)?;
    }
    if let Some(page) = check.page {
        let html = page.to_string();
        run.write_result(options.html.as_deref(), |out| out.write_all(html.as_bytes()))?;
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
        match decide::decide(query, &name, self.options, &mut details, run)? {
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
