//! The game of one block on a model. Its edges are computed from the model's as a solver asks for them.
//!
//! A vertex has the *slot* of an equation, which is its index in the block, in its high bits, and a
//! state in its low bits. Moves that leave the block are no part of this game: the engine has settled
//! them beforehand.

use std::ops::{Range, RangeInclusive};

use crate::base::budget::check_ids;
use crate::base::collections::ids;
use crate::base::graph::Graph;
use crate::base::text::Error;
use crate::check::equations::{EquationId, Equations};
use crate::check::interpret::LabelSet;
use crate::game::{Arena, Player, VertexId};
use crate::model::{Model, StateId};

pub(super) type Slot = u32;

/// An operand within the block, seen from one of its ends.
struct Link<'a> {
    /// The labels of a modality. `None` for a variable, which stays in its state.
    labels: Option<&'a LabelSet>,
    /// The vertex of state 0 at the other end.
    base: VertexId,
}

/// An equation of the block.
struct Member<'a> {
    owner: Player,
    priority: u32,
    forward: Vec<Link<'a>>,
    backward: Vec<Link<'a>>,
}

pub(super) struct BlockProduct<'a> {
    model: &'a Model,
    /// By slot.
    members: Vec<Member<'a>>,
    state_bits: u32,
    pub threads: usize,
}

/// Where a walk over the successors of a vertex goes on.
#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    link: u32,
    edge: u32,
}

/// The vertex for `state` in the slot that begins at `base`.
#[inline]
pub(super) fn in_state(base: VertexId, state: StateId) -> VertexId {
    VertexId::from_u32(base.to_u32() + state.to_u32())
}

impl<'a> BlockProduct<'a> {
    pub fn new(
        model: &'a Model,
        equations: &'a Equations,
        block: &[EquationId],
        threads: usize,
    ) -> Result<Self, Error> {
        let stride = (model.stored_states() as u64).next_power_of_two();
        check_ids(block.len() as u64 * stride, "positions")?;
        let mut product = Self { model, members: Vec::new(), state_bits: stride.ilog2(), threads };
        for &id in block {
            product.members.push(Member {
                owner: equations[id].owner,
                priority: equations[id].priority,
                forward: Vec::new(),
                backward: Vec::new(),
            });
        }
        for &id in block {
            for operand in equations.inner_operands(&equations[id]) {
                let Some(variable) = operand.variable() else { continue };
                let labels = operand.action().map(|action| &equations.actions[action]);
                product.link(equations[id].slot, labels, equations[variable].slot);
            }
        }
        Ok(product)
    }

    fn link(&mut self, source: Slot, labels: Option<&'a LabelSet>, target: Slot) {
        let forward = Link { labels, base: self.base(target) };
        let backward = Link { labels, base: self.base(source) };
        self.members[source as usize].forward.push(forward);
        self.members[target as usize].backward.push(backward);
    }

    pub fn slots(&self) -> Range<Slot> {
        0..self.members.len() as Slot
    }

    /// The vertex of state 0 in `slot`.
    #[inline]
    pub fn base(&self, slot: Slot) -> VertexId {
        VertexId::from_u32(slot << self.state_bits)
    }

    pub fn vertices(&self) -> impl Iterator<Item = VertexId> + Clone {
        self.slots().flat_map(move |slot| {
            let base = self.base(slot);
            ids(self.state_count()).map(move |state| in_state(base, state))
        })
    }

    pub fn state_count(&self) -> usize {
        self.model.stored_states()
    }

    pub fn priorities(&self) -> RangeInclusive<u32> {
        let priorities = self.members.iter().map(|member| member.priority);
        priorities.clone().min().unwrap_or(0)..=priorities.max().unwrap_or(0)
    }

    /// Whether the slot has a move in every state.
    pub fn can_always_move(&self, slot: Slot) -> bool {
        self.members[slot as usize].forward.iter().any(|link| link.labels.is_none())
    }

    #[inline]
    fn member_at(&self, vertex: VertexId) -> &Member<'a> {
        &self.members[vertex.index() >> self.state_bits]
    }

    #[inline]
    fn state_at(&self, vertex: VertexId) -> StateId {
        StateId::from_u32(vertex.to_u32() & ((1 << self.state_bits) - 1))
    }
}

impl Graph for BlockProduct<'_> {
    type Vertex = VertexId;
    type Cursor = Cursor;

    fn vertex_bound(&self) -> usize {
        ((self.members.len() - 1) << self.state_bits) + self.state_count()
    }

    #[inline]
    fn find_successor(
        &self,
        vertex: VertexId,
        cursor: &mut Cursor,
        mut wanted: impl FnMut(VertexId) -> bool,
    ) -> Option<VertexId> {
        let state = self.state_at(vertex);
        let links = &self.member_at(vertex).forward[cursor.link as usize..];
        let mut first_edge = cursor.edge;
        for (&Link { labels, base }, link) in links.iter().zip(cursor.link..) {
            if let Some(labels) = labels {
                let edges = &self.model.outgoing[state][first_edge as usize..];
                let found = edges.iter().position(|edge| {
                    labels.contains(edge.label) && wanted(in_state(base, edge.state))
                });
                if let Some(offset) = found {
                    *cursor = Cursor { link, edge: first_edge + offset as u32 + 1 };
                    return Some(in_state(base, edges[offset].state));
                }
            } else if wanted(in_state(base, state)) {
                *cursor = Cursor { link: link + 1, edge: 0 };
                return Some(in_state(base, state));
            }
            first_edge = 0;
        }
        None
    }
}

impl Arena for BlockProduct<'_> {
    #[inline]
    fn owner(&self, vertex: VertexId) -> Player {
        self.member_at(vertex).owner
    }

    #[inline]
    fn priority(&self, vertex: VertexId) -> u32 {
        self.member_at(vertex).priority
    }

    fn degree(&self, vertex: VertexId) -> usize {
        let transitions = self.model.outgoing[self.state_at(vertex)].len();
        self.member_at(vertex).forward.len() * transitions.max(1)
    }

    fn size(&self) -> u64 {
        let states = self.state_count() as u64;
        let transitions = self.model.transition_count();
        let links = self.members.iter().flat_map(|member| &member.forward);
        links.map(|link| if link.labels.is_some() { states + transitions } else { states }).sum()
    }

    #[inline]
    fn prefetch_predecessors(&self, vertices: &[VertexId]) {
        let states = vertices.iter().map(|&vertex| self.state_at(vertex));
        self.model.incoming(self.threads).prefetch(states);
    }

    #[inline]
    fn for_each_predecessor(&self, vertex: VertexId, mut visit: impl FnMut(VertexId)) {
        let state = self.state_at(vertex);
        for &Link { labels, base } in &self.member_at(vertex).backward {
            let Some(labels) = labels else {
                visit(in_state(base, state));
                continue;
            };
            for edge in &self.model.incoming(self.threads)[state] {
                if labels.contains(edge.label) {
                    visit(in_state(base, edge.state));
                }
            }
        }
    }
}
