//! The current branch of an expansion: the nodes that one state must satisfy, given the choices so far.
//!
//! Invariant, while there is no conflict: with a conjunction or a fixpoint its operands are asserted,
//! with a decided disjunction its chosen operand, and with a literal its proposition has that value.
//! Every change is recorded on a trail, so undoing it costs no more than making it.

use crate::base::collections::{Adjacency, Id, IdVec};
use crate::base::graph::{Graph, find_from};
use crate::logic::automaton::{Automaton, Node, NodeId, Proposition};
use crate::reason::satisfy::labels::LabelClasses;
use crate::reason::satisfy::tableau::Conflicts;

/// The changes to a branch, each kind in the order in which they were made.
#[derive(Default)]
struct Trail {
    asserted: Vec<NodeId>,
    /// The asserted nodes that are disjunctions.
    disjunctions: Vec<NodeId>,
    /// The asserted nodes that are modalities.
    modals: Vec<NodeId>,
    /// The disjunctions in which an operand has been chosen.
    decided: Vec<NodeId>,
    assigned: Vec<Id<Proposition>>,
}

/// A point without a conflict to which a branch can be undone: the lengths of the lists of its trail.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    asserted: usize,
    disjunctions: usize,
    modals: usize,
    decided: usize,
    assigned: usize,
}

impl Mark {
    pub const EMPTY: Mark =
        Mark { asserted: 0, disjunctions: 0, modals: 0, decided: 0, assigned: 0 };
}

pub(super) struct Branch<'a> {
    automaton: &'a Automaton,
    /// The operands of each node, in the order in which they are tried.
    operands: Adjacency<NodeId>,
    conflicts: Option<&'a Conflicts>,

    is_asserted: IdVec<NodeId, bool>,
    /// For each node, the number of reasons why it cannot be asserted: one for each asserted node that
    /// is in conflict with it, and one more if it is unsatisfiable on its own.
    exclusions: IdVec<NodeId, u32>,
    /// The chosen operand of each decided disjunction.
    chosen: IdVec<NodeId, Option<NodeId>>,
    values: IdVec<Id<Proposition>, Option<bool>>,
    /// Once this is set, nothing more is asserted until the branch is undone.
    has_conflict: bool,
    trail: Trail,

    /// The stack of [`Self::assert`], which is kept to save allocations.
    pending: Vec<NodeId>,
    /// The steps that have not been charged to the meter yet.
    work: usize,
}

impl<'a> Branch<'a> {
    pub fn new(
        automaton: &'a Automaton,
        operands: Adjacency<NodeId>,
        labels: &LabelClasses,
        conflicts: Option<&'a Conflicts>,
    ) -> Self {
        let node_count = automaton.nodes.len();
        let mut exclusions = IdVec::filled(0, node_count);
        for (id, node) in automaton.nodes.iter() {
            let has_no_label =
                matches!(*node, Node::Diamond(action, _) if labels.matched_by(action).len() == 0);
            if has_no_label || conflicts.is_some_and(|conflicts| conflicts[id].contains(&id)) {
                exclusions[id] = 1;
            }
        }
        Branch {
            automaton,
            operands,
            conflicts,
            is_asserted: IdVec::filled(false, node_count),
            exclusions,
            chosen: IdVec::filled(None, node_count),
            values: IdVec::filled(None, automaton.alphabet.propositions.len()),
            has_conflict: false,
            trail: Trail::default(),
            pending: Vec::new(),
            work: 0,
        }
    }

    pub fn has_conflict(&self) -> bool {
        self.has_conflict
    }

    pub fn is_asserted(&self, node: NodeId) -> bool {
        self.is_asserted[node]
    }

    /// Whether asserting the node would be a conflict at once.
    pub fn is_excluded(&self, node: NodeId) -> bool {
        self.exclusions[node] > 0
    }

    pub fn is_decided(&self, disjunction: NodeId) -> bool {
        self.chosen[disjunction].is_some()
    }

    pub fn value(&self, proposition: Id<Proposition>) -> Option<bool> {
        self.values[proposition]
    }

    pub fn operands(&self, node: NodeId) -> &[NodeId] {
        &self.operands[node]
    }

    pub fn asserted(&self) -> &[NodeId] {
        &self.trail.asserted
    }

