//! The game of one block on a model. Its edges are worked out from the model's as they are asked for.
//!
//! A vertex is a slot of the block in its high bits and a state in its low bits. Moves that leave
//! the block are no part of this game: the engine has settled them beforehand.

use std::ops::RangeInclusive;

use super::label_set::LabelSet;
use super::plan::{Move, Plan, RuleId};
use crate::base::budget::check_ids;
use crate::base::graph::{Graph, Vertex};
use crate::base::text::Error;
use crate::game::{Arena, Player};
use crate::model::{Model, State};

/// A move within the block, seen from one of its ends.
struct Link<'a> {
    /// `None` for a move that stays in its state.
    labels: Option<&'a LabelSet>,
    /// The vertex of state 0 at the other end.
    base: Vertex,
}

struct Slot<'a> {
    owner: Player,
    priority: u32,
    forward: Vec<Link<'a>>,
    backward: Vec<Link<'a>>,
}

pub(super) struct Product<'a> {
    model: &'a Model,
    slots: Vec<Slot<'a>>,
    state_bits: u32,
    pub threads: usize,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Cursor {
    link: u32,
    edge: u32,
}

impl<'a> Product<'a> {
    pub fn new(
        model: &'a Model,
        plan: &'a Plan,
        block: &[RuleId],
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
                let (from, to) = (product.vertex(rule.slot, 0), product.vertex(target.slot, 0));
                product.slots[rule.slot as usize].forward.push(Link { labels, base: to });
                product.slots[target.slot as usize].backward.push(Link { labels, base: from });
            }
        }
        Ok(product)
    }

    #[inline]
    pub fn vertex(&self, slot: u32, state: State) -> Vertex {
        slot << self.state_bits | state
    }

    pub fn vertices(&self) -> impl Iterator<Item = Vertex> + Clone {
        let states = self.model.stored_states() as State;
        (0..self.slots.len() as u32)
            .flat_map(move |slot| self.vertex(slot, 0)..self.vertex(slot, 0) + states)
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
    fn split(&self, vertex: Vertex) -> (&Slot<'a>, State) {
        (&self.slots[(vertex >> self.state_bits) as usize], vertex & ((1 << self.state_bits) - 1))
    }
}

impl Graph for Product<'_> {
    type Cursor = Cursor;

    fn vertex_bound(&self) -> usize {
        ((self.slots.len() - 1) << self.state_bits) + self.model.stored_states()
    }

    #[inline]
    fn find_successor(
        &self,
        vertex: Vertex,
        cursor: &mut Cursor,
        mut wanted: impl FnMut(Vertex) -> bool,
    ) -> Option<Vertex> {
        let (slot, state) = self.split(vertex);
        let mut first_edge = cursor.edge;
        for (&Link { labels, base }, link) in
            slot.forward[cursor.link as usize..].iter().zip(cursor.link..)
        {
            match labels {
                None if wanted(base + state) => {
                    *cursor = Cursor { link: link + 1, edge: 0 };
                    return Some(base + state);
                }
                None => {}
                Some(labels) => {
                    let edges = &self.model.outgoing[state][first_edge as usize..];
                    if let Some(at) = edges
                        .iter()
                        .position(|edge| labels.contains(edge.label) && wanted(base + edge.state))
                    {
                        *cursor = Cursor { link, edge: first_edge + at as u32 + 1 };
                        return Some(base + edges[at].state);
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
    fn owner(&self, vertex: Vertex) -> Player {
        self.split(vertex).0.owner
    }

    #[inline]
    fn priority(&self, vertex: Vertex) -> u32 {
        self.split(vertex).0.priority
    }

    fn degree(&self, vertex: Vertex) -> usize {
        let (slot, state) = self.split(vertex);
        slot.forward.len() * self.model.outgoing[state].len().max(1)
    }

    fn size(&self) -> u64 {
        let (states, transitions) = (self.states() as u64, self.model.transition_count());
        let links = self.slots.iter().flat_map(|slot| &slot.forward);
        links.map(|link| if link.labels.is_some() { states + transitions } else { states }).sum()
    }

    #[inline]
    fn prefetch_predecessors(&self, vertices: &[Vertex]) {
        self.model
            .incoming(self.threads)
            .prefetch(vertices.iter().map(|&vertex| self.split(vertex).1));
    }

    #[inline]
    fn for_each_predecessor(&self, vertex: Vertex, mut visit: impl FnMut(Vertex)) {
        let (slot, state) = self.split(vertex);
        for &Link { labels, base } in &slot.backward {
            let Some(labels) = labels else {
                visit(base + state);
                continue;
            };
            for edge in &self.model.incoming(self.threads)[state] {
                if labels.contains(edge.label) {
                    visit(base + edge.state);
                }
            }
        }
    }
}
