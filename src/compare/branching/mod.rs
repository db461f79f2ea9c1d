//! Branching bisimulation, with or without divergence.
//!
//! The cycles of internal steps are contracted (`condense`). A few rounds of `signatures` find the classes of
//! most models, and the `refinement` those of any in O(m log n). Its history gives a formula that tells two
//! states apart (`distinguish`).

mod bundles;
mod condense;
mod counters;
mod distinguish;
mod lists;
mod refinement;
mod signatures;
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
    let partition = match signatures::attempt(&graph, meter)? {
        Some(partition) => partition,
        None => refinement::coarsest(&graph, meter)?,
    };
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

#[cfg(test)]
mod tests {
    use oorandom::Rand32;

    use super::*;
    use crate::base::budget::Budget;
    use crate::base::collections::{Adjacency, ids};

    /// Small models never reach the refinement through [`minimize`].
    #[test]
    fn the_refinement_and_the_signatures_agree() {
        let budget = Budget::new();
        let meter = &mut Meter::new(&budget);
        let mut random = Rand32::new(1);
        let mut below = |bound: usize| random.rand_range(0..bound as u32) as usize;
        let mut compared = 0;
        for _ in 0..4000 {
            let size = 2 + below(58);
            let label_count = 2 + below(3);
            let mut outgoing = Adjacency::default();
            for source in 0..size {
                for _ in 0..below(4) {
                    let label = LabelId::new(below(label_count + 1) % label_count);
                    let bound = if label.index() == 0 { source + 1 } else { size };
                    outgoing.push_item(Edge { label, state: StateId::new(below(bound)) });
                }
                outgoing.push_row([]);
            }
            let (labels, tau) = (ids(label_count).collect(), Some(LabelId::new(0)));
            for divergence in [Divergence::Ignored, Divergence::Preserved] {
                let graph = Condensed::new(&outgoing, &labels, tau, divergence, meter).unwrap();
                let Some(quick) = signatures::attempt(&graph, meter).unwrap() else { continue };
                let sure = refinement::coarsest(&graph, meter).unwrap();
                assert_eq!(quick.block_count(), sure.block_count());
                for state in graph.outgoing.row_ids() {
                    assert_eq!(
                        sure.block_of(state),
                        sure.block_of(quick.member(quick.block_of(state)))
                    );
                }
                compared += 1;
            }
        }
        assert!(compared > 7000);
    }
}
