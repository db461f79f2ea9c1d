//! Who has won which vertex so far, and the attractor that extends those regions.
//!
//! A vertex is *claimed* for a player, and later *settled*: its predecessors have been told.
//! Invariant: an open vertex has no settled successor that its owner has won, so settled
//! vertices can be left out of the game. Attraction is linear in the edges that it touches.

use super::{Arena, Player};
use crate::base::budget::Meter;
use crate::base::collections::Id;
use crate::base::text::Error;
use crate::game::VertexId;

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
    /// Undecided, but no part of the game at hand.
    Hidden,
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

/// How many claims are prefetched for at once: enough to keep the memory system busy.
const BATCH: usize = 64;

pub(crate) struct Regions {
    marks: Vec<Mark>,
    /// The claimed vertices in order. Those before `settled` are settled.
    trail: Vec<VertexId>,
    settled: usize,
    /// For an open vertex its *escapes*, the successors in play, or 0 until they are counted.
    /// For a vertex on the trail, its place there.
    numbers: Vec<u32>,
    /// The owner's move at each vertex that the owner wins; empty if not recorded.
    moves: Vec<VertexId>,
}

impl Regions {
    /// Every vertex is open.
    pub fn new(vertex_bound: usize, strategies: Strategies) -> Self {
        Self {
            marks: vec![Mark::Open; vertex_bound],
            trail: Vec::with_capacity(vertex_bound),
            settled: 0,
            numbers: vec![0; vertex_bound],
            moves: vec![
                Id::new(0);
                if strategies == Strategies::Record { vertex_bound } else { 0 }
            ],
        }
    }

    pub fn strategies(&self) -> Strategies {
        if self.moves.is_empty() { Strategies::Skip } else { Strategies::Record }
    }

    #[inline]
    pub fn is_open(&self, vertex: VertexId) -> bool {
        self.marks[vertex.index()] == Mark::Open
    }

    /// Whether the vertex is open, or claimed but not yet settled.
    #[inline]
    pub fn is_in_play(&self, vertex: VertexId) -> bool {
        self.marks[vertex.index()].is_in_play()
    }

    #[inline]
    pub fn winner(&self, vertex: VertexId) -> Option<Player> {
        match self.marks[vertex.index()] {
            Mark::ClaimedEven | Mark::SettledEven => Some(Player::Even),
            Mark::ClaimedOdd | Mark::SettledOdd => Some(Player::Odd),
            Mark::Open | Mark::Hidden => None,
        }
    }

    /// Whether `player` has claimed `vertex` at place `start` of the trail or later.
    #[inline]
    pub fn is_claimed_since(&self, start: usize, vertex: VertexId, player: Player) -> bool {
        self.winner(vertex) == Some(player) && self.numbers[vertex.index()] as usize >= start
    }

    /// The recorded move. It has a meaning only where the owner wins.
    #[inline]
    pub fn chosen(&self, vertex: VertexId) -> VertexId {
        self.moves[vertex.index()]
    }

    #[inline]
    pub fn choose(&mut self, vertex: VertexId, successor: VertexId) {
        if let Some(chosen) = self.moves.get_mut(vertex.index()) {
            *chosen = successor;
        }
    }

    /// Gives an open vertex to `player`, for [`Self::attract`] to build on.
    #[inline]
    pub fn claim(&mut self, vertex: VertexId, player: Player) {
        self.award(vertex, player);
        self.numbers[vertex.index()] = self.trail.len() as u32;
        self.trail.push(vertex);
    }

    /// Gives an open vertex to `player` and never tells its predecessors.
    #[inline]
    pub fn award(&mut self, vertex: VertexId, player: Player) {
        self.marks[vertex.index()] = Mark::claimed(player);
    }

    pub fn into_moves(self) -> Vec<VertexId> {
        self.moves
    }

    /// The claimed vertices, oldest first.
    pub fn trail(&self) -> &[VertexId] {
        &self.trail
    }

