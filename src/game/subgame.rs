//! The part of a game that a solver works on, with regions of its own for tentative claims.
//!
//! Every vertex of a subgame has a successor in it. Its arrays span the whole game, but entering
//! and leaving it cost only its own size.

use std::cmp::Reverse;

use super::{Arena, Player, Regions};
use crate::budget::Meter;
use crate::graph::{Adjacency, Vertex};
use crate::text::Error;

pub(super) struct Subgame<'a, A> {
    pub arena: &'a A,
    /// By falling priority.
    pub order: Vec<Vertex>,
    pub regions: Regions,
    /// For each claimed vertex, its place on the trail. The first `placed` are up to date.
    places: Vec<u32>,
    placed: usize,
    /// The length of the trail before the first claim in `order`.
    base: usize,
}

impl<'a, A: Arena> Subgame<'a, A> {
    pub fn new(arena: &'a A) -> Self {
        let bound = arena.vertex_bound();
        Self {
            arena,
            order: Vec::new(),
            regions: Regions::for_subgames(bound),
            places: vec![0; bound],
            placed: 0,
            base: 0,
        }
    }

    /// Takes in `vertices`, and returns their number and that of their edges together.
    pub fn enter(&mut self, vertices: impl Iterator<Item = Vertex>) -> u64 {
        let (arena, order) = (self.arena, &mut self.order);
        order.clear();
        order.extend(vertices);
        self.regions.admit(order);
        let size = order.iter().map(|&vertex| 1 + arena.degree(vertex) as u64).sum();
        let highest = order.iter().map(|&vertex| arena.priority(vertex)).max().unwrap_or(0);
        if (highest as usize) < order.len() && order.len() > 64 {
            let keyed = || order.iter().map(|&vertex| (highest - arena.priority(vertex), vertex));
            *order = Adjacency::grouped(highest as usize + 1, keyed).into_items();
        } else {
            order.sort_unstable_by_key(|&vertex| Reverse(arena.priority(vertex)));
        }
        size
    }

    /// Hands what is claimed to the whole game, which no play may gain by leaving this one for.
    pub fn leave(&mut self, whole: &mut Regions) {
        let is_solved = self.is_solved();
        for &vertex in if is_solved { &self.order } else { self.regions.trail() } {
            if let Some(winner) = self.regions.winner(vertex) {
                whole.claim(vertex, winner);
                whole.choose(vertex, self.regions.chosen(vertex));
            }
        }
        self.regions.hide(&self.order);
        self.regions.clear_trail();
        self.placed = 0;
    }

    /// Runs `work` on `part` alone, which is then open. No other vertex may be open meanwhile.
    pub fn within<T>(&mut self, part: &[Vertex], work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (std::mem::take(&mut self.order), self.base);
        self.base = self.claimed();
        self.enter(part.iter().copied());
        let result = work(self);
        (self.order, self.base) = outer;
        result
    }

    /// The length of the trail.
    pub fn claimed(&self) -> usize {
        self.regions.trail().len()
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
    pub fn claim_heads(&mut self, player: Player, next: &mut usize, heads: &mut Vec<Vertex>) {
        while self.next_player(next) == Some(player) {
            self.regions.claim(self.order[*next], player);
            heads.push(self.order[*next]);
        }
    }

    pub fn attract(&mut self, meter: &mut Meter) -> Result<(), Error> {
        // With nothing left open there is nothing to attract.
        let size = self.base + self.order.len();
        self.regions.attract(self.arena, meter, |regions| regions.trail().len() == size)?;
        self.note_places();
        Ok(())
    }

    pub fn note_places(&mut self) {
        for (&vertex, place) in self.regions.trail()[self.placed..].iter().zip(self.placed as u32..)
        {
            self.places[vertex as usize] = place;
        }
        self.placed = self.claimed();
    }

    /// As [`Regions::reopen`].
    pub fn reopen(&mut self, start: usize, kept: Option<Player>) {
        self.regions.reopen(start, kept);
        self.placed = start;
    }

    /// Whether `player` has claimed `vertex` at place `start` of the trail or later.
    #[inline]
    pub fn is_claimed_since(&self, start: usize, vertex: Vertex, player: Player) -> bool {
        self.regions.winner(vertex) == Some(player)
            && (start == 0 || self.places[vertex as usize] as usize >= start)
    }
}