    pub fn disjunctions(&self) -> &[NodeId] {
        &self.trail.disjunctions
    }

    pub fn modals(&self) -> &[NodeId] {
        &self.trail.modals
    }

    /// The nodes to which a trace passes from an asserted node, within the same state.
    pub fn successors(&self, node: NodeId) -> &[NodeId] {
        match self.automaton.nodes[node] {
            Node::Or(_) => self.chosen[node].as_slice(),
            Node::And(_) | Node::Fixpoint { .. } => &self.operands[node],
            Node::Literal(..) | Node::Diamond(..) | Node::Box(..) => &[],
        }
    }

    /// The steps taken since the last call.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    /// Asserts a node and all that it entails without a choice, up to the first conflict.
    pub fn assert(&mut self, root: NodeId) {
        self.pending.clear();
        self.pending.push(root);
        while !self.has_conflict
            && let Some(node) = self.pending.pop()
        {
            self.work += 1;
            if self.is_excluded(node) {
                self.has_conflict = true;
            } else if !self.is_asserted[node] {
                self.assert_new(node);
            }
        }
    }

    fn assert_new(&mut self, node: NodeId) {
        self.is_asserted[node] = true;
        self.trail.asserted.push(node);
        if let Some(conflicts) = self.conflicts {
            self.work += conflicts[node].len() / 4;
            for &other in &conflicts[node] {
                self.exclusions[other] += 1;
            }
        }
        match self.automaton.nodes[node] {
            Node::Literal(proposition, value) => self.assign(proposition, value),
            Node::Or(_) => self.trail.disjunctions.push(node),
            Node::Diamond(..) | Node::Box(..) => self.trail.modals.push(node),
            Node::And(_) | Node::Fixpoint { .. } => self.pending.extend(&self.operands[node]),
        }
    }

    /// Decides a disjunction, and asserts the chosen operand.
    pub fn choose(&mut self, disjunction: NodeId, operand: NodeId) {
        self.chosen[disjunction] = Some(operand);
        self.trail.decided.push(disjunction);
        self.assert(operand);
    }

    /// If the node is a literal, makes it false. Its negation is not asserted, and so does not become
    /// part of the saturated set.
    pub fn falsify_if_literal(&mut self, node: NodeId) {
        if let Node::Literal(proposition, value) = self.automaton.nodes[node] {
            self.assign(proposition, !value);
        }
    }

    fn assign(&mut self, proposition: Id<Proposition>, value: bool) {
        match self.values[proposition] {
            Some(known) => self.has_conflict |= known != value,
            None => {
                self.values[proposition] = Some(value);
                self.trail.assigned.push(proposition);
            }
        }
    }

    pub fn mark(&self) -> Mark {
        debug_assert!(!self.has_conflict);
        Mark {
            asserted: self.trail.asserted.len(),
            disjunctions: self.trail.disjunctions.len(),
            modals: self.trail.modals.len(),
            decided: self.trail.decided.len(),
            assigned: self.trail.assigned.len(),
        }
    }

    pub fn undo_to(&mut self, mark: Mark) {
        for node in self.trail.asserted.drain(mark.asserted..) {
            self.is_asserted[node] = false;
            if let Some(conflicts) = self.conflicts {
                for &other in &conflicts[node] {
                    self.exclusions[other] -= 1;
                }
            }
        }
        self.trail.disjunctions.truncate(mark.disjunctions);
        self.trail.modals.truncate(mark.modals);
        for disjunction in self.trail.decided.drain(mark.decided..) {
            self.chosen[disjunction] = None;
        }
        for proposition in self.trail.assigned.drain(mark.assigned..) {
            self.values[proposition] = None;
        }
        self.has_conflict = false;
    }
}

/// The graph of the traces within one state.
impl Graph for Branch<'_> {
    type Vertex = NodeId;
    type Cursor = u32;

    fn vertex_bound(&self) -> usize {
        self.automaton.nodes.len()
    }

    fn find_successor(
        &self,
        node: NodeId,
        cursor: &mut u32,
        wanted: impl FnMut(NodeId) -> bool,
    ) -> Option<NodeId> {
        find_from(self.successors(node), |&successor| successor, cursor, wanted)
    }
}
