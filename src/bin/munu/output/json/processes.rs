//! The JSON of the processes of a specification.

use serde::Serialize;

use super::as_object;

/// The fields are those of [`munu::ProcessMove`].
#[derive(Serialize)]
pub struct Move {
    name: String,
    line: u64,
    action: String,
    #[serde(serialize_with = "as_object")]
    changes: Vec<(String, String)>,
}

/// The fields are those of [`munu::ProcessState`].
#[derive(Serialize)]
pub struct Process {
    name: String,
    line: Option<u64>,
    #[serde(serialize_with = "as_object")]
    parameters: Vec<(String, String)>,
    offers: Vec<String>,
    terminated: bool,
}

impl From<&munu::ProcessMove> for Move {
    fn from(own: &munu::ProcessMove) -> Move {
        let munu::ProcessMove { name, line, action, changes, .. } = own.clone();
        Move { name, line, action, changes }
    }
}

impl From<&munu::ProcessState> for Process {
    fn from(own: &munu::ProcessState) -> Process {
        let munu::ProcessState { name, line, parameters, offers, has_terminated, .. } = own.clone();
        Process { name, line, parameters, offers, terminated: has_terminated }
    }
}
