//! The figures that describe a model, in near-linear time.

use super::Model;
use crate::base::budget::{Budget, Meter};
use crate::base::graph::{all_components, feedback_bounds};
use crate::base::text::Error;

/// The shape of a [`Model`], unreachable states included.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ModelSummary {
    /// The number of states without an outgoing transition.
    pub deadlocks: u64,
    /// The number of states in the largest strongly connected component.
    pub largest_scc: u64,
    /// Bounds on the fewest states that meet every cycle. On small models they are equal.
    pub feedback_vertex_set: std::ops::RangeInclusive<u64>,
}

impl Model {
    /// Describes the model.
    pub fn summary(&self, budget: &Budget) -> Result<ModelSummary, Error> {
        budget.report("measuring", 0, None);
        let meter = &mut Meter::new(budget);
        let components = all_components(&self.outgoing, meter)?;
        let largest_scc = components.rows().map(|component| component.len()).max().unwrap_or(0);
        let feedback = feedback_bounds(&self.outgoing, &components, meter)?;
        // States that are not stored are deadlocks too, so it is the others that are counted.
        let with_successors = self.outgoing.rows().filter(|edges| !edges.is_empty()).count();
        Ok(ModelSummary {
            deadlocks: self.state_count() - with_successors as u64,
            largest_scc: largest_scc as u64,
            feedback_vertex_set: feedback.at_least..=feedback.at_most,
        })
    }
}
