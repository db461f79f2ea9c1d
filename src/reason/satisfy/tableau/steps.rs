//! The modal rule of the tableau: from a saturated set to what one successor must satisfy.
//!
//! A successor satisfies the bodies of all the boxes that match its label, and the body of at most one
//! diamond. On trees there is just one successor in each direction, so there a diamond acts as a box.

use super::saturated::Trace;
use super::{NodeSetId, SaturatedSet, Tableau};
use crate::base::collections::Id;
use crate::logic::automaton::{Node, NodeId, burden};
use crate::model::LabelId;

pub(crate) type StepId = Id<Step>;

/// A step to one successor.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Step {
    /// The class of the transition's label.
    pub label: LabelId,
    pub target: NodeSetId,
    /// The paths from the nodes of the expanded set to those of the target, sorted.
    pub(super) traces: Box<[Trace]>,
}

impl<'a> Tableau<'a> {
    /// The modalities that each need a successor of their own.
    pub fn diamonds(&self, saturated: &SaturatedSet) -> Vec<NodeId> {
        saturated.modals.iter().copied().filter(|&modal| self.acts_as_diamond(modal)).collect()
    }

    /// The modalities that constrain every successor with this label.
    pub fn boxes(&self, saturated: &SaturatedSet, label: LabelId) -> Vec<NodeId> {
        let matches_label = |modal: NodeId| {
            let action = self.automaton.nodes[modal].action();
            action.is_some_and(|action| self.setting.labels.matched_by(action).contains(label))
        };
        let modals = saturated.modals.iter().copied();
        modals.filter(|&modal| !self.acts_as_diamond(modal) && matches_label(modal)).collect()
    }

    /// The classes of labels that a modality matches.
    pub fn labels_of(&self, modal: NodeId) -> Vec<LabelId> {
        match self.automaton.nodes[modal].action() {
            Some(action) => self.setting.labels.matched_by(action).iter().collect(),
            None => Vec::new(),
        }
    }

    /// The step to a successor with this label that satisfies the boxes, and the diamond if one is given.
    pub fn step(
        &mut self,
        saturated: &SaturatedSet,
        label: LabelId,
        diamond: Option<NodeId>,
    ) -> StepId {
        let mut modals = self.boxes(saturated, label);
        if let Some(diamond) = diamond {
            modals.retain(|&modal| !self.is_implied_by_diamond(saturated, modal, diamond));
            modals.push(diamond);
        }

        let mut targets = Vec::new();
        let mut traces = Vec::new();
        for modal in modals {
            for &target in self.conjuncts(self.body(modal)) {
                targets.push(target);
                if self.expander.trace_automaton.tracks(modal, target) {
                    let extended =
                        saturated.traces_to(modal).map(|&trace| Trace { target, ..trace });
                    traces.extend(extended);
                }
            }
        }
        // Between two nodes only the worst trace matters.
        traces.sort_unstable_by_key(|trace| (trace.target, trace.source, -burden(trace.priority)));
        traces.dedup_by_key(|trace| (trace.target, trace.source));

        let target = self.add_set(targets);
        self.add_step(Step { label, target, traces: traces.into() })
    }

    fn add_step(&mut self, step: Step) -> StepId {
        let size = 8 + 2 * step.traces.len();
        let known = self.steps.len();
        let id = self.steps.add(step);
        if self.steps.len() > known {
            self.memory_words += size;
        }
        id
    }

    /// Whether a box adds nothing to the successor that satisfies `diamond`. That is so in a cover such
    /// as `<a>f && [a](f || g)`, provided that the traces through the box are no worse.
    fn is_implied_by_diamond(
        &self,
        saturated: &SaturatedSet,
        box_node: NodeId,
        diamond: NodeId,
    ) -> bool {
        let Node::Or(disjuncts) = &self.automaton.nodes[*self.body(box_node)] else { return false };
        let is_no_worse =
            |&trace: &Trace| Trace { target: diamond, ..trace }.is_dominated_in(&saturated.traces);
        disjuncts.contains(self.body(diamond)) && saturated.traces_to(box_node).all(is_no_worse)
    }

    fn acts_as_diamond(&self, modal: NodeId) -> bool {
        !self.setting.is_on_trees() && matches!(self.automaton.nodes[modal], Node::Diamond(..))
    }

    fn body(&self, modal: NodeId) -> &'a NodeId {
        &self.automaton.nodes[modal].operands()[0]
    }
}
