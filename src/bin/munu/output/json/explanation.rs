//! The JSON of `munu check --explain`.

use serde::Serialize;

use super::as_object;
use super::processes::{Move, Process};

/// A counterexample or a witness.
#[derive(Serialize)]
pub struct Explanation {
    /// Such as `trace` or `lasso`.
    shape: &'static str,
    /// In the order of reading.
    lines: Vec<Line>,
    /// The number of steps of the strategy that no line shows.
    omitted: u64,
    /// One sentence, which starts with `because`.
    cause: String,
}

/// One line of an explanation.
#[derive(Serialize)]
struct Line {
    /// What happens, and in which state.
    #[serde(flatten)]
    event: Event,
    /// Whether it is the first line of a case that branches off.
    opens_case: bool,
    /// 0 on the main path, and one more in each case that branches off.
    depth: usize,
    /// The subformula that is at stake, perhaps shortened.
    formula: String,
    /// For one step of a regular formula, the action that it matches.
    action: Option<String>,
    /// The variables and the state parameters of the subformula, with their values.
    #[serde(serialize_with = "as_object")]
    values: Vec<(String, String)>,
    /// Whether it is a step that only has to be possible.
    side_condition: bool,
    /// For a step of a specification: the processes that take part.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    moves: Vec<Move>,
    /// For such a step: the multi-action that has been hidden.
    #[serde(skip_serializing_if = "Option::is_none")]
    hidden: Option<String>,
    /// For a deadlock of a specification: where each process is.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    processes: Vec<Process>,
}

/// What happens in `state`, which is a number of the model's own.
#[derive(Serialize)]
#[serde(tag = "event", rename_all = "snake_case")]
enum Event {
    /// The transition with `label` is taken to `target`.
    Step { state: u64, label: String, target: u64 },
    /// The play repeats for ever from the line with the index `line`.
    Loop { state: u64, line: usize },
    /// The play goes on as from the line with the index `line`, which is in another case.
    Join { state: u64, line: usize },
    /// The play goes on in so many `ways`, which are not shown.
    Cut { state: u64, ways: u64 },
    /// The subformula asks for a transition, and the state is a deadlock.
    DeadEnd { state: u64 },
    /// The subformula asks for a transition, and none of the state's matches.
    NoStep { state: u64 },
    /// The state alone settles the subformula.
    Test { state: u64 },
}

impl From<&munu::Explanation> for Explanation {
    fn from(explanation: &munu::Explanation) -> Explanation {
        Explanation {
            shape: explanation.shape(),
            lines: explanation.lines.iter().map(Line::from).collect(),
            omitted: explanation.omitted,
            cause: explanation.cause.clone(),
        }
    }
}

impl From<&munu::Line> for Line {
    fn from(line: &munu::Line) -> Line {
        let details = line.details.clone().unwrap_or_default();
        let stuck = if line.event == munu::Event::DeadEnd { &line.processes[..] } else { &[] };
        Line {
            event: Event::new(&line.event, line.state),
            opens_case: line.opens_case,
            depth: line.depth,
            formula: line.part.clone(),
            action: line.action.clone(),
            values: line.values.clone(),
            side_condition: line.is_side_condition,
            moves: details.moves.iter().map(Move::from).collect(),
            hidden: details.hidden,
            processes: stuck.iter().map(Process::from).collect(),
        }
    }
}

impl Event {
    fn new(event: &munu::Event, state: u64) -> Event {
        match *event {
            munu::Event::Step { ref label, target, .. } => {
                Event::Step { state, label: label.clone(), target }
            }
            munu::Event::Loop(line) => Event::Loop { state, line },
            munu::Event::Join(line) => Event::Join { state, line },
            munu::Event::Cut(ways) => Event::Cut { state, ways },
            munu::Event::DeadEnd => Event::DeadEnd { state },
            munu::Event::NoStep => Event::NoStep { state },
            _ => Event::Test { state },
        }
    }
}
