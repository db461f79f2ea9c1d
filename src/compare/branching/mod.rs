//! Branching bisimulation, with or without divergence.
//!
//! The cycles of internal steps are contracted (`condense`), and a `refinement` finds the classes. Its
//! history gives a formula that tells two states apart (`distinguish`).

mod bundles;
mod condense;
mod counters;
mod distinguish;
mod lists;
mod refinement;
mod split;

pub(super) use condense::{Divergence, internal_components};
pub(super) use distinguish::distinguishing_formula;

use super::observations::canonical_labels;
use super::quotient::{Classes, quotient};
use crate::base::budget::Meter;
use crate::base::graph::Partition;
use crate::base::text::Error;
use crate::model::{Edge, LabelId, Model, StateId};
use condense::Condensed;

/// The smallest model that is branching bisimilar, without parameters. Its only cycles of internal steps
/// are the loops that preserve divergence.
pub(super) fn minimize(
    model: &Model,
    divergence: Divergence,
    meter: &mut Meter,
) -> Result<Model, Error> {
    let canonical = canonical_labels(model.labels(), meter)?;
    let tau = model.labels.find("tau");
    let graph = Condensed::new(&model.outgoing, &canonical, tau, divergence, meter)?;
    let partition = refinement::coarsest(&graph, meter)?;
    let initial = graph.state_of[model.initial];
    quotient(model, &BranchingClasses { graph, partition, tau }, initial, meter)
}

struct BranchingClasses {
    graph: Condensed,
    partition: Partition<StateId>,
    tau: Option<LabelId>,
}

impl Classes for BranchingClasses {
    fn partition(&self) -> &Partition<StateId> {
        &self.partition
    }

    /// The lowest state of a class has no inert step, and so has all steps of the class.
    fn steps(&self, member: StateId, steps: &mut Vec<Edge>) {
        let members = self.partition.members(self.partition.block_of(member));
        let bottom = members.iter().copied().min().unwrap_or(member);
        for edge in &self.graph.outgoing[bottom] {
            let label = Condensed::visible_label(edge.label).or(self.tau);
            steps.extend(label.map(|label| Edge { label, ..*edge }));
        }
    }
}
