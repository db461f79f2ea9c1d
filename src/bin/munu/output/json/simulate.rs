//! The JSON of `munu simulate`.

use serde::Serialize;

use super::as_object;
use super::processes::{Move, Process};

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

/// The fields are those of [`munu::Mismatch`].
#[derive(Serialize)]
struct Mismatch {
    line: u64,
    label: String,
    possible: Vec<String>,
}

impl Simulate {
    pub fn new(path: Vec<munu::Step>, end: StateEntry, mismatch: Option<munu::Mismatch>) -> Self {
        Simulate {
            trace: path.into_iter().map(Step::from).collect(),
            end,
            mismatch: mismatch.map(Mismatch::from),
        }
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
            processes: processes.map(|all| all.iter().map(Process::from).collect()),
            enabled: enabled.map(|steps| steps.into_iter().map(Step::from).collect()),
        }
    }
}

impl From<munu::Step> for Step {
    fn from(step: munu::Step) -> Step {
        Step {
            label: step.label,
            target: step.target,
            hidden: step.details.hidden,
            moves: step.details.moves.iter().map(Move::from).collect(),
        }
    }
}

impl From<munu::Mismatch> for Mismatch {
    fn from(mismatch: munu::Mismatch) -> Mismatch {
        Mismatch { line: mismatch.line, label: mismatch.label, possible: mismatch.possible }
    }
}
