//! The verdicts of `munu check`, as they come and in sum.

use std::fmt::{self, Display};

use munu::Outcome;

use crate::console::printable;
use crate::json::{List, Object, separated};
use crate::run::Run;
use crate::status::Status;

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
pub struct Answers {
    pub names: Vec<String>,
    pub verdicts: Vec<Option<bool>>,
    pub entries: Vec<Object>,
}

impl Answers {
    /// Each operand has turned out to hold so many properties.
    pub fn number(&mut self, counts: impl Iterator<Item = usize>) {
        let names = self.names.iter().zip(counts).flat_map(|(name, count)| {
            (1..=count).map(
                move |number| if count == 1 { name.clone() } else { format!("{name}#{number}") },
            )
        });
        self.names = names.collect();
    }

    pub fn say(&mut self, outcome: Option<Outcome>, details: &mut Object, run: &mut Run) {
        let verdict = outcome.as_ref().map(Outcome::holds);
        let states = outcome.filter(|outcome| outcome.satisfying_states().is_some());
        let states = states.map(|outcome| States { outcome, is_json: run.wants_json() });
        self.say_verdict(verdict, states.as_ref().map(|states| states as _), run);
        states.into_iter().for_each(|states| details.set_printed("satisfying_states", states));
    }

    pub fn say_verdict(
        &mut self,
        verdict: Option<bool>,
        states: Option<&dyn Display>,
        run: &mut Run,
    ) {
        let (name, is_alone) = (&self.names[self.verdicts.len()], self.names.len() == 1);
        self.verdicts.push(verdict);
        let word = verdict.map_or("unknown".to_owned(), |verdict| verdict.to_string());
        match (states, is_alone) {
            (None, true) => run.say(word),
            (None, false) => run.say(format_args!("{word}\t{}", printable(name))),
            (Some(states), true) => run.say(format_args!("{word}\nsatisfying states: {states}")),
            (Some(states), false) => run.say(format_args!("{word}\t{}\t{states}", printable(name))),
        }
    }

    /// Completes the answer that was said last.
    pub fn record(&mut self, details: Object, run: &mut Run) {
        let (mut entry, index) = (Object::default(), self.entries.len());
        entry.set("name", self.names[index].as_str());
        entry.set("verdict", self.verdicts[index]);
        if self.names.len() == 1 {
            run.report.extend(details.clone());
        }
        entry.extend(details);
        self.entries.push(entry);
    }

    pub fn sum(&self) -> (Option<bool>, Status) {
        if self.verdicts.contains(&Some(false)) {
            (Some(false), Status::False)
        } else if self.verdicts.contains(&None) {
            (None, Status::Unknown)
        } else {
            (Some(true), Status::True)
        }
    }

    pub fn finish(self, run: &mut Run) -> Status {
        let (verdict, status) = self.sum();
        run.report.set("verdict", verdict);
        run.report.set_printed("properties", List(self.entries));
        status
    }
}
