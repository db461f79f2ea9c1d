//! A parity game whose vertices and edges are listed.
//!
//! The public methods name a vertex by its *id*, which is any number that a file or a builder has
//! given it. Inside the crate it goes by its [`VertexId`], the index into the arrays, which are in the
//! order of the ids.

use std::fmt;

use super::external_ids::ExternalIds;
use super::names::Names;
use super::{Player, VertexId};
use crate::base::collections::{Adjacency, BitSet, IdRange, ids};
use crate::base::text::Diagnostic;

/// A parity game: read from a PGSolver file or a Boolean equation system, put together with a
/// [`GameBuilder`](crate::GameBuilder), or made by munu.
///
/// Vertices go by the ids that their file or builder gives them. A player who cannot move loses.
///
/// ```
/// use munu::{Budget, Game, Player, Solver};
///
/// let game = Game::open("examples/arbiter.pg")?;
/// let solution = game.solve(Solver::Auto, &Budget::new())?;
/// assert_eq!(solution.winner(game.initial_vertex()), Some(Player::Even));
/// solution.certify(&Budget::new())?;
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone)]
pub struct Game {
    pub(crate) initial: VertexId,
    pub(crate) successors: Adjacency<VertexId>,
    /// The largest decides, whatever the game's [parity](Self::parity).
    pub(crate) priorities: Vec<u64>,
    /// For a min-parity game: the number from which its priorities have been taken.
    pub(super) reflected_from: Option<u64>,
    pub(crate) owned_by_odd: BitSet<VertexId>,
    pub(super) ids: ExternalIds,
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

    /// Who moves at a vertex. `None` if the game has no such vertex.
    pub fn owner(&self, vertex: u64) -> Option<Player> {
        Some(self.owner_at(self.vertex(vertex)?))
    }

    /// The priority of a vertex. `None` if the game has no such vertex.
    pub fn priority(&self, vertex: u64) -> Option<u64> {
        Some(self.as_given(self.priority_at(self.vertex(vertex)?)))
    }

    /// The successors of a vertex, in the order in which they were given. `None` if the game has no
    /// such vertex.
    ///
    /// ```
    /// use munu::{Budget, Game, Input, Player};
    ///
    /// let game = Game::read(Input::text("game", "7 2 1 9,7; 9 1 0 7;"), &Budget::new())?;
    /// assert_eq!(game.owner(7), Some(Player::Odd));
    /// assert_eq!(game.priority(7), Some(2));
    /// assert!(game.successors(7).unwrap().eq([9, 7]));
    /// assert!(game.successors(8).is_none());
    /// assert!(game.edges().eq([(7, 9), (7, 7), (9, 7)]));
    /// # Ok::<(), munu::Error>(())
    /// ```
    pub fn successors(&self, vertex: u64) -> Option<impl ExactSizeIterator<Item = u64>> {
        let targets = &self.successors[self.vertex(vertex)?];
        Some(targets.iter().map(|&target| self.id(target)))
    }

    /// The source and the target of each edge, by rising source.
    pub fn edges(&self) -> impl Iterator<Item = (u64, u64)> {
        self.successors.entries().map(|(source, &target)| (self.id(source), self.id(target)))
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
        Game {
            initial: VertexId::new(0),
            successors: Adjacency::default(),
            priorities: Vec::new(),
            reflected_from: None,
            owned_by_odd: BitSet::default(),
            ids: ExternalIds::default(),
            names: Names::default(),
            warnings: Vec::new(),
        }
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
        let sink = VertexId::new(self.priorities.len());
        self.push(winner.least_priority_from(0).into(), winner, [sink]);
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

    /// All vertices.
    pub(crate) fn indices(&self) -> IdRange<VertexId> {
        ids(self.priorities.len())
    }

    #[inline]
    pub(crate) fn owner_at(&self, vertex: VertexId) -> Player {
        if self.owned_by_odd.contains(vertex) { Player::Odd } else { Player::Even }
    }

    #[inline]
    pub(crate) fn priority_at(&self, vertex: VertexId) -> u64 {
        self.priorities[vertex.index()]
    }

    /// The id by which files and the public methods know a vertex.
    #[inline]
    pub(crate) fn id(&self, vertex: VertexId) -> u64 {
        self.ids.id_of(vertex)
    }

    pub(crate) fn highest_id(&self) -> u64 {
        self.id(VertexId::new(self.priorities.len() - 1))
    }

    /// The vertex with this id, if there is one.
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
