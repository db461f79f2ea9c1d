//! The figures that describe a model, in near-linear time.

use super::Model;
use crate::base::budget::{Budget, Meter};
use crate::base::collections::ids;
use crate::base::graph::{ComponentSearch, feedback_bounds};
use crate::base::text::Error;

/// The shape of a [`Model`], unreachable states included.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ModelSummary {
    /// The states without a transition.
    pub deadlocks: u64,
    /// The states in the largest strongly connected component.
    pub largest_scc: u64,
    /// Bounds on the fewest states that meet every cycle. On small models they are equal.
    pub feedback_vertex_set: std::ops::RangeInclusive<u64>,
}

impl Model {
    /// Describes the model.
    pub fn summary(&self, budget: &Budget) -> Result<ModelSummary, Error> {
        budget.report("measuring", 0, None);
        let (graph, meter) = (&self.outgoing, &mut Meter::new(budget));
        let states = ids(self.stored_states());
        let components = ComponentSearch::default().components(graph, states, |_| true, meter)?;
        let bounds = feedback_bounds(graph, &components, meter)?;
        Ok(ModelSummary {
            deadlocks: self.state_count()
                - graph.rows().filter(|row| !row.is_empty()).count() as u64,
            largest_scc: components.rows().map(<[_]>::len).max().unwrap_or(0) as u64,
            feedback_vertex_set: bounds.at_least..=bounds.at_most,
        })
    }
}
