//! The direct collapse of a guarded automaton to one without alternation, for graphs of bounded width.
//!
//! Take a nest of least fixpoints; greatest fixpoints are dual. The result has a copy of the nest, a
//! *layer*, for each round. Layer 0 reads every fixpoint in the nest as least, so its value can only
//! be too small. Each later layer solves the inner nests afresh, by their own collapse, with all other
//! nodes read in the layer before, and adds what they give.
//!
//! A round that adds something adds a cycle, or an infinite path, of positions in an inner nest. Those
//! of different rounds are disjoint, and each passes one of the few positions over the bottleneck. So
//! with as many rounds as there are such positions, the value is exact. Linear in the result.

use super::direct::{PerNest, Size};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id, IdVec, Interner};
use crate::base::graph::{NestId, Nesting};
use crate::base::text::Error;
use crate::logic::automaton::{Automaton, Junction, Keys, Node, NodeId, unfold};

pub(super) struct Rounds<'a> {
    automaton: &'a Automaton,
    nesting: Nesting<NodeId>,
    /// The nodes of each nest that are in no nest inside it.
    own_nodes: Adjacency<NestId, NodeId>,
}

impl<'a> Rounds<'a> {
    /// `automaton` is simplified, and guarded where it alternates.
    pub fn new(automaton: &'a Automaton, meter: &mut Meter) -> Result<Self, Error> {
        let nesting = automaton.nesting(meter)?;
        let with_nests = || automaton.nodes.ids().filter_map(|id| Some((nesting.nest_of(id)?, id)));
        let own_nodes = Adjacency::grouped(nesting.nests.len(), with_nests);
        Ok(Self { automaton, nesting, own_nodes })
    }

    pub fn nest_count(&self) -> usize {
        self.nesting.nests.len()
    }

    /// For each nest, the rounds that it needs for each unit of width.
    pub fn weights(&self, meter: &mut Meter) -> Result<PerNest, Error> {
        // This visits each node once for every nest around it. One round makes as many copies, so its
        // size bounds the work.
        let one_round = self.size(&PerNest::filled(1, self.nest_count()));
        meter.budget().check_automaton(0, one_round.nodes)?;

        let node_count = self.automaton.nodes.len();
        let mut bottom_up_place: IdVec<NodeId, u32> = IdVec::filled(0, node_count);
        for (place, id) in (0..).zip(self.automaton.bottom_up(meter)?) {
            bottom_up_place[id] = place;
        }
        let mut leads_to_modality = IdVec::filled(false, node_count);
        let mut weights = PerNest::filled(0, self.nest_count());
        for (id, nest) in self.nesting.nests.iter() {
            let Some(outer) = nest.outer else { continue };
            let mut members: Vec<NodeId> = self
                .nesting
                .subtree(id)
                .flat_map(|inner| &self.own_nodes[inner])
                .copied()
                .collect();
            members.sort_unstable_by_key(|&member| bottom_up_place[member]);
            meter.spend(members.len())?;
            weights[outer] += self.positions_per_state(&members, &mut leads_to_modality);
        }
        Ok(weights)
    }

    /// How many positions at one state suffice to meet every play that passes the state within a nest.
    ///
    /// One such set is the *entries*, which are the operands of the nest's modalities. Another is, for
    /// each play, the last entry or fixpoint before it leaves the state. The smaller set counts.
    ///
    /// `members` are the nest's nodes, bottom up. `leads_to_modality` is scratch space, which is all
    /// false before and after.
    fn positions_per_state(
        &self,
        members: &[NodeId],
        leads_to_modality: &mut IdVec<NodeId, bool>,
    ) -> u64 {
        let nodes = &self.automaton.nodes;
        // Mark the members that reach a modality of the nest without passing a fixpoint.
        let mut entries = Vec::new();
        for &id in members {
            match nodes[id] {
                Node::Diamond(_, then) | Node::Box(_, then) => {
                    leads_to_modality[id] = true;
                    entries.push(then);
                }
                Node::Or(ref operands) | Node::And(ref operands) => {
                    leads_to_modality[id] = operands.iter().any(|&id| leads_to_modality[id]);
                }
                Node::Literal(..) | Node::Fixpoint { .. } => {}
            }
        }
        entries.sort_unstable();
        entries.dedup();

        let is_last_fixpoint = |id: NodeId| match nodes[id] {
            Node::Fixpoint { body, .. } => leads_to_modality[body],
            _ => false,
        };
        let last_fixpoints = members.iter().filter(|&&id| is_last_fixpoint(id)).count();
        let last_entries = entries.iter().filter(|&&entry| leads_to_modality[entry]).count();
        for &id in members {
            leads_to_modality[id] = false;
        }
        entries.len().min(last_fixpoints + last_entries) as u64
    }

