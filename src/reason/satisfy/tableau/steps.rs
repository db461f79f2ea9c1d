//! From a way to satisfy a state to what its successors must satisfy.

use super::moves::{Move, Step, Trace, covers};
use super::tableau::{Purpose, Tableau};
use crate::base::collections::Id;
use crate::logic::automaton::{Node, NodeId, burden};

impl Tableau<'_> {
    fn body(&self, modal: NodeId) -> Id<Node> {
        self.automaton.node(modal).operands()[0]
    }

    /// On trees every modality holds in the one successor of its direction, as a box does.
    pub fn diamonds(&self, way: &Move) -> Vec<NodeId> {
        let is_diamond = |&modal: &NodeId| {
            !self.setting.is_tree && matches!(self.automaton.node(modal), Node::Diamond(..))
        };
        way.modals.iter().copied().filter(is_diamond).collect()
    }

    pub fn labels_of(&self, modal: NodeId) -> Vec<u32> {
        self.automaton
            .node(modal)
            .action()
            .into_iter()
            .flat_map(|action| self.setting.labels.of(action).iter().map(Id::to_u32))
            .collect()
    }

    pub fn boxes(&self, way: &Move, label: u32) -> Vec<NodeId> {
        let applies = |&modal: &NodeId| match *self.automaton.node(modal) {
            Node::Diamond(..) if !self.setting.is_tree => false,
            ref node => node
                .action()
                .is_some_and(|action| self.setting.labels.of(action).contains(Id::from_u32(label))),
        };
        way.modals.iter().copied().filter(applies).collect()
    }

    /// The successor with this label that meets the boxes, and the diamond if there is one.
    pub fn step(&mut self, way: &Move, label: u32, diamond: Option<NodeId>) -> Id<Step> {
        let traces_to = |modal: NodeId| {
            way.traces[way.traces.partition_point(|trace| trace.target < modal)..]
                .iter()
                .take_while(move |trace| trace.target == modal)
        };
        // The box of a cover has the diamond's body among its choices, and so adds nothing.
        let is_met = |modal: NodeId| {
            diamond.is_some_and(|diamond| {
                matches!(&self.automaton.nodes[self.body(modal)], Node::Or(operands) if operands.contains(&self.body(diamond)))
                    && traces_to(modal).all(|&trace| covers(&way.traces, Trace { target: diamond, ..trace }))
            })
        };
        let (mut nodes, mut traces) = (Vec::new(), Vec::new());
        for modal in
            self.boxes(way, label).into_iter().filter(|&modal| !is_met(modal)).chain(diamond)
        {
            let first = nodes.len();
            self.add_parts(self.body(modal), &mut nodes);
            for &target in
                nodes[first..].iter().filter(|&&target| self.chooser.cycles.links(modal, target))
            {
                traces.extend(traces_to(modal).map(|&trace| Trace { target, ..trace }));
            }
        }
        traces.sort_unstable_by_key(|trace| (trace.target, trace.source, -burden(trace.priority)));
        traces.dedup_by_key(|trace| (trace.target, trace.source));
        let (count, size) = (self.steps.len(), 8 + 2 * traces.len());
        let step = Step { label, target: self.set(nodes), traces: traces.into() };
        let step = self.steps.add(step);
        self.words += if step.index() == count { size } else { 0 };
        step
    }

    /// A conjunction is taken apart, so that a set has one spelling.
    pub fn add_parts(&self, node: Id<Node>, parts: &mut Vec<NodeId>) {
        match &self.automaton.nodes[node] {
            Node::And(operands)
                if operands.is_empty() || self.purpose != Purpose::KeepingPriorities =>
            {
                parts.extend(operands.iter().copied())
            }
            _ => parts.push(node),
        }
    }
}
