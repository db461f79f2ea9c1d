//! The verdicts of `munu check`: each is printed as it comes, and together they make the run's.

use std::fmt::{self, Display};
use std::rc::Rc;

use munu::Property;

use crate::input::operands::Operand;
use crate::output::json::Details;
use crate::output::json::check::{self as json, ModelSizes, PropertyDetails, SatisfyingStates};
use crate::output::message::printable;
use crate::run::Run;
use crate::status::Status;

/// The answers that have been given. They come in the order of the properties.
pub struct Answers {
    /// The names of all properties. Until the operands have been read, each counts as one.
    names: Vec<String>,
    given: Vec<Answer>,
    pub model_sizes: Option<ModelSizes>,
}

struct Answer {
    /// `None` stands for `unknown`.
    verdict: Option<bool>,
    details: PropertyDetails,
}

impl Answers {
    pub fn new(operands: &[Operand]) -> Answers {
        let names = operands.iter().map(Operand::name).collect();
        Answers { names, given: Vec::new(), model_sizes: None }
    }

    /// Takes the properties that each operand holds. Several are named `FILE#1`, `FILE#2` and so on.
    pub fn name_stream_items(&mut self, streams: &[Vec<Property>]) {
        let operand_names = std::mem::take(&mut self.names);
        for (name, stream) in operand_names.into_iter().zip(streams) {
            if stream.len() == 1 {
                self.names.push(name);
            } else {
                self.names.extend((1..=stream.len()).map(|number| format!("{name}#{number}")));
            }
        }
    }

    /// The name of the first property without an answer.
    pub fn next_name(&self) -> &str {
        &self.names[self.given.len()]
    }

    /// Whether every property has its answer.
    pub fn is_complete(&self) -> bool {
        self.given.len() == self.names.len()
    }

    /// Prints the verdict on the next property, with its name if there are several.
    pub fn give(&mut self, verdict: Option<bool>, details: PropertyDetails, run: &mut Run) {
        let word = match verdict {
            Some(true) => "true",
            Some(false) => "false",
            None => "unknown",
        };
        let states = details.satisfying_states.as_ref().map(StateList);
        if self.names.len() == 1 {
            match states {
                Some(states) => run.print_line(format_args!("{word}\nsatisfying states: {states}")),
                None => run.print_line(word),
            }
        } else {
            let name = printable(self.next_name());
            match states {
                Some(states) => run.print_line(format_args!("{word}\t{name}\t{states}")),
                None => run.print_line(format_args!("{word}\t{name}")),
            }
        }
        if let Some(approximants) = &details.approximants {
            for line in approximants.0.to_string().lines() {
                run.print_line(printable(line));
            }
        }
        self.given.push(Answer { verdict, details });
    }

    pub fn give_rest_as_unknown(&mut self, run: &mut Run) {
        while !self.is_complete() {
            self.give(None, PropertyDetails::default(), run);
        }
    }

    /// The details of the answer that was given last, for what follows its verdict.
    pub fn last_details(&mut self) -> &mut PropertyDetails {
        &mut self.given.last_mut().expect("a verdict has been given").details
    }

    /// Makes the last answer `unknown`, since explaining it has failed. Its line of text cannot be
    /// taken back, but the JSON and the exit status do not vouch for it.
    pub fn withdraw_last(&mut self, run: &Run) {
        if let Some(answer) = self.given.last_mut() {
            *answer = Answer { verdict: None, details: PropertyDetails::default() };
        }
        run.set_status_without_memory(Status::Unknown);
    }

    /// The conjunction of the verdicts: false if one is false, and else unknown if one is unknown.
    fn verdict(&self) -> Option<bool> {
        if self.given.iter().any(|answer| answer.verdict == Some(false)) {
            Some(false)
        } else if self.given.iter().any(|answer| answer.verdict.is_none()) {
            None
        } else {
            Some(true)
        }
    }

    pub fn status(&self) -> Status {
        self.verdict().map_or(Status::Unknown, Status::of_verdict)
    }

    /// Puts the answers into the run's report, and returns their status.
    pub fn finish(self, run: &mut Run) -> Status {
        let status = self.status();
        run.report.verdict = self.verdict();

        let is_alone = self.names.len() == 1;
        let mut properties = Vec::new();
        for (name, Answer { verdict, details }) in self.names.into_iter().zip(self.given) {
            properties.push(json::PropertyEntry { name, verdict, details: Rc::new(details) });
        }
        let only_property = match properties.first() {
            Some(entry) if is_alone => Some(Rc::clone(&entry.details)),
            _ => None,
        };
        let details = json::Check { model: self.model_sizes, only_property, properties };
        run.report.details = Some(Details::Check(details));
        status
    }
}

/// The satisfying states as text. Like their JSON, it is written without being held in memory.
struct StateList<'a>(&'a SatisfyingStates);

impl Display for StateList<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut states = self.0.numbers();
        let Some(first) = states.next() else { return f.write_str("none") };
        write!(f, "{first}")?;
        for state in states {
            write!(f, " {state}")?;
        }
        Ok(())
    }
}
