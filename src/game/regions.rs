//! Who has won which vertex so far, and the attractor that extends those regions.
//!
//! A vertex is *claimed* for a player, and later *settled*: its predecessors have been told.
//! Invariant: an open vertex has no settled successor that its owner has won, so settled
//! vertices can be left out of the game. Attraction is linear in the edges that it touches.

use super::{Arena, Player};
use crate::budget::Meter;
use crate::graph::Vertex;
use crate::text::Error;

/// Whether winning moves are written down, at four bytes a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strategies {
    Record,
    Skip,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mark {
    Open,
    ClaimedEven,
    ClaimedOdd,
    SettledEven,
    SettledOdd,
    /// No part of the game at hand.
    Outside,
}

impl Mark {
    #[inline]
    fn claimed(player: Player) -> Mark {
        if player == Player::Even { Mark::ClaimedEven } else { Mark::ClaimedOdd }
    }

    #[inline]
    fn settled(player: Player) -> Mark {
        if player == Player::Even { Mark::SettledEven } else { Mark::SettledOdd }
    }

    #[inline]
    fn is_in_play(self) -> bool {
        matches!(self, Mark::Open | Mark::ClaimedEven | Mark::ClaimedOdd)
    }
}

pub(crate) struct Regions {
    marks: Vec<Mark>,
    /// The claimed vertices in order. Those before `settled` are settled.
    trail: Vec<Vertex>,
    settled: usize,
    /// For an open vertex, its successors in play; 0 until they are first counted.
    escapes: Vec<u32>,
    /// The vertices whose escapes have been counted.
    counted: Vec<Vertex>,
    /// The owner's move at each vertex that the owner wins; empty if not recorded.
    moves: Vec<Vertex>,
}

impl Regions {
    /// Every vertex is open.
    pub fn new(vertex_bound: usize, strategies: Strategies) -> Self {
        Self::filled(Mark::Open, vertex_bound, strategies)
    }

    /// Every vertex is outside, until [`Self::admit`] lets it in.
    pub fn for_subgames(vertex_bound: usize) -> Self {
        Self::filled(Mark::Outside, vertex_bound, Strategies::Record)
    }

    fn filled(mark: Mark, vertex_bound: usize, strategies: Strategies) -> Self {
        Self {
            marks: vec![mark; vertex_bound],
            trail: Vec::new(),
            settled: 0,
            escapes: vec![0; vertex_bound],
            counted: Vec::new(),
            moves: vec![0; if strategies == Strategies::Record { vertex_bound } else { 0 }],
        }
    }

    pub fn strategies(&self) -> Strategies {
        if self.moves.is_empty() { Strategies::Skip } else { Strategies::Record }
    }

    #[inline]
    pub fn is_open(&self, vertex: Vertex) -> bool {
        self.marks[vertex as usize] == Mark::Open
    }

    /// Whether the vertex is open, or claimed but not yet settled.
    #[inline]
    pub fn is_in_play(&self, vertex: Vertex) -> bool {
        self.marks[vertex as usize].is_in_play()
    }

    #[inline]
    pub fn winner(&self, vertex: Vertex) -> Option<Player> {
        match self.marks[vertex as usize] {
            Mark::ClaimedEven | Mark::SettledEven => Some(Player::Even),
            Mark::ClaimedOdd | Mark::SettledOdd => Some(Player::Odd),
            Mark::Open | Mark::Outside => None,
        }
    }

    /// The recorded move. It has a meaning only where the owner wins.
    #[inline]
    pub fn chosen(&self, vertex: Vertex) -> Vertex {
        self.moves[vertex as usize]
    }

    #[inline]
    pub fn choose(&mut self, vertex: Vertex, successor: Vertex) {
        if let Some(chosen) = self.moves.get_mut(vertex as usize) {
            *chosen = successor;
        }
    }

    /// Gives an open vertex to `player`, for [`Self::attract`] to build on.
    #[inline]
    pub fn claim(&mut self, vertex: Vertex, player: Player) {
        self.award(vertex, player);
        self.trail.push(vertex);
    }

