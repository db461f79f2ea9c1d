//! The game of one block on a model. Its edges are worked out from the model's as they are asked for.
//!
//! A vertex is a slot of the block in its high bits and a state in its low bits. Moves that leave
//! the block are no part of this game: the engine has settled them beforehand.

use std::ops::RangeInclusive;

use crate::base::budget::check_ids;
use crate::base::collections::{Id, ids};
use crate::base::graph::Graph;
use crate::base::text::Error;
use crate::check::equations::{EquationId, Move, Plan};
use crate::check::interpret::label_set::LabelSet;
use crate::game::{Arena, Player, VertexId};
use crate::model::{Model, StateId};

/// A move within the block, seen from one of its ends.
struct Link<'a> {
    /// `None` for a move that stays in its state.
    labels: Option<&'a LabelSet>,
    /// The vertex of state 0 at the other end.
    base: VertexId,
}

struct Slot<'a> {
    owner: Player,
    priority: u32,
    forward: Vec<Link<'a>>,
    backward: Vec<Link<'a>>,
}

pub(in crate::check) struct Product<'a> {
    model: &'a Model,
    slots: Vec<Slot<'a>>,
    state_bits: u32,
    pub threads: usize,
}

#[derive(Clone, Copy, Default)]
pub(in crate::check) struct Cursor {
    link: u32,
    edge: u32,
}

impl<'a> Product<'a> {
    pub fn new(
        model: &'a Model,
        plan: &'a Plan,
        block: &[EquationId],
        threads: usize,
    ) -> Result<Self, Error> {
        let stride = (model.stored_states() as u64).next_power_of_two();
        check_ids(block.len() as u64 * stride, "positions")?;
        let rules = block.iter().map(|&id| plan.rule(id));
        let slots = rules.clone().map(|rule| Slot {
            owner: rule.owner,
            priority: rule.priority,
            forward: Vec::new(),
            backward: Vec::new(),
        });
        let mut product =
            Self { model, slots: slots.collect(), state_bits: stride.ilog2(), threads };
        for rule in rules {
            for &a_move in
                rule.merged_moves().iter().filter(|&&a_move| plan.stays_inside(rule, a_move))
            {
                let (labels, target) = match a_move {
                    Move::Step(action, target) => {
                        (Some(&plan.actions[action.index()]), plan.rule(target))
                    }
                    Move::Stay(target) => (None, plan.rule(target)),
                    Move::Test(..) => continue,
                };
                let (from, to) = (
                    product.vertex(rule.slot, Id::new(0)),
                    product.vertex(target.slot, Id::new(0)),
                );
                product.slots[rule.slot as usize].forward.push(Link { labels, base: to });
                product.slots[target.slot as usize].backward.push(Link { labels, base: from });
            }
        }
        Ok(product)
    }

    #[inline]
    pub fn vertex(&self, slot: u32, state: StateId) -> VertexId {
        VertexId::from_u32(slot << self.state_bits | state.to_u32())
    }

    pub fn vertices(&self) -> impl Iterator<Item = VertexId> + Clone {
        let states = self.model.stored_states();
        (0..self.slots.len() as u32)
            .flat_map(move |slot| ids(states).map(move |state| self.vertex(slot, state)))
    }

    pub fn states(&self) -> usize {
        self.model.stored_states()
    }

    pub fn priorities(&self) -> RangeInclusive<u32> {
        let priorities = self.slots.iter().map(|slot| slot.priority);
        priorities.clone().min().unwrap_or(0)..=priorities.max().unwrap_or(0)
    }

    /// Whether the slot has a move in every state.
    pub fn can_always_move(&self, slot: u32) -> bool {
        self.slots[slot as usize].forward.iter().any(|link| link.labels.is_none())
    }

    #[inline]
    fn split(&self, vertex: VertexId) -> (&Slot<'a>, StateId) {
        let state = StateId::from_u32(vertex.to_u32() & ((1 << self.state_bits) - 1));
        (&self.slots[vertex.index() >> self.state_bits], state)
    }
}

impl Graph for Product<'_> {
    type Vertex = VertexId;
    type Cursor = Cursor;

    fn vertex_bound(&self) -> usize {
        ((self.slots.len() - 1) << self.state_bits) + self.model.stored_states()
    }

    #[inline]
    fn find_successor(
        &self,
        vertex: VertexId,
        cursor: &mut Cursor,
        mut wanted: impl FnMut(VertexId) -> bool,
    ) -> Option<VertexId> {
        let (slot, state) = self.split(vertex);
        let mut first_edge = cursor.edge;
        for (&Link { labels, base }, link) in
            slot.forward[cursor.link as usize..].iter().zip(cursor.link..)
        {
            match labels {
                None if wanted(at(base, state)) => {
                    *cursor = Cursor { link: link + 1, edge: 0 };
                    return Some(at(base, state));
                }
                None => {}
                Some(labels) => {
                    let edges = &self.model.outgoing[state][first_edge as usize..];
                    if let Some(at) = edges.iter().position(|edge| {
                        labels.contains(edge.label) && wanted(at(base, edge.state))
                    }) {
                        *cursor = Cursor { link, edge: first_edge + at as u32 + 1 };
                        return Some(self::at(base, edges[at].state));
                    }
                }
            }
            first_edge = 0;
        }
        None
    }
}

impl Arena for Product<'_> {
    #[inline]
    fn owner(&self, vertex: VertexId) -> Player {
        self.split(vertex).0.owner
    }

    #[inline]
    fn priority(&self, vertex: VertexId) -> u32 {
        self.split(vertex).0.priority
    }

    fn degree(&self, vertex: VertexId) -> usize {
        let (slot, state) = self.split(vertex);
        slot.forward.len() * self.model.outgoing[state].len().max(1)
    }

    fn size(&self) -> u64 {
        let (states, transitions) = (self.states() as u64, self.model.transition_count());
        let links = self.slots.iter().flat_map(|slot| &slot.forward);
        links.map(|link| if link.labels.is_some() { states + transitions } else { states }).sum()
    }

    #[inline]
    fn prefetch_predecessors(&self, vertices: &[VertexId]) {
        self.model
            .incoming(self.threads)
            .prefetch(vertices.iter().map(|&vertex| self.split(vertex).1));
    }

    #[inline]
    fn for_each_predecessor(&self, vertex: VertexId, mut visit: impl FnMut(VertexId)) {
        let (slot, state) = self.split(vertex);
        for &Link { labels, base } in &slot.backward {
            let Some(labels) = labels else {
                visit(at(base, state));
                continue;
            };
            for edge in &self.model.incoming(self.threads)[state] {
                if labels.contains(edge.label) {
                    visit(at(base, edge.state));
                }
            }
        }
    }
}

/// The vertex for `state` in the slot whose first vertex is `base`.
#[inline]
pub(in crate::check) fn at(base: VertexId, state: StateId) -> VertexId {
    VertexId::from_u32(base.to_u32() + state.to_u32())
}
