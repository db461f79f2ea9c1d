//! The JSON of `munu check`.

use std::rc::Rc;

use munu::Outcome;
use serde::{Serialize, Serializer};

use super::MessageEntry;
use super::approximants::Approximants;
use super::explanation::Explanation;

/// The keys of `munu check`.
#[derive(Serialize)]
pub struct Check {
    /// With `--stats`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<ModelSizes>,
    /// If there is just one property, its details are repeated at the top level.
    #[serde(flatten)]
    pub only_property: Option<Rc<PropertyDetails>>,
    /// In the order of the command line.
    pub properties: Vec<PropertyEntry>,
}

/// The size of the model that was read.
#[derive(Serialize)]
pub struct ModelSizes {
    /// The number of states.
    pub states: u64,
    /// The number of transitions.
    pub transitions: u64,
    /// The number of distinct labels.
    pub labels: u64,
    /// False if these are only of the part that was explored.
    pub whole: bool,
}

/// The answer about one property.
#[derive(Serialize)]
pub struct PropertyEntry {
    /// Its path or its text, with `#N` after it if the operand holds several properties.
    pub name: String,
    /// `None` if it is unknown.
    pub verdict: Option<bool>,
    /// What the options have asked for.
    #[serde(flatten)]
    pub details: Rc<PropertyDetails>,
}

/// What options add to the verdict on a property.
#[derive(Default, Serialize)]
pub struct PropertyDetails {
    /// With `--stats`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stats: Option<Stats>,
    /// With `--verify`. It is never false, because a wrong strategy is an error.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub verified: Option<bool>,
    /// With `--evidence`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evidence: Option<EvidenceFile>,
    /// With `--trace`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<TraceFile>,
    /// With `--states`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub satisfying_states: Option<SatisfyingStates>,
    /// With `--approximants`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub approximants: Option<Approximants>,
    /// With `--explain`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanation: Option<Explanation>,
    /// With `--vacuity`: the subformulas that do not affect the verdict.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub vacuous: Option<Vec<MessageEntry>>,
}

/// The work that a check took.
#[derive(Serialize)]
pub struct Stats {
    /// Parts of the property without a fixpoint.
    plain_blocks: u64,
    /// Fixpoint blocks in which only one player has choices.
    one_player_blocks: u64,
    /// Two-player blocks without alternation.
    alternation_free_blocks: u64,
    /// Blocks that went to the parity solver.
    parity_blocks: u64,
    /// Pairs of a state and a part of the property, in all those blocks.
    positions: u64,
    /// Elementary steps, each about one edge visited.
    steps: u64,
}

impl From<&munu::Stats> for Stats {
    fn from(stats: &munu::Stats) -> Stats {
        Stats {
            plain_blocks: stats.plain_blocks,
            one_player_blocks: stats.one_player_blocks,
            alternation_free_blocks: stats.alternation_free_blocks,
            parity_blocks: stats.parity_blocks,
            positions: stats.positions,
            steps: stats.steps,
        }
    }
}

/// The part of the model that `--evidence` has written.
#[derive(Serialize)]
pub struct EvidenceFile {
    /// The number of its transitions.
    pub transitions: u64,
    /// For each of its states, the number of that state in the model.
    pub states: Vec<u64>,
}

/// The trace that `--trace` has written.
#[derive(Serialize)]
pub struct TraceFile {
    /// The number of its steps.
    pub steps: u64,
    /// That of the evidence. Of a `tree` the trace is only the main path.
    pub shape: &'static str,
}

/// The numbers of the states in which a property holds. The outcome keeps one bit for each state,
/// and the numbers are made only as they are written.
pub struct SatisfyingStates(pub Outcome);

impl SatisfyingStates {
    pub fn numbers(&self) -> impl Iterator<Item = u64> {
        self.0.satisfying_states().into_iter().flatten()
    }
}

impl Serialize for SatisfyingStates {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.numbers())
    }
}
