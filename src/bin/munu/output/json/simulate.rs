//! The JSON of `munu simulate`.

use serde::Serialize;

use super::as_object;

/// The keys of `munu simulate`.
#[derive(Serialize)]
pub struct Simulate {
    /// The steps that were taken from the initial state, without those that were taken back.
    trace: Vec<Step>,
    /// The state at their end.
    #[serde(flatten)]
    end: StateEntry,
    /// With `--trace`, if the verdict is false.
    #[serde(skip_serializing_if = "Option::is_none")]
    mismatch: Option<Mismatch>,
}

/// A state. What is `None` could not be computed.
#[derive(Serialize)]
pub struct StateEntry {
    /// Its number.
    state: u64,
    /// The state parameters of a model such as an `.fsm` file.
    #[serde(serialize_with = "as_object")]
    parameters: Vec<(String, String)>,
    /// The processes of a specification.
    processes: Option<Vec<Process>>,
    /// Its steps. A deadlock has none.
    enabled: Option<Vec<Step>>,
}

/// The fields are those of [`munu::Step`] and its details.
#[derive(Serialize)]
struct Step {
    label: String,
    target: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    hidden: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    moves: Vec<Move>,
}

/// The fields are those of [`munu::ProcessMove`].
#[derive(Serialize)]
struct Move {
    name: String,
    line: u64,
    action: String,
    #[serde(serialize_with = "as_object")]
    changes: Vec<(String, String)>,
}

/// The fields are those of [`munu::ProcessState`].
#[derive(Serialize)]
struct Process {
    name: String,
    line: Option<u64>,
    #[serde(serialize_with = "as_object")]
    parameters: Vec<(String, String)>,
    offers: Vec<String>,
    terminated: bool,
}

/// The fields are those of [`munu::Mismatch`].
#[derive(Serialize)]
struct Mismatch {
    line: u64,
    label: String,
    possible: Vec<String>,
}

impl Simulate {
    pub fn new(path: Vec<munu::Step>, end: StateEntry, mismatch: Option<munu::Mismatch>) -> Self {
        Simulate { trace: converted(path), end, mismatch: mismatch.map(Mismatch::from) }
    }
}

impl StateEntry {
    pub fn new(
        state: u64,
        parameters: &[(&str, &str)],
        processes: Option<Vec<munu::ProcessState>>,
        enabled: Option<Vec<munu::Step>>,
    ) -> StateEntry {
        let owned = |&(name, value): &(&str, &str)| (name.to_owned(), value.to_owned());
        StateEntry {
            state,
            parameters: parameters.iter().map(owned).collect(),
            processes: processes.map(converted),
            enabled: enabled.map(converted),
        }
    }
}

fn converted<T, U: From<T>>(items: Vec<T>) -> Vec<U> {
    items.into_iter().map(U::from).collect()
}

impl From<munu::Step> for Step {
    fn from(step: munu::Step) -> Step {
        Step {
            label: step.label,
            target: step.target,
            hidden: step.details.hidden,
            moves: converted(step.details.moves),
        }
    }
}

impl From<munu::ProcessMove> for Move {
    fn from(own: munu::ProcessMove) -> Move {
        Move { name: own.name, line: own.line, action: own.action, changes: own.changes }
    }
}

impl From<munu::ProcessState> for Process {
    fn from(process: munu::ProcessState) -> Process {
        Process {
            name: process.name,
            line: process.line,
            parameters: process.parameters,
            offers: process.offers,
            terminated: process.has_terminated,
        }
    }
}

impl From<munu::Mismatch> for Mismatch {
    fn from(mismatch: munu::Mismatch) -> Mismatch {
        Mismatch { line: mismatch.line, label: mismatch.label, possible: mismatch.possible }
    }
}
