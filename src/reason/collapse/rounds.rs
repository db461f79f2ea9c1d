//! The direct collapse: a guarded automaton without alternation, for graphs of bounded width.
//!
//! Take a nest of least fixpoints. Layer 0 reads all of it as least, which can only be too small.
//! In each later layer the nests inside are solved afresh, by their own collapse, with all else read
//! in the layer before; what they give is added. A round that adds something adds a cycle, or an
//! infinite path, of positions in an inner nest. Those of different rounds are disjoint, and each
//! passes one of the few positions over the bottleneck, so that many rounds reach the exact value.
//! Greatest fixpoints are dual. Linear in the result.

use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id, IdVec, Interner};
use crate::base::graph::{NestId, Nesting};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Keys, Node, NodeId, unfold};

pub(super) struct Rounds<'a> {
    automaton: &'a Automaton,
    nesting: Nesting<NodeId>,
    /// The nodes of each nest that are in none inside it.
    own_nodes: Adjacency<NestId, NodeId>,
}

/// A copy of a nest, made for one round of each nest around it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Layer {
    nest: NestId,
    round: u64,
    outer: Option<Id<Layer>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Copy(Id<Node>, Option<Id<Layer>>),
    /// The body of an inner fixpoint, with what the round adds to it.
    Improved(Id<Node>, Id<Layer>),
}

impl<'a> Rounds<'a> {
    /// `automaton` is simplified, and guarded where it alternates.
    pub fn new(automaton: &'a Automaton, meter: &mut Meter) -> Result<Self, Error> {
        let nesting = automaton.nesting(meter)?;
        let nested =
            || automaton.vertices().filter_map(|vertex| Some((nesting.nest_of(vertex)?, vertex)));
        Ok(Self { automaton, own_nodes: Adjacency::grouped(nesting.nests.len(), nested), nesting })
    }

    pub fn nest_count(&self) -> usize {
        self.nesting.nests.len()
    }

    /// For each nest, the rounds that it needs for each unit of width.
    pub fn weights(&self, meter: &mut Meter) -> Result<Vec<u64>, Error> {
        // One round already copies each node once for every nest around it, and this reads as many.
        meter.budget().check_automaton(0, self.size(&vec![1; self.nesting.nests.len()]).1)?;
        let mut rank = vec![0; self.automaton.nodes.len()];
        self.automaton
            .bottom_up(meter)?
            .into_iter()
            .zip(0..)
            .for_each(|(vertex, place)| rank[vertex.index()] = place);
        let (mut weights, mut steps_on) =
            (vec![0; self.nesting.nests.len()], vec![false; rank.len()]);
        for (id, nest) in self.nesting.nests.iter() {
            let Some(outer) = nest.outer else { continue };
            let mut members = Vec::from_iter(
                self.nesting.subtree(id).flat_map(|inner| self.own_nodes[inner].iter().copied()),
            );
            members.sort_unstable_by_key(|&vertex| rank[vertex.index()]);
            meter.spend(members.len())?;
            weights[outer.index()] += self.positions_a_state(&members, &mut steps_on);
        }
        Ok(weights)
    }

    /// How many positions at one state suffice to meet every play that passes it within a nest:
    /// those by which a play enters, or else the last operands and fixpoints before it leaves.
    fn positions_a_state(&self, members: &[NodeId], steps_on: &mut [bool]) -> u64 {
        let nodes = || members.iter().map(|&vertex| (vertex, self.automaton.node(vertex)));
        let holds_step =
            |node: &Node, steps_on: &[bool]| node.operands().iter().any(|id| steps_on[id.index()]);
        for (vertex, node) in nodes().filter(|(_, node)| node.priority().is_none()) {
            steps_on[vertex.index()] = node.action().is_some() || holds_step(node, steps_on);
        }
        let mut entries = Vec::from_iter(
            nodes()
                .filter(|(_, node)| node.action().is_some())
                .map(|(_, node)| node.operands()[0].index()),
        );
        entries.sort_unstable();
        entries.dedup();
        let last_fixpoints =
            nodes().filter(|(_, node)| node.priority().is_some() && holds_step(node, steps_on));
        let last =
            last_fixpoints.count() + entries.iter().filter(|&&entry| steps_on[entry]).count();
        members.iter().for_each(|&vertex| steps_on[vertex.index()] = false);
        entries.len().min(last) as u64
    }

