//! The one automaton type: a formula with sharing, an equation system and an alternating parity
//! automaton are all this graph.
//!
//! It is in positive form, and every cycle passes a [`Node::Fixpoint`]. On a model it is read as
//! a game: Even chooses at `Or` and `Diamond`, Odd at `And` and `Box`, and the largest priority
//! that recurs decides, with Even winning if it is even.

mod alphabet;
mod join;
mod level;
mod node;
mod print;
mod translate;
mod unfold;

pub(crate) use alphabet::{Action, Alphabet, Name, Proposition};
pub(crate) use join::join;
pub(crate) use level::Level;
pub(crate) use node::{Junction, Node, NodeId, burden};
pub(crate) use print::{
    ActionTexts, Layout, Notation, Printer, fixpoint_names, is_plain_action, node_names,
    unwritable_test,
};
pub(crate) use translate::{
    Role, named_action, observation, parse_pattern, translate, translate_around_data,
};
pub(crate) use unfold::{Keys, unfold};

use crate::base::budget::Meter;
use crate::base::collections::{Id, Pool};
use crate::base::graph::{ComponentSearch, Graph, Nesting, find_from};
use crate::base::text::{Error, Span};
use crate::logic::formula::{Formula, Regular};

#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    pub nodes: Pool<Node>,
    pub initial: NodeId,
    pub alphabet: Alphabet,
    /// For each node, what it stands for in a property's text. Empty once the automaton is rewritten.
    pub origins: Vec<Origin>,
}

/// The part of a property's text that a node stands for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    pub span: Span,
    /// Whether the node means all of that text, and not the rest of a path or some other piece of it.
    pub is_whole: bool,
    /// Whether the text stands under an odd number of negations.
    pub is_negated: bool,
    /// The subformula that the node belongs to. It is `None` within a condition.
    pub formula: Option<Id<Formula>>,
    /// If the node is one step of a modality, the action of that step.
    pub action: Option<Id<Regular>>,
    /// The data variables that the node depends on, with their values.
    pub values: Box<[(String, String)]>,
}

impl Automaton {
    /// An automaton whose nodes stand for no text.
    pub fn new(nodes: Pool<Node>, initial: NodeId, alphabet: Alphabet) -> Automaton {
        Automaton { nodes, initial, alphabet, origins: Vec::new() }
    }

    pub fn constant(value: bool) -> Automaton {
        let mut nodes = Pool::default();
        let initial = nodes.add(Node::constant(value));
        Automaton::new(nodes, initial, Alphabet::default())
    }

    /// Whether it is `true` or `false` as it stands.
    pub fn is_constant(&self) -> bool {
        self.nodes[self.initial].is_constant()
    }

    /// The action of each modality.
    pub fn actions(&self) -> impl Iterator<Item = Id<Action>> {
        self.nodes.items().iter().filter_map(Node::action)
    }

    /// The priority of each fixpoint.
    pub fn priorities(&self) -> impl Iterator<Item = u32> {
        self.nodes.items().iter().filter_map(Node::priority)
    }

    /// The number of fixpoints.
    pub fn equation_count(&self) -> u64 {
        self.priorities().count() as u64
    }

    /// For each node, how often it is an operand. Being the initial node counts as one use.
    pub fn uses(&self) -> Vec<u32> {
        let mut uses = vec![0; self.nodes.len()];
        uses[self.initial.index()] += 1;
        for operand in self.nodes.items().iter().flat_map(Node::operands) {
            uses[operand.index()] += 1;
        }
        uses
    }

    /// How its cycles and priorities nest.
    pub fn nesting(&self, meter: &mut Meter) -> Result<Nesting<NodeId>, Error> {
        Nesting::new(self, |_| true, |id| self.nodes[id].priority(), meter)
    }

    /// The nests of the cycles that pass no modality, among the nodes that are `inside`.
    pub fn unguarded_nesting(
        &self,
        inside: impl Fn(NodeId) -> bool,
        meter: &mut Meter,
    ) -> Result<Nesting<NodeId>, Error> {
        let inside = |id| !self.nodes[id].is_modality() && inside(id);
        Nesting::new(self, inside, |id| self.nodes[id].priority(), meter)
    }

    /// All nodes but the fixpoints, with operands before their operators.
    pub fn bottom_up(&self, meter: &mut Meter) -> Result<Vec<NodeId>, Error> {
        // Every cycle passes a fixpoint, so without those each component is a single node.
        let inside = |id| !self.nodes[id].is_fixpoint();
        let mut search = ComponentSearch::default();
        Ok(search.components(self, self.nodes.ids(), inside, meter)?.into_items())
    }

    /// For each node, whether a modality or a fixpoint is part of it.
    pub fn temporal(&self, meter: &mut Meter) -> Result<Vec<bool>, Error> {
        let mut is_temporal = vec![true; self.nodes.len()];
        for id in self.bottom_up(meter)? {
            let node = &self.nodes[id];
            is_temporal[id.index()] = node.is_modality()
                || node.operands().iter().any(|operand| is_temporal[operand.index()]);
        }
        Ok(is_temporal)
    }

    /// The same automaton, started at another node.
    pub fn started_at(&self, initial: NodeId) -> Automaton {
        Automaton { initial, ..self.clone() }
    }

    /// The negation: the players change places.
    #[must_use]
    pub fn dual(mut self) -> Automaton {
        for node in self.nodes.items_mut() {
            *node = std::mem::replace(node, Node::PLACEHOLDER).dual();
        }
        self
    }
}

impl Graph for Automaton {
    type Vertex = NodeId;
    type Cursor = u32;

    fn vertex_bound(&self) -> usize {
        self.nodes.len()
    }

    fn find_successor(
        &self,
        id: NodeId,
        cursor: &mut u32,
        wanted: impl FnMut(NodeId) -> bool,
    ) -> Option<NodeId> {
        find_from(self.nodes[id].operands(), |&operand| operand, cursor, wanted)
    }
}
