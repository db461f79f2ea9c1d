//! The JSON of `munu equiv` on two models, and of `munu refines`.

use munu::Ending;
use serde::Serialize;

use super::reasoning::Side;

/// The keys of two models that are not related.
#[derive(Default, Serialize)]
pub struct Difference {
    /// A formula or an equation system that holds in the first model and not in the second.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub formula: Option<String>,
    /// If a trace sets them apart.
    #[serde(flatten)]
    pub counterexample: Option<Counterexample>,
}

#[derive(Serialize)]
pub struct Counterexample {
    /// Its labels.
    trace: Vec<String>,
    /// The model that does what the other cannot.
    trace_of: Side,
    /// Whether no trace is shorter.
    shortest: bool,
    /// If the other model cannot take the last step: what it can do there.
    #[serde(skip_serializing_if = "Option::is_none")]
    possible: Option<Vec<String>>,
    /// If the trace ends in a refusal: those actions.
    #[serde(skip_serializing_if = "Option::is_none")]
    refused: Option<Vec<String>>,
    /// Whether it ends in endless internal steps.
    diverges: bool,
    /// The same in words.
    cause: String,
}

impl Counterexample {
    pub fn new(own: &munu::Counterexample, cause: String) -> Counterexample {
        let (possible, refused) = match &own.ending {
            Ending::Impossible { possible, .. } => (Some(possible.clone()), None),
            Ending::Refusal { refused, .. } => (None, Some(refused.clone())),
            _ => (None, None),
        };
        Counterexample {
            trace: own.trace.clone(),
            trace_of: if own.is_of_first { Side::First } else { Side::Second },
            shortest: own.is_shortest,
            possible,
            refused,
            diverges: own.ending == Ending::Divergence,
            cause,
        }
    }
}
