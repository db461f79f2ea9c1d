//! Who has won which vertex so far, and the attractor that extends those regions.
//!
//! A vertex is *claimed* for a player, and later *settled*: its predecessors have been told.
//! Invariant: an open vertex has no settled successor that its owner has won, so settled
//! vertices can be left out of the game. Attraction is linear in the edges that it touches.
//!
//! The debug assertions look only at the vertices and edges that an operation touches anyway, so
//! they change no bound on the time.

#[cfg(test)]
mod tests;

use super::Arena;
use crate::base::budget::Meter;
use crate::base::collections::IdVec;
use crate::base::text::Error;
use crate::game::{Player, VertexId};

/// Whether winning moves are written down, at four bytes a vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strategies {
    Record,
    Skip,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mark {
    Open,
    ClaimedEven,
    ClaimedOdd,
    SettledEven,
    SettledOdd,
    /// Undecided, but no part of the current subgame.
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

/// In place of a number of escapes. An open vertex has at least one.
const UNCOUNTED: u32 = 0;

pub(crate) struct Regions {
    marks: IdVec<VertexId, Mark>,
    /// The claimed vertices in order. Those before `settled` are settled.
    trail: Vec<VertexId>,
    settled: usize,
    /// For an open vertex its *escapes*, the successors in play, or [`UNCOUNTED`].
    /// For a vertex on the trail, its place there.
    numbers: IdVec<VertexId, u32>,
    /// The owner's move at each vertex that the owner wins; empty if not recorded. These are plain
    /// numbers, which the system zeroes lazily, because a check may touch few of them.
    moves: IdVec<VertexId, u32>,
}

impl Regions {
    /// Every vertex is open.
    pub fn new(vertex_bound: usize, strategies: Strategies) -> Self {
        Self {
            marks: IdVec::filled(Mark::Open, vertex_bound),
            trail: Vec::with_capacity(vertex_bound),
            settled: 0,
            numbers: IdVec::filled(UNCOUNTED, vertex_bound),
            moves: match strategies {
                Strategies::Record => IdVec::filled(0, vertex_bound),
                Strategies::Skip => IdVec::default(),
            },
        }
    }

    pub fn strategies(&self) -> Strategies {
        if self.moves.is_empty() { Strategies::Skip } else { Strategies::Record }
    }

    #[inline]
    pub fn is_open(&self, vertex: VertexId) -> bool {
        self.marks[vertex] == Mark::Open
    }

    /// Whether the vertex is open, or claimed but not yet settled.
    #[inline]
    pub fn is_in_play(&self, vertex: VertexId) -> bool {
        self.marks[vertex].is_in_play()
    }

    #[inline]
    pub fn winner(&self, vertex: VertexId) -> Option<Player> {
        match self.marks[vertex] {
            Mark::ClaimedEven | Mark::SettledEven => Some(Player::Even),
            Mark::ClaimedOdd | Mark::SettledOdd => Some(Player::Odd),
            Mark::Open | Mark::Hidden => None,
        }
    }

    /// Whether `player` has claimed `vertex` at place `start` of the trail or later.
    #[inline]
    pub fn is_claimed_since(&self, start: usize, vertex: VertexId, player: Player) -> bool {
        self.winner(vertex) == Some(player) && self.numbers[vertex] as usize >= start
    }

    /// The recorded move. It has a meaning only where the owner wins.
    #[inline]
    pub fn chosen(&self, vertex: VertexId) -> VertexId {
        VertexId::from_u32(self.moves[vertex])
    }

    /// Records a move, if moves are recorded.
    #[inline]
    pub fn choose(&mut self, vertex: VertexId, successor: VertexId) {
        if let Some(chosen) = self.moves.get_mut(vertex) {
            *chosen = successor.to_u32();
        }
    }

    /// Gives an undecided vertex to `player`, for [`Self::attract`] to build on.
    #[inline]
    pub fn claim(&mut self, vertex: VertexId, player: Player) {
        self.award(vertex, player);
        self.numbers[vertex] = self.trail.len() as u32;
        self.trail.push(vertex);
    }

    /// Claims a vertex, and records its move to `successor`.
    #[inline]
    pub fn claim_with_move(&mut self, vertex: VertexId, player: Player, successor: VertexId) {
        self.choose(vertex, successor);
        self.claim(vertex, player);
    }

    /// Gives an undecided vertex to `player` and never tells its predecessors.
    #[inline]
    pub fn award(&mut self, vertex: VertexId, player: Player) {
        debug_assert_eq!(self.winner(vertex), None, "{vertex:?} is decided twice");
        self.marks[vertex] = Mark::claimed(player);
    }

    /// The recorded move of each vertex.
    pub fn into_moves(self) -> Vec<VertexId> {
        self.moves.into_items().into_iter().map(VertexId::from_u32).collect()
    }

    /// The claimed vertices, oldest first.
    pub fn trail(&self) -> &[VertexId] {
        &self.trail
    }

    /// Spares the attractor counting the successors in play of an open vertex.
    #[inline]
    pub fn set_escapes(&mut self, vertex: VertexId, escapes: u32) {
        debug_assert!(self.is_open(vertex) && escapes > 0);
        self.numbers[vertex] = escapes;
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
            let mut steps = 0;
            for place in batch {
                debug_assert!(self.is_consistent_at(place));
                steps += self.settle(arena, self.trail[place]);
            }
            meter.spend(steps)?;
        }
        Ok(())
    }

    /// Tells the predecessors of a claimed vertex, and returns the steps that this took.
    #[inline]
    fn settle(&mut self, arena: &impl Arena, vertex: VertexId) -> usize {
        debug_assert!(self.is_in_play(vertex), "{vertex:?} is settled twice");
        let is_evens = self.marks[vertex] == Mark::ClaimedEven;
        let player = if is_evens { Player::Even } else { Player::Odd };
        let mut steps = 1;
        arena.for_each_predecessor(vertex, |source| {
            steps += 1;
            if !self.is_open(source) {
                return;
            }
            if arena.owner(source) == player {
                self.claim_with_move(source, player, vertex);
                return;
            }
            let mut escapes = self.numbers[source];
            if escapes == UNCOUNTED {
                arena.for_each_successor(source, |target| {
                    // This is the module's invariant, for `source`.
                    debug_assert_ne!(self.marks[target], Mark::settled(player.opponent()));
                    steps += 1;
                    if self.is_in_play(target) {
                        escapes += 1;
                    }
                });
            }
            // The edge to `vertex` is one of the escapes, and stops being one.
            if escapes == 1 {
                self.claim(source, player);
            } else {
                self.set_escapes(source, escapes - 1);
            }
        });
        self.marks[vertex] = Mark::settled(player);
        steps
    }

    /// Opens `vertices`, which are undecided. The caller restores the invariant.
    pub fn open(&mut self, vertices: &[VertexId]) {
        for &vertex in vertices {
            debug_assert_eq!(self.winner(vertex), None, "{vertex:?} is decided");
            self.reset(vertex);
        }
    }

    /// Takes open vertices out of the current subgame.
    pub fn hide(&mut self, vertices: &[VertexId]) {
        for &vertex in vertices {
            debug_assert!(self.is_open(vertex), "{vertex:?} is not open");
            self.marks[vertex] = Mark::Hidden;
        }
    }

    /// Gives up the claims from `start` on in the trail, and hides their vertices.
    pub fn hide_from(&mut self, start: usize) {
        debug_assert!((start..self.trail.len()).all(|place| self.is_consistent_at(place)));
        for vertex in self.trail.drain(start..) {
            self.marks[vertex] = Mark::Hidden;
        }
        self.settled = start;
    }

    pub fn hide_all_open(&mut self) {
        // Every mark is written, so that the compiler can treat many at once.
        for mark in self.marks.items_mut() {
            *mark = if *mark == Mark::Open { Mark::Hidden } else { *mark };
        }
    }

    /// Opens the vertices from `start` on in the trail again, except those that `kept` has won.
    /// The caller restores the invariant, by claiming what those attract in one step, and sees to
    /// it that no other open vertex has counted its escapes.
    pub fn reopen(&mut self, start: usize, kept: Player) {
        let mut end = start;
        for place in start..self.trail.len() {
            debug_assert!(self.is_consistent_at(place));
            let vertex = self.trail[place];
            if self.winner(vertex) == Some(kept) {
                self.marks[vertex] = Mark::settled(kept);
                self.numbers[vertex] = end as u32;
                self.trail[end] = vertex;
                end += 1;
            } else {
                self.reset(vertex);
            }
        }
        self.trail.truncate(end);
        self.settled = end;
    }

    #[inline]
    fn reset(&mut self, vertex: VertexId) {
        self.marks[vertex] = Mark::Open;
        self.numbers[vertex] = UNCOUNTED;
    }

    /// Whether the vertex at this place of the trail has a winner, and knows its place.
    fn is_consistent_at(&self, place: usize) -> bool {
        let vertex = self.trail[place];
        self.winner(vertex).is_some() && self.numbers[vertex] as usize == place
    }
}

/// A test of whether all `wanted` vertices are decided. It never looks at a decided one twice.
pub(crate) fn all_decided(wanted: impl Iterator<Item = VertexId>) -> impl FnMut(&Regions) -> bool {
    let mut wanted = wanted.peekable();
    move |regions| {
        while let Some(&vertex) = wanted.peek() {
            if regions.winner(vertex).is_none() {
                return false;
            }
            wanted.next();
        }
        true
    }
}
