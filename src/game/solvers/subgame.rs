//! The part of a game that a solver works on: the open vertices, while all others are decided or
//! hidden.
//!
//! Every vertex of a subgame has a successor in it. Entering one costs only its own size.

use std::cmp::Reverse;

use super::{Arena, Regions};
use crate::base::budget::Meter;
use crate::base::collections::Adjacency;
use crate::base::text::Error;
use crate::game::{Player, VertexId};

/// Up to this many vertices are sorted by comparison, which allocates nothing.
const COUNTING_SORT_THRESHOLD: u32 = 64;

pub(super) struct Subgame<'a, A> {
    pub arena: &'a A,
    pub regions: &'a mut Regions,
    /// The vertices, by falling priority.
    pub order: Vec<VertexId>,
    /// The length of the trail when the subgame was entered.
    trail_start: usize,
}

impl<'a, A: Arena> Subgame<'a, A> {
    pub fn new(arena: &'a A, regions: &'a mut Regions) -> Self {
        Self { arena, regions, order: Vec::new(), trail_start: 0 }
    }

    /// A second subgame on the same regions, which leaves this one's order as it is.
    pub fn nested(&mut self) -> Subgame<'_, A> {
        Subgame::new(self.arena, self.regions)
    }

    /// Makes the open vertices the subgame. They must all be among `vertices`.
    pub fn enter(&mut self, vertices: impl Iterator<Item = VertexId> + Clone) {
        let arena = self.arena;
        let regions = &*self.regions;
        let open = vertices.filter(|&vertex| regions.is_open(vertex));
        let mut count = 0;
        let mut highest = 0;
        for vertex in open.clone() {
            count += 1;
            highest = arena.priority(vertex).max(highest);
        }
        if highest < count && count > COUNTING_SORT_THRESHOLD {
            let keyed = || open.clone().map(|vertex| (highest - arena.priority(vertex), vertex));
            self.order = Adjacency::grouped(highest as usize + 1, keyed).into_items();
        } else {
            self.order.clear();
            self.order.extend(open);
            self.order.sort_unstable_by_key(|&vertex| Reverse(arena.priority(vertex)));
        }
        self.trail_start = self.trail_len();
    }

    /// Opens a hidden component, attracts in it to the claims from place `start` of the trail on,
    /// and makes the rest the subgame. The components below it must be decided.
    pub fn enter_component(
        &mut self,
        component: &[VertexId],
        start: usize,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let arena = self.arena;
        let regions = &mut *self.regions;
        let full_trail = regions.trail().len() + component.len();
        regions.open(component);
        for &vertex in component {
            let owner = arena.owner(vertex);
            let mut steps = 1;
            let mut escapes = 0;
            let winning_move = arena.first_successor(vertex, |target| {
                steps += 1;
                if regions.is_in_play(target) {
                    escapes += 1;
                }
                regions.is_claimed_since(start, target, owner)
            });
            if let Some(target) = winning_move {
                regions.claim_with_move(vertex, owner, target);
            } else if escapes == 0 {
                regions.claim(vertex, owner.opponent());
            } else {
                regions.set_escapes(vertex, escapes);
            }
            meter.spend(steps)?;
        }
        regions.attract(arena, meter, |regions| regions.trail().len() == full_trail)?;
        self.enter(component.iter().copied());
        Ok(())
    }

    /// About the number of vertices and edges together.
    pub fn size(&self) -> u64 {
        self.order.iter().map(|&vertex| 1 + self.arena.degree(vertex) as u64).sum()
    }

    /// The number of claims, which is also the place of the next one on the trail.
    pub fn trail_len(&self) -> usize {
        self.regions.trail().len()
    }

    /// Whether no vertex of the subgame is claimed.
    pub fn is_untouched(&self) -> bool {
        self.trail_len() == self.trail_start
    }

    /// Whether every vertex of the subgame is claimed.
    pub fn is_solved(&self) -> bool {
        self.trail_len() == self.trail_start + self.order.len()
    }

    /// Moves `cursor` on to the first open vertex of the order, and says whom its priority favours.
    #[inline]
    pub fn next_player(&self, cursor: &mut usize) -> Option<Player> {
        if self.is_solved() {
            return None;
        }
        *cursor += self.order[*cursor..].iter().position(|&vertex| self.regions.is_open(vertex))?;
        Some(Player::favoured_by(self.arena.priority(self.order[*cursor])))
    }

    /// Claims the open vertices from `cursor` on, until one has a priority that favours the opponent.
    /// They are the *heads* of the region that `player` attracts to them, and are added to `heads`.
    pub fn claim_heads(&mut self, player: Player, cursor: &mut usize, heads: &mut Vec<VertexId>) {
        while self.next_player(cursor) == Some(player) {
            let head = self.order[*cursor];
            self.regions.claim(head, player);
            heads.push(head);
        }
    }

    /// Extends both players' claims to their attractors in the subgame.
    pub fn attract(&mut self, meter: &mut Meter) -> Result<(), Error> {
        // With nothing left open there is nothing to attract.
        let full_trail = self.trail_start + self.order.len();
        self.regions.attract(self.arena, meter, |regions| regions.trail().len() == full_trail)
    }

    /// Gives up the claims from `start` on, which were tentative, and opens all that is undecided.
    pub fn retract(&mut self, start: usize) {
        self.regions.hide_from(start);
        for &vertex in &self.order {
            if self.regions.winner(vertex).is_none() {
                self.regions.open(&[vertex]);
            }
        }
    }
}