    /// Bounds on the equations and the nodes that are built with these rounds for each nest.
    pub fn size(&self, rounds: &[u64]) -> (u64, u64) {
        let total = |counts: &dyn Fn(NodeId) -> bool| {
            // For each nest: what it holds at any depth, and what the collapses of those inside take.
            let (mut sizes, mut total) = (vec![(0, 0u64); rounds.len()], 0u64);
            for (id, nest) in self.nesting.nests.items().iter().enumerate().rev() {
                let (held, inner) = sizes[id];
                let held = held
                    + self.own_nodes[NestId::new(id)]
                        .iter()
                        .filter(|&&vertex| counts(vertex))
                        .count() as u64;
                let own = if nest.end.index() == id + 1 { 0 } else { rounds[id] };
                let built = inner.saturating_add(held).saturating_mul(own).saturating_add(held);
                match nest.outer.map(|outer| &mut sizes[outer.index()]) {
                    Some(outer) => *outer = (outer.0 + held, outer.1.saturating_add(built)),
                    None => total = total.saturating_add(built),
                }
            }
            total
        };
        (
            total(&|vertex| {
                self.automaton.node(vertex).priority().is_some() && self.alias(vertex).is_none()
            }),
            total(&|_| true),
        )
    }

    fn alias(&self, vertex: NodeId) -> Option<Id<Node>> {
        let &Node::Fixpoint { body, .. } = self.automaton.node(vertex) else { return None };
        self.automaton.nodes[body].priority().map(|_| body)
    }

    pub fn build(&self, rounds: &[u64], meter: &mut Meter) -> Result<Automaton, Error> {
        let mut layers = Layers {
            of: self,
            rounds,
            outermost: self.nesting.outermost(),
            all: Interner::default(),
        };
        let first = layers.read(self.automaton.initial, None);
        unfold(&self.automaton.alphabet, first, meter, |key, keys| layers.define(key, keys))
    }
}

struct Layers<'a> {
    of: &'a Rounds<'a>,
    rounds: &'a [u64],
    outermost: IdVec<NestId, NestId>,
    all: Interner<Layer>,
}

impl Layers<'_> {
    fn last(&mut self, nest: NestId, outer: Option<Id<Layer>>) -> Id<Layer> {
        let has_inner = self.of.nesting.subtree(nest).len() > 1;
        self.all.add(Layer {
            nest,
            round: if has_inner { self.rounds[nest.index()] } else { 0 },
            outer,
        })
    }

    /// The copy of a node that `from` reads: its own, or else that of an outer nest's round before.
    fn read(&mut self, mut id: Id<Node>, mut from: Option<Id<Layer>>) -> Key {
        let nesting = &self.of.nesting;
        let own = from;
        while let Some(left) =
            from.map(|layer| self.all[layer]).filter(|layer| !nesting.contains(layer.nest, id))
        {
            from = left.outer;
        }
        let layer = match (from.map(|layer| self.all[layer]), nesting.nest_of(id)) {
            (Some(_), _) if from == own => from,
            (Some(layer), _) => Some(self.all.add(Layer { round: layer.round - 1, ..layer })),
            (None, nest) => nest.map(|nest| self.last(self.outermost[nest], None)),
        };
        // All fixpoints of a layer have one sign, so one that only leads to another can go.
        while let Some(target) = self.of.alias(id).filter(|_| layer.is_some()) {
            id = target;
        }
        Key::Copy(id, layer)
    }

    fn define(&mut self, key: Key, keys: &mut Keys<Key>) -> Node {
        let Rounds { automaton, nesting, .. } = self.of;
        match key {
            Key::Copy(id, None) => {
                automaton.nodes[id].map(|operand| keys.node(self.read(operand, None)))
            }
            Key::Copy(id, Some(at)) => {
                let (node, layer) = (&automaton.nodes[id], self.all[at]);
                let improves = layer.round > 0
                    && node.priority().is_some()
                    && nesting.nest_of(id) != Some(layer.nest);
                let operand = |operand| {
                    keys.node(if improves {
                        Key::Improved(id, at)
                    } else {
                        self.read(operand, Some(at))
                    })
                };
                node.map(operand).with_priority(nesting.nests[layer.nest].level % 2)
            }
            Key::Improved(id, at) => {
                let nest = self.all[at].nest;
                let mut around =
                    std::iter::successors(nesting.nest_of(id), |&inner| nesting.nests[inner].outer);
                let inner =
                    around.find(|&inner| nesting.nests[inner].outer == Some(nest)).unwrap_or(nest);
                let parts = [
                    self.read(automaton.nodes[id].operands()[0], Some(at)),
                    Key::Copy(id, Some(self.last(inner, Some(at)))),
                ];
                Node::junction(
                    nesting.nests[nest].level % 2 == 0,
                    parts.map(|part| keys.node(part)).into(),
                )
            }
        }
    }
}