    /// Spares the attractor counting the successors in play of an open vertex.
    #[inline]
    pub fn set_escapes(&mut self, vertex: VertexId, escapes: u32) {
        self.numbers[vertex.index()] = escapes;
    }

    /// Claims every vertex from which a player can force the play into that player's claims.
    /// Pauses soon after `enough` holds.
    #[inline]
    pub fn attract(
        &mut self,
        arena: &impl Arena,
        meter: &mut Meter,
        mut enough: impl FnMut(&Self) -> bool,
    ) -> Result<(), Error> {
        while self.settled < self.trail.len() && !enough(self) {
            let batch = self.settled..self.trail.len().min(self.settled + BATCH);
            arena.prefetch_predecessors(&self.trail[batch.clone()]);
            self.settled = batch.end;
            meter.spend(batch.map(|place| self.settle(arena, self.trail[place])).sum())?;
        }
        Ok(())
    }

    /// Tells the predecessors of a claimed vertex, and returns the steps that this took.
    #[inline]
    fn settle(&mut self, arena: &impl Arena, vertex: VertexId) -> usize {
        let even = self.marks[vertex.index()] == Mark::ClaimedEven;
        let player = if even { Player::Even } else { Player::Odd };
        let mut steps = 1;
        arena.for_each_predecessor(vertex, |source| {
            steps += 1;
            if !self.is_open(source) {
                return;
            }
            if arena.owner(source) == player {
                self.choose(source, vertex);
                return self.claim(source, player);
            }
            let mut escapes = self.numbers[source.index()];
            if escapes == 0 {
                arena.for_each_successor(source, |target| {
                    steps += 1;
                    escapes += u32::from(self.is_in_play(target));
                });
            }
            match escapes {
                1 => self.claim(source, player),
                _ => self.set_escapes(source, escapes - 1),
            }
        });
        self.marks[vertex.index()] = Mark::settled(player);
        steps
    }

    /// Opens `vertices`, which are undecided. The caller restores the invariant.
    pub fn open(&mut self, vertices: &[VertexId]) {
        for &vertex in vertices {
            (self.marks[vertex.index()], self.numbers[vertex.index()]) = (Mark::Open, 0);
        }
    }

    /// Takes open vertices out of the game at hand.
    pub fn hide(&mut self, vertices: &[VertexId]) {
        vertices.iter().for_each(|&vertex| self.marks[vertex.index()] = Mark::Hidden);
    }

    /// Gives up the claims from `start` on in the trail, and hides their vertices.
    pub fn hide_from(&mut self, start: usize) {
        self.trail.drain(start..).for_each(|vertex| self.marks[vertex.index()] = Mark::Hidden);
        self.settled = start;
    }

    pub fn hide_all_open(&mut self) {
        let hidden = |mark| if mark == Mark::Open { Mark::Hidden } else { mark };
        self.marks.iter_mut().for_each(|mark| *mark = hidden(*mark));
    }

    /// Opens the vertices from `start` on in the trail again, but for those that `kept` has won.
    /// The caller restores the invariant, by claiming what those attract in one step, and sees to
    /// it that no other open vertex has counted its escapes.
    pub fn reopen(&mut self, start: usize, kept: Player) {
        let mut end = start;
        for index in start..self.trail.len() {
            let vertex = self.trail[index];
            if self.winner(vertex) == Some(kept) {
                self.marks[vertex.index()] = Mark::settled(kept);
                (self.trail[end], self.numbers[vertex.index()]) = (vertex, end as u32);
                end += 1;
            } else {
                self.open(&[vertex]);
            }
        }
        self.trail.truncate(end);
        self.settled = end;
    }
}

/// A test of whether all `wanted` vertices are decided, which never asks about one twice.
pub(crate) fn all_decided(wanted: impl Iterator<Item = VertexId>) -> impl FnMut(&Regions) -> bool {
    let mut wanted = wanted.peekable();
    move |regions| {
        while wanted.next_if(|&vertex| regions.winner(vertex).is_some()).is_some() {}
        wanted.peek().is_none()
    }
}
