//! The JSON of the commands that write a document: `munu collapse`, `convert` and `generate`.

use serde::Serialize;

/// The keys of `munu collapse`.
#[derive(Serialize)]
pub struct Collapse {
    /// The class of models on which the result is equivalent to the original.
    pub over: String,
    /// The fragment that the result is in.
    pub target: &'static str,
    /// With `--like`: the number of rounds that the model needed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rounds: Option<u64>,
    /// The number of fixpoints in the result.
    pub equations: u64,
}

/// The keys of `munu convert --minimize`.
#[derive(Serialize)]
pub struct Minimize {
    /// The number of states of the quotient.
    pub states: u64,
    /// The number of its transitions.
    pub transitions: u64,
}

/// The keys of `munu generate --list`.
#[derive(Serialize)]
pub struct Families {
    /// Every family that can be generated.
    pub families: Vec<FamilyEntry>,
}

/// A family of models, formulas or games.
#[derive(Serialize)]
pub struct FamilyEntry {
    /// Its name on the command line.
    pub name: String,
    /// Its name with its arguments.
    pub usage: String,
    /// What its members are.
    pub about: String,
}
