//! The small changes that can make an automaton smaller, or lower its class. Each keeps a fixpoint on
//! every cycle.

use crate::base::collections::IdVec;
use crate::base::graph::{NestId, Nesting};
use crate::logic::automaton::{Automaton, Junction, Node, NodeId};

#[derive(Clone, Copy)]
pub(super) enum Edit {
    /// The node becomes this constant.
    Constant(NodeId, bool),
    /// This node becomes the initial one.
    Start(NodeId),
    /// The fixpoints of the nest change their sign: they take this priority.
    Flip(NestId, u32),
    /// The junction loses the operand in this place.
    Drop(NodeId, usize),
    /// The node gives way to another: its operand or, if it is a fixpoint, another fixpoint.
    Alias(NodeId, NodeId),
    /// The modality leads to this constant.
    Cut(NodeId, bool),
}

/// How the meaning of an edited automaton relates to that of the original.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effect {
    Weakens,
    Strengthens,
    Unknown,
}

impl Effect {
    fn of_constant(value: bool) -> Effect {
        if value { Effect::Weakens } else { Effect::Strengthens }
    }
}

/// The edits of one automaton, which is simplified.
pub(super) struct Editor<'a> {
    automaton: &'a Automaton,
    nesting: &'a Nesting<NodeId>,
    outermost: IdVec<NestId, NestId>,
}

impl<'a> Editor<'a> {
    pub fn new(automaton: &'a Automaton, nesting: &'a Nesting<NodeId>) -> Editor<'a> {
        Editor { automaton, nesting, outermost: nesting.outermost() }
    }

    /// All edits, with those first that can gain the most. There are quadratically many, so they come lazily.
    pub fn edits(&self) -> impl Iterator<Item = Edit> {
        let nodes = &self.automaton.nodes;
        let initial = self.automaton.initial;
        let constants = [false, true].map(|value| Edit::Constant(initial, value));
        let starts = nodes.iter().filter(move |&(id, node)| id != initial && !node.is_constant());
        let flips = self.nesting.nests.iter().flat_map(|(id, nest)| {
            let priorities = nest.level.checked_sub(1).into_iter().chain([nest.level + 1]);
            priorities.map(move |priority| Edit::Flip(id, priority))
        });
        constants
            .into_iter()
            .chain(starts.map(|(id, _)| Edit::Start(id)))
            .chain(flips)
            .chain(nodes.ids().flat_map(|id| self.local_edits(id)))
            .chain(nodes.ids().flat_map(|id| self.merges(id)))
    }

    fn local_edits(&self, id: NodeId) -> Vec<Edit> {
        let mut edits = Vec::new();
        match self.automaton.nodes[id] {
            Node::Or(ref operands) | Node::And(ref operands) => {
                edits.extend((0..operands.len()).map(|place| Edit::Drop(id, place)));
                if operands.len() > 1 {
                    let absorbing = matches!(self.automaton.nodes[id], Node::Or(_));
                    edits.push(Edit::Constant(id, absorbing));
                }
            }
            Node::Diamond(_, then) | Node::Box(_, then) => {
                if !self.automaton.nodes[then].is_constant() {
                    edits.extend([
                        Edit::Cut(id, true),
                        Edit::Cut(id, false),
                        Edit::Alias(id, then),
                    ]);
                }
            }
            Node::Literal(..) | Node::Fixpoint { .. } => {}
        }
        edits
    }

    /// A fixpoint may give way to one in its own component, or in one that cannot lead back to it.
    fn merges(&self, id: NodeId) -> impl Iterator<Item = Edit> {
        let component = |id: NodeId| {
            let nest = self.nesting.nest_of(id).filter(|_| self.automaton.nodes[id].is_fixpoint());
            nest.map(|nest| self.outermost[nest])
        };
        let own = component(id);
        let others = own.into_iter().flat_map(|_| self.automaton.nodes.ids());
        others
            .filter(move |&other| other != id && component(other) >= own)
            .map(move |other| Edit::Alias(id, other))
    }

    /// The edited automaton, which is not simplified.
    pub fn apply(&self, edit: Edit) -> (Automaton, Effect) {
        let mut edited = self.automaton.clone();
        let nodes = &mut edited.nodes;
        let effect = match edit {
            Edit::Constant(id, value) => {
                nodes[id] = Node::constant(value);
                Effect::of_constant(value)
            }
            Edit::Start(id) => {
                edited.initial = id;
                Effect::Unknown
            }
            Edit::Flip(nest, priority) => {
                for (id, node) in nodes.iter_mut() {
                    if self.nesting.nest_of(id) == Some(nest) {
                        *node = node.clone().with_priority(priority);
                    }
                }
                Effect::of_constant(priority.is_multiple_of(2))
            }
            Edit::Drop(id, place) => {
                let is_conjunction = matches!(nodes[id], Node::And(_));
                let mut operands = nodes[id].operands().to_vec();
                operands.remove(place);
                nodes[id] =
                    if is_conjunction { Junction::And } else { Junction::Or }.node(operands);
                Effect::of_constant(is_conjunction)
            }
            Edit::Alias(id, other) => {
                nodes[id] = Node::Or(vec![other]);
                Effect::Unknown
            }
            Edit::Cut(id, value) => {
                let constant = nodes.add(Node::constant(value));
                nodes[id] = nodes[id].map(|_| constant);
                Effect::of_constant(value)
            }
        };
        (edited, effect)
    }
}
