//! Folds constants, skips aliases, flattens junctions and lowers priorities.
//!
//! An *alias* is a node that can be replaced by one of its operands. Apart from finding the
//! constants and the nesting, this takes nearly linear time.

use super::constants::constant_values;
use crate::base::budget::Meter;
use crate::base::collections::{IdVec, UnionFind};
use crate::base::graph::Nesting;
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Junction, Keys, Node, NodeId, unfold};

/// An equivalent automaton without constant operands, aliases, or junctions inside like ones.
pub(super) fn fold(automaton: &Automaton, meter: &mut Meter) -> Result<Automaton, Error> {
    let values = constant_values(automaton, meter.budget())?;
    let nesting = automaton.nesting(meter)?;
    let analysis = Analysis { automaton, values, nesting };
    // Each node is replaced by the end of its chain of aliases.
    let targets = analysis.alias_targets();
    let initial = targets[automaton.initial];
    let mut folder = Folder {
        uses: analysis.uses_without_aliases(&targets),
        last_junction: IdVec::filled(NodeId::NONE, automaton.nodes.len()),
        targets,
        analysis,
    };
    unfold(&automaton.alphabet, initial, meter, |id, keys| folder.define(id, keys))
}

struct Analysis<'a> {
    automaton: &'a Automaton,
    /// The value of each node that is constant.
    values: IdVec<NodeId, Option<bool>>,
    nesting: Nesting<NodeId>,
}

impl Analysis<'_> {
    fn is_constant(&self, id: NodeId) -> bool {
        self.values[id].is_some()
    }

    /// The operand that can replace a node, if the node is an alias.
    fn alias_of(&self, id: NodeId) -> Option<NodeId> {
        if self.is_constant(id) {
            return None;
        }
        match self.automaton.nodes[id] {
            Node::Or(ref operands) | Node::And(ref operands) => {
                // The junction is not constant, so its constant operands are neutral.
                let mut others = operands.iter().copied().filter(|&id| !self.is_constant(id));
                let first = others.next()?;
                others.all(|other| other == first).then_some(first)
            }
            Node::Fixpoint { body, .. } => self.is_redundant_fixpoint(id, body).then_some(body),
            Node::Literal(..) | Node::Diamond(..) | Node::Box(..) => None,
        }
    }

    fn is_redundant_fixpoint(&self, id: NodeId, body: NodeId) -> bool {
        let body_is_fixpoint = self.automaton.nodes[body].is_fixpoint();
        let Some(level) = self.nesting.level(id) else {
            // A fixpoint on no cycle only gives its body a name, and a fixpoint has one already.
            return body_is_fixpoint;
        };
        let body_decides_the_same = body_is_fixpoint
            && self.nesting.is_head(body)
            && self.nesting.level(body) == Some(level);
        !self.nesting.is_head(id) || body_decides_the_same
    }

    /// For each node, the end of the chain of aliases that starts there. Every chain has an end,
    /// since a cycle without a choice is constant.
    fn alias_targets(&self) -> IdVec<NodeId, NodeId> {
        let ids = self.automaton.nodes.ids();
        let mut sets = UnionFind::new(ids.len());
        for id in ids.clone() {
            if let Some(operand) = self.alias_of(id) {
                sets.merge(id, operand);
            }
        }
        ids.map(|id| sets.find(id)).collect()
    }

    /// For each node, how often it is used once aliases and constants are gone.
    fn uses_without_aliases(&self, targets: &IdVec<NodeId, NodeId>) -> IdVec<NodeId, u32> {
        let mut uses = IdVec::filled(0, targets.len());
        uses[targets[self.automaton.initial]] += 1;
        for (id, node) in self.automaton.nodes.iter() {
            if targets[id] == id && !self.is_constant(id) {
                for &operand in node.operands() {
                    uses[targets[operand]] += 1;
                }
            }
        }
        uses
    }
}

struct Folder<'a> {
    analysis: Analysis<'a>,
    targets: IdVec<NodeId, NodeId>,
    uses: IdVec<NodeId, u32>,
    /// For each node, the last junction that has had it as an operand. This finds repeated operands.
    last_junction: IdVec<NodeId, NodeId>,
}

impl Folder<'_> {
    fn define(&mut self, id: NodeId, keys: &mut Keys<NodeId>) -> Node {
        if let Some(value) = self.analysis.values[id] {
            return Node::constant(value);
        }
        let node = &self.analysis.automaton.nodes[id];
        if let Some((junction, operands)) = node.as_junction() {
            return self.flatten(id, junction, operands, keys);
        }
        let copy = node.map(|operand| keys.node(self.targets[operand]));
        match node.priority() {
            Some(priority) => {
                let lowest = self.analysis.nesting.level(id).unwrap_or(priority % 2);
                copy.with_priority(lowest)
            }
            None => copy,
        }
    }

    /// The junction `id` without constant or repeated operands. An operand that is a junction of the
    /// same kind, and has no other use, is replaced by its own operands.
    fn flatten(
        &mut self,
        id: NodeId,
        junction: Junction,
        operands: &[NodeId],
        keys: &mut Keys<NodeId>,
    ) -> Node {
        let mut flat = Vec::new();
        let mut stack: Vec<NodeId> = operands.iter().rev().copied().collect();
        while let Some(operand) = stack.pop() {
            let operand = self.targets[operand];
            if self.analysis.is_constant(operand) || self.last_junction[operand] == id {
                continue;
            }
            self.last_junction[operand] = id;
            match self.analysis.automaton.nodes[operand].as_junction() {
                Some((kind, inner)) if kind == junction && self.uses[operand] == 1 => {
                    stack.extend(inner.iter().rev());
                }
                _ => flat.push(keys.node(operand)),
            }
        }
        junction.node(flat)
    }
}
