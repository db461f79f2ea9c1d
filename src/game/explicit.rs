//! A parity game whose vertices and edges are listed.

use std::fmt;

use super::Player;
use crate::base::collections::{Adjacency, BitSet, Id, IdRange, ids};
use crate::base::text::Diagnostic;
use crate::game::VertexId;

/// A parity game, read from a PGSolver file or a Boolean equation system, or made by munu.
///
/// Vertices go by the ids that their file gives them. A player who cannot move loses.
///
/// ```
/// use munu::{Budget, Game, Player, Solver};
///
/// let game = Game::open("examples/arbiter.pg")?;
/// let solution = game.solve(Solver::Auto, &Budget::new())?;
/// assert_eq!(solution.winner(game.initial_vertex()), Some(Player::Even));
/// assert_eq!(solution.verify(&Budget::new())?, None);
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone)]
pub struct Game {
    pub(crate) initial: VertexId,
    pub(crate) successors: Adjacency<VertexId>,
    pub(crate) priorities: Vec<u64>,
    pub(crate) owned_by_odd: BitSet<VertexId>,
    pub(crate) ids: Ids,
    pub(crate) names: Names,
    pub(crate) warnings: Vec<Diagnostic>,
}

impl Game {
    /// The number of vertices.
    pub fn vertex_count(&self) -> u64 {
        self.priorities.len() as u64
    }

    /// The number of edges.
    pub fn edge_count(&self) -> u64 {
        self.successors.items().len() as u64
    }

    /// The vertex named by `start`, or else the one with the lowest id.
    pub fn initial_vertex(&self) -> u64 {
        self.id(self.initial)
    }

    /// The ids of all vertices, rising.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = u64> {
        self.indices().map(|vertex| self.id(vertex))
    }

    /// The name of a vertex, if it has one. The variables of an equation system keep theirs.
    pub fn name(&self, vertex: u64) -> Option<&str> {
        self.names.get(self.vertex(vertex)?)
    }

    /// What is legal in the file but suspicious, such as a header that fits no convention.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// Not yet a game: it needs at least one vertex.
    pub(crate) fn empty() -> Game {
        let (successors, priorities, owned_by_odd, ids, names, warnings) = Default::default();
        Game { initial: Id::new(0), successors, priorities, owned_by_odd, ids, names, warnings }
    }

    /// Adds a vertex, whose successors need not exist yet.
    pub(crate) fn push(
        &mut self,
        priority: u64,
        owner: Player,
        successors: impl IntoIterator<Item = VertexId>,
    ) {
        self.priorities.push(priority);
        self.owned_by_odd.push(owner == Player::Odd);
        self.successors.push_row(successors);
    }

    /// Adds a vertex with a loop, which `winner` wins.
    pub(crate) fn push_sink(&mut self, winner: Player) {
        self.push(winner as u64, winner, [VertexId::new(self.priorities.len())]);
    }

    /// Moves the vertices of `other` to the end, with their successors as they stand.
    pub(crate) fn append(&mut self, other: &mut Game) {
        self.names.append(self.priorities.len(), &mut other.names);
        self.priorities.append(&mut other.priorities);
        self.owned_by_odd.append(&mut other.owned_by_odd);
        self.successors.append(&mut other.successors);
    }

    /// Names the last vertex.
    pub(crate) fn name_last(&mut self, name: &str) {
        self.names.set(self.priorities.len() - 1, name);
    }

    pub(crate) fn indices(&self) -> IdRange<VertexId> {
        ids(self.priorities.len())
    }

    #[inline]
    pub(crate) fn owner_at(&self, vertex: VertexId) -> Player {
        if self.owned_by_odd.contains(vertex) { Player::Odd } else { Player::Even }
    }

    #[inline]
    pub(crate) fn id(&self, vertex: VertexId) -> u64 {
        self.ids.sorted.get(vertex.index()).copied().unwrap_or(vertex.index() as u64)
    }

    pub(crate) fn vertex(&self, id: u64) -> Option<VertexId> {
        self.ids.find(id, self.priorities.len())
    }
}

impl fmt::Debug for Game {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Game")
            .field("vertices", &self.vertex_count())
            .field("edges", &self.edge_count())
            .finish_non_exhaustive()
    }
}

/// The ids that a file gives to the vertices, which are stored in the order of those ids.
#[derive(Clone, Default)]
pub(crate) struct Ids {
    /// Empty if the ids are 0, 1, 2, ...
    sorted: Vec<u64>,
    /// Where the ids with each value of the high bits begin, so that a search need not go far.
    buckets: Vec<u32>,
    low_bits: u32,
}

impl Ids {
    pub fn new(sorted: Option<Vec<u64>>) -> Ids {
        let Some((sorted, highest)) =
            sorted.and_then(|ids| ids.last().copied().map(|last| (ids, last)))
        else {
            return Ids::default();
        };
        let low_bits = (highest / sorted.len() as u64).max(1).ilog2();
        let mut buckets = Vec::new();
        sorted
            .iter()
            .zip(0..)
            .for_each(|(id, index)| buckets.resize((id >> low_bits) as usize + 1, index));
        buckets.push(sorted.len() as u32);
        Ids { sorted, buckets, low_bits }
    }

    /// The vertex with this id, among `count`.
    #[inline]
    pub fn find(&self, id: u64, count: usize) -> Option<VertexId> {
        if self.sorted.is_empty() {
            return (id < count as u64).then_some(VertexId::new(id as usize));
        }
        let &[start, end] =
            self.buckets.get(usize::try_from(id >> self.low_bits).ok()?..)?.first_chunk()?;
        Some(VertexId::new(
            start as usize + self.sorted[start as usize..end as usize].binary_search(&id).ok()?,
        ))
    }
}

/// The names of vertices, in one string. Vertices after the last named one cost nothing.
#[derive(Clone, Default)]
pub(crate) struct Names {
    text: String,
    ends: Vec<usize>,
}

impl Names {
    /// `vertex` must come after all that have been named.
    pub fn set(&mut self, vertex: usize, name: &str) {
        self.ends.resize(vertex, self.text.len());
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    pub fn get(&self, vertex: VertexId) -> Option<&str> {
        let end = *self.ends.get(vertex.index())?;
        let start = vertex.index().checked_sub(1).map_or(0, |before| self.ends[before]);
        Some(&self.text[start..end]).filter(|name| !name.is_empty())
    }

    /// Moves the names of `other` here, where its first vertex is `first`.
    pub fn append(&mut self, first: usize, other: &mut Names) {
        if !other.ends.is_empty() {
            let offset = self.text.len();
            self.ends.resize(first, offset);
            self.ends.extend(other.ends.drain(..).map(|end| offset + end));
            self.text.push_str(&other.text);
            other.text.clear();
        }
    }
}
