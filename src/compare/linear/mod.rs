//! The linear relations, which compare traces and what can be observed after them.
//!
//! The specification is made deterministic on demand (`subsets`), which can be exponential. The search for
//! an `inclusion` follows the implementation as it is.

mod counterexample;
mod inclusion;
mod subsets;

use super::implementation::Implementation;
use crate::base::budget::Meter;
use crate::base::text::Error;
use crate::model::{LabelId, Model};
pub use counterexample::{Counterexample, Ending};
use subsets::Subsets;

/// What a linear relation sees of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Observation {
    /// Internal steps count like any others.
    AllSteps,
    VisibleSteps,
    /// Those, and the actions that a state without internal steps refuses.
    StableFailures,
    /// Those, and endless runs of internal steps. After such a run nothing more is seen.
    FailuresAndDivergences,
}

impl Observation {
    fn internal_label(self, model: &Model) -> Option<LabelId> {
        model.labels.find("tau").filter(|_| self != Observation::AllSteps)
    }
}

/// The specification must be a quotient that preserves what is observed.
pub(super) fn find_counterexample(
    implementation: &Implementation,
    specification: &Model,
    observation: Observation,
    meter: &mut Meter,
) -> Result<Option<Counterexample>, Error> {
    let mut subsets =
        Subsets::new(specification, observation.internal_label(specification), meter)?;
    inclusion::Search::new(implementation, &mut subsets, observation, meter)?.run(meter)
}

/// A deterministic model with the traces of a quotient.
pub(super) fn determinise(
    model: &Model,
    observation: Observation,
    meter: &mut Meter,
) -> Result<Model, Error> {
    Subsets::new(model, observation.internal_label(model), meter)?.into_model(meter)
}
