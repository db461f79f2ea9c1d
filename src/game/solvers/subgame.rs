//! The part of a game that a solver works on: the open vertices, while all others are decided or
//! hidden.
//!
//! Every vertex of a subgame has a successor in it. Entering one costs only its own size.

use std::cmp::Reverse;

use super::{Arena, Player, Regions};
use crate::base::budget::Meter;
use crate::base::collections::Adjacency;
use crate::base::text::Error;
use crate::game::VertexId;

pub(super) struct Subgame<'a, A> {
    pub arena: &'a A,
    pub regions: &'a mut Regions,
    /// By falling priority.
    pub order: Vec<VertexId>,
    /// The length of the trail before the first claim in `order`.
    base: usize,
}

impl<'a, A: Arena> Subgame<'a, A> {
    pub fn new(arena: &'a A, regions: &'a mut Regions) -> Self {
        Self { arena, regions, order: Vec::new(), base: 0 }
    }

    /// A second subgame on the same regions, which leaves this one's order as it is.
    pub fn nested(&mut self) -> Subgame<'_, A> {
        Subgame::new(self.arena, self.regions)
    }

    /// Takes in the open ones among `vertices`, which must be all that are open.
    pub fn enter(&mut self, vertices: impl Iterator<Item = VertexId> + Clone) {
        let (arena, regions) = (self.arena, &*self.regions);
        let open = vertices.filter(|&vertex| regions.is_open(vertex));
        let tally = |(count, top), vertex| (count + 1, arena.priority(vertex).max(top));
        let (count, highest) = open.clone().fold((0, 0), tally);
        if highest < count && count > 64 {
            let keyed = || open.clone().map(|vertex| (highest - arena.priority(vertex), vertex));
            self.order = Adjacency::grouped(highest as usize + 1, keyed).into_items();
        } else {
            self.order.clear();
            self.order.extend(open);
            self.order.sort_unstable_by_key(|&vertex| Reverse(arena.priority(vertex)));
        }
        self.base = self.claimed();
    }

    /// Opens a hidden component, attracts in it to the claims from `start` on, and takes in the
    /// rest. The components below it must be decided.
    pub fn enter_component(
        &mut self,
        component: &[VertexId],
        start: usize,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let (arena, regions) = (self.arena, &mut *self.regions);
        let end = regions.trail().len() + component.len();
        regions.open(component);
        for &vertex in component {
            let (owner, mut edges, mut escapes) = (arena.owner(vertex), 1, 0);
            let winning_move = arena.first_successor(vertex, |target| {
                edges += 1;
                escapes += u32::from(regions.is_in_play(target));
                regions.is_claimed_since(start, target, owner)
            });
            match (winning_move, escapes) {
                (Some(target), _) => {
                    regions.choose(vertex, target);
                    regions.claim(vertex, owner);
                }
                (None, 0) => regions.claim(vertex, owner.opponent()),
                (None, _) => regions.set_escapes(vertex, escapes),
            }
            meter.spend(edges)?;
        }
        regions.attract(arena, meter, |regions| regions.trail().len() == end)?;
        self.enter(component.iter().copied());
        Ok(())
    }

    /// About the number of vertices and edges together.
    pub fn size(&self) -> u64 {
        self.order.iter().map(|&vertex| 1 + self.arena.degree(vertex) as u64).sum()
    }

    /// The length of the trail.
    pub fn claimed(&self) -> usize {
        self.regions.trail().len()
    }

    pub fn is_untouched(&self) -> bool {
        self.claimed() == self.base
    }

    pub fn is_solved(&self) -> bool {
        self.claimed() == self.base + self.order.len()
    }

    /// Moves `next` on to the first open vertex of the order, and says whom its priority favours.
    #[inline]
    pub fn next_player(&self, next: &mut usize) -> Option<Player> {
        if self.is_solved() {
            return None;
        }
        *next += self.order[*next..].iter().position(|&vertex| self.regions.is_open(vertex))?;
        Some(Player::favoured_by(self.arena.priority(self.order[*next])))
    }

    /// Claims the open vertices from `next` on, up to one whose priority favours the opponent.
    pub fn claim_heads(&mut self, player: Player, next: &mut usize, heads: &mut Vec<VertexId>) {
        while self.next_player(next) == Some(player) {
            self.regions.claim(self.order[*next], player);
            heads.push(self.order[*next]);
        }
    }

    pub fn attract(&mut self, meter: &mut Meter) -> Result<(), Error> {
        // With nothing left open there is nothing to attract.
        let end = self.base + self.order.len();
        self.regions.attract(self.arena, meter, |regions| regions.trail().len() == end)
    }

    /// Gives up the claims from `start` on, which were tentative, and opens all that is undecided.
    pub fn retract(&mut self, start: usize) {
        self.regions.hide_from(start);
        for vertex in &self.order {
            if self.regions.winner(*vertex).is_none() {
                self.regions.open(std::slice::from_ref(vertex));
            }
        }
    }
}