    /// Gives an open vertex to `player` and never tells its predecessors.
    #[inline]
    pub fn award(&mut self, vertex: Vertex, player: Player) {
        self.marks[vertex as usize] = Mark::claimed(player);
    }

    pub fn into_moves(self) -> Vec<Vertex> {
        self.moves
    }

    /// The claimed vertices, oldest first.
    pub fn trail(&self) -> &[Vertex] {
        &self.trail
    }

    /// Claims every vertex from which a player can force the play into that player's claims.
    /// Pauses as soon as `enough` holds.
    #[inline]
    pub fn attract(
        &mut self,
        arena: &impl Arena,
        meter: &mut Meter,
        mut enough: impl FnMut(&Self) -> bool,
    ) -> Result<(), Error> {
        while let Some(&vertex) = self.trail.get(self.settled).filter(|_| !enough(self)) {
            let even = self.marks[vertex as usize] == Mark::ClaimedEven;
            let player = if even { Player::Even } else { Player::Odd };
            let mut edges = 1;
            arena.for_each_predecessor(vertex, |source| {
                edges += 1;
                if !self.is_open(source) {
                    return;
                }
                if arena.owner(source) == player {
                    self.choose(source, vertex);
                    self.claim(source, player);
                } else if self.loses_last_escape(arena, source, &mut edges) {
                    self.claim(source, player);
                }
            });
            self.marks[vertex as usize] = Mark::settled(player);
            self.settled += 1;
            meter.spend(edges)?;
        }
        Ok(())
    }

    #[inline]
    fn loses_last_escape(&mut self, arena: &impl Arena, vertex: Vertex, edges: &mut usize) -> bool {
        let mut escapes = self.escapes[vertex as usize];
        if escapes == 0 {
            arena.for_each_successor(vertex, |target| {
                *edges += 1;
                escapes += u32::from(self.is_in_play(target));
            });
            if escapes == 1 {
                return true;
            }
            self.counted.push(vertex);
        }
        self.escapes[vertex as usize] = escapes - 1;
        escapes == 1
    }

    /// Starts on the subgame of `vertices`, in which each must have a successor.
    pub fn admit(&mut self, vertices: &[Vertex]) {
        vertices.iter().for_each(|&vertex| self.marks[vertex as usize] = Mark::Open);
    }

    /// Puts `vertices` outside. Every claim that is still to be built on must be settled.
    pub fn hide(&mut self, vertices: &[Vertex]) {
        vertices.iter().for_each(|&vertex| self.marks[vertex as usize] = Mark::Outside);
        self.forget_escapes();
    }

    /// Starts afresh, once all claimed vertices are hidden.
    pub fn clear_trail(&mut self) {
        self.trail.clear();
        self.settled = 0;
    }

    /// Opens the vertices from `start` on in the trail again, but for those that `kept` has won.
    /// The caller restores the invariant, by claiming what those attract in one step.
    pub fn reopen(&mut self, start: usize, kept: Option<Player>) {
        let mut end = start;
        for index in start..self.trail.len() {
            let vertex = self.trail[index];
            if let Some(winner) = kept.filter(|_| self.winner(vertex) == kept) {
                self.marks[vertex as usize] = Mark::settled(winner);
                self.trail[end] = vertex;
                end += 1;
            } else {
                self.marks[vertex as usize] = Mark::Open;
            }
        }
        self.trail.truncate(end);
        self.forget_escapes();
    }

    fn forget_escapes(&mut self) {
        self.settled = self.trail.len();
        self.counted.drain(..).for_each(|vertex| self.escapes[vertex as usize] = 0);
    }
}

/// A test of whether all `wanted` vertices are decided, which never asks about one twice.
pub(crate) fn all_decided(wanted: impl Iterator<Item = Vertex>) -> impl FnMut(&Regions) -> bool {
    let mut wanted = wanted.peekable();
    move |regions| {
        while wanted.next_if(|&vertex| !regions.is_open(vertex)).is_some() {}
        wanted.peek().is_none()
    }
}