    /// Bounds on what is built with these rounds for each nest.
    pub fn size(&self, rounds: &PerNest) -> Size {
        let is_equation =
            |id| self.automaton.nodes[id].is_fixpoint() && self.alias_of(id).is_none();
        Size {
            equations: self.max_copies(rounds, is_equation),
            nodes: self.max_copies(rounds, |_| true),
        }
    }

    /// A bound on the copies of those nodes on cycles for which `counts` holds.
    fn max_copies(&self, rounds: &PerNest, counts: impl Fn(NodeId) -> bool) -> u64 {
        // For each nest: the nodes of the nests inside it, and the copies in their collapses.
        let mut inner_nodes = PerNest::filled(0, self.nest_count());
        let mut inner_copies = PerNest::filled(0, self.nest_count());
        let mut total: u64 = 0;
        for (id, nest) in self.nesting.nests.iter().rev() {
            let own_nodes = self.own_nodes[id].iter().filter(|&&node| counts(node)).count();
            let layer = inner_nodes[id] + own_nodes as u64;
            // After layer 0, each round has a layer and a collapse of each inner nest.
            let per_round = layer.saturating_add(inner_copies[id]);
            let copies =
                per_round.saturating_mul(self.last_round(id, rounds)).saturating_add(layer);
            match nest.outer {
                Some(outer) => {
                    inner_nodes[outer] += layer;
                    inner_copies[outer] = inner_copies[outer].saturating_add(copies);
                }
                None => total = total.saturating_add(copies),
            }
        }
        total
    }

    /// A nest with no other inside it is exact in layer 0, whatever `rounds` says.
    fn last_round(&self, nest: NestId, rounds: &PerNest) -> u64 {
        let has_inner_nests = self.nesting.subtree(nest).len() > 1;
        if has_inner_nests { rounds[nest] } else { 0 }
    }

    /// The body of a fixpoint, if that is another fixpoint.
    fn alias_of(&self, id: NodeId) -> Option<NodeId> {
        match self.automaton.nodes[id] {
            Node::Fixpoint { body, .. } if self.automaton.nodes[body].is_fixpoint() => Some(body),
            _ => None,
        }
    }

    pub fn build(&self, rounds: &PerNest, meter: &mut Meter) -> Result<Automaton, Error> {
        let mut builder = Builder {
            input: self,
            rounds,
            outermost: self.nesting.outermost(),
            layers: Interner::default(),
        };
        let first = builder.copy_seen_from(None, self.automaton.initial);
        unfold(&self.automaton.alphabet, first, meter, |key, keys| builder.define(key, keys))
    }
}

/// The copy of a nest for one round, within a layer of the nest around it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Layer {
    nest: NestId,
    round: u64,
    outer: Option<LayerId>,
}

type LayerId = Id<Layer>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    /// A node in a layer. A node on no cycle is in none.
    Copy(NodeId, Option<LayerId>),
    /// The body of a fixpoint of an inner nest, with what the layer's round adds to it.
    Improved(NodeId, LayerId),
}

struct Builder<'a> {
    input: &'a Rounds<'a>,
    rounds: &'a PerNest,
    outermost: IdVec<NestId, NestId>,
    layers: Interner<Layer>,
}

impl Builder<'_> {
    fn define(&mut self, key: Key, keys: &mut Keys<Key>) -> Node {
        match key {
            Key::Copy(id, None) => self.input.automaton.nodes[id]
                .map(|operand| keys.node(self.copy_seen_from(None, operand))),
            Key::Copy(id, Some(layer)) => self.define_in_layer(id, layer, keys),
            Key::Improved(id, layer) => self.define_improved(id, layer, keys),
        }
    }

    /// Every fixpoint in a layer gets the sign of the layer's nest.
    fn define_in_layer(&mut self, id: NodeId, layer: LayerId, keys: &mut Keys<Key>) -> Node {
        let Rounds { automaton, nesting, .. } = self.input;
        let Layer { nest, round, .. } = self.layers[layer];
        let node = &automaton.nodes[id];
        let is_inner_fixpoint = node.is_fixpoint() && nesting.nest_of(id) != Some(nest);
        let copy = if round > 0 && is_inner_fixpoint {
            node.map(|_| keys.node(Key::Improved(id, layer)))
        } else {
            node.map(|operand| keys.node(self.copy_seen_from(Some(layer), operand)))
        };
        copy.with_priority(nesting.nests[nest].level % 2)
    }

    /// Joins the body of `fixpoint` in this layer with its value in the collapse of the inner nest.
    fn define_improved(&mut self, fixpoint: NodeId, layer: LayerId, keys: &mut Keys<Key>) -> Node {
        let Rounds { automaton, nesting, .. } = self.input;
        let nest = self.layers[layer].nest;
        let body = self.copy_seen_from(Some(layer), automaton.nodes[fixpoint].operands()[0]);
        let inner_layer = self.last_layer(self.child_holding(nest, fixpoint), Some(layer));
        let solved_afresh = Key::Copy(fixpoint, Some(inner_layer));

        // A round raises the value of a least fixpoint, and lowers that of a greatest.
        let is_least = nesting.nests[nest].level % 2 == 1;
        let junction = if is_least { Junction::Or } else { Junction::And };
        junction.node(vec![keys.node(body), keys.node(solved_afresh)])
    }

    /// The nest directly inside `nest` that holds the node, or `nest` itself if there is none.
    fn child_holding(&self, nest: NestId, id: NodeId) -> NestId {
        let nests = &self.input.nesting.nests;
        let innermost = self.input.nesting.nest_of(id);
        let mut outwards = std::iter::successors(innermost, |&inner| nests[inner].outer);
        outwards.find(|&inner| nests[inner].outer == Some(nest)).unwrap_or(nest)
    }

    /// The layer that holds the result of a nest's collapse.
    fn last_layer(&mut self, nest: NestId, outer: Option<LayerId>) -> LayerId {
        self.layers.add(Layer { nest, round: self.input.last_round(nest, self.rounds), outer })
    }

    /// The copy that an edge from the layer `from` to the node `target` leads to.
    fn copy_seen_from(&mut self, from: Option<LayerId>, mut target: NodeId) -> Key {
        let layer = self.layer_seen_from(from, target);
        if layer.is_some() {
            // All fixpoints of a layer have one sign, so one that only leads to another is skipped.
            while let Some(body) = self.input.alias_of(target) {
                target = body;
            }
        }
        Key::Copy(target, layer)
    }

    fn layer_seen_from(&mut self, from: Option<LayerId>, target: NodeId) -> Option<LayerId> {
        let nesting = &self.input.nesting;
        let mut outwards = std::iter::successors(from, |&layer| self.layers[layer].outer);
        match outwards.find(|&layer| nesting.contains(self.layers[layer].nest, target)) {
            // The edge stays in its nest, and so in its layer.
            Some(layer) if Some(layer) == from => from,
            // The edge leaves for an outer nest, which is read in the round before.
            Some(outer) => {
                let outer = self.layers[outer];
                Some(self.layers.add(Layer { round: outer.round - 1, ..outer }))
            }
            // The edge enters another component, which is read in its last round.
            None => {
                let component = self.outermost[nesting.nest_of(target)?];
                Some(self.last_layer(component, None))
            }
        }
    }
}
