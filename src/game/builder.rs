//! Puts a game together from vertices and edges. Linear, apart from sorting ids that come out of order.

use rustc_hash::FxHashMap;

use super::{Defect, Game, Player, RecordId, Records};
use crate::base::budget::check_ids;
use crate::base::collections::{Adjacency, IdVec};
use crate::base::text::{Diagnostic, Error};

/// Puts a [`Game`] together from vertices and edges.
///
/// Ids are any numbers. Vertices and edges may come in any order, because nothing is checked before
/// [`build`](Self::build). A vertex needs no edge: its owner then loses there.
///
/// ```
/// use munu::{Budget, GameBuilder, Player, Solver};
///
/// let mut builder = GameBuilder::new();
/// builder.named_vertex(20, Player::Even, 1, "waiting").vertex(10, Player::Odd, 2);
/// builder.edge(20, 20).edge(20, 10).edge(10, 20);
/// let game = builder.initial_vertex(20).build()?;
///
/// let solution = game.solve(Solver::Auto, &Budget::new())?;
/// assert_eq!(solution.winner(game.initial_vertex()), Some(Player::Even));
/// assert_eq!(solution.strategy(20), Some(10));
/// # Ok::<(), munu::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct GameBuilder {
    vertices: IdVec<RecordId, GivenVertex>,
    /// The ids of each edge's source and target.
    edges: Vec<(u64, u64)>,
    initial: Option<u64>,
}

#[derive(Clone, Debug)]
struct GivenVertex {
    id: u64,
    owner: Player,
    priority: u64,
    name: Option<String>,
}

impl GameBuilder {
    /// A builder with no vertex.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a vertex at which `owner` moves.
    pub fn vertex(&mut self, id: u64, owner: Player, priority: u64) -> &mut Self {
        self.vertices.add(GivenVertex { id, owner, priority, name: None });
        self
    }

    /// Adds a vertex with a name. An empty name counts as none.
    pub fn named_vertex(
        &mut self,
        id: u64,
        owner: Player,
        priority: u64,
        name: impl Into<String>,
    ) -> &mut Self {
        self.vertices.add(GivenVertex { id, owner, priority, name: Some(name.into()) });
        self
    }

    /// Adds an edge. The edges of one vertex keep their order, and one that is added twice counts twice.
    pub fn edge(&mut self, source: u64, target: u64) -> &mut Self {
        self.edges.push((source, target));
        self
    }

    /// Sets the initial vertex, which is otherwise the one with the lowest id.
    pub fn initial_vertex(&mut self, id: u64) -> &mut Self {
        self.initial = Some(id);
        self
    }

    /// The game.
    ///
    /// Fails with [`ErrorKind::Input`](crate::ErrorKind::Input) if there is no vertex, if two vertices
    /// have the same id, or if an end of an edge or the initial vertex has not been added.
    pub fn build(&self) -> Result<Game, Error> {
        check_ids(self.vertices.len() as u64, "vertices")?;
        check_ids(self.edges.len() as u64, "edges")?;
        let successors = self.successors()?;
        let mut records = Records::new();
        for (record, vertex) in self.vertices.iter() {
            for &target in &successors[record] {
                records.push_successor(target);
            }
            records.push(vertex.id, vertex.priority, vertex.owner);
            if let Some(name) = &vertex.name {
                records.name_last(name);
            }
        }
        let mut game = records.into_game().map_err(describe)?;
        if let Some(id) = self.initial {
            let missing = || invalid(format!("the initial vertex {id} has not been added"));
            game.initial = game.vertex(id).ok_or_else(missing)?;
        }
        Ok(game)
    }

    /// The targets of the edges, grouped by their source.
    fn successors(&self) -> Result<Adjacency<RecordId, u64>, Error> {
        let records: FxHashMap<u64, RecordId> =
            self.vertices.iter().map(|(record, vertex)| (vertex.id, record)).collect();
        let mut edges = Vec::with_capacity(self.edges.len());
        for &(source, target) in &self.edges {
            match records.get(&source) {
                Some(&record) => edges.push((record, target)),
                None => return Err(missing_end(source, target, source)),
            }
        }
        Ok(Adjacency::grouped(self.vertices.len(), || edges.iter().copied()))
    }
}

fn describe(defect: Defect) -> Error {
    match defect {
        Defect::NoVertex => invalid("the game has no vertex"),
        Defect::RepeatedId { id, .. } => invalid(format!("vertex {id} has been added twice")),
        Defect::MissingSuccessor { id, successor, .. } => missing_end(id, successor, successor),
    }
}

fn missing_end(source: u64, target: u64, missing: u64) -> Error {
    invalid(format!(
        "the edge {source} -> {target} needs vertex {missing}, which has not been added"
    ))
}

fn invalid(cause: impl Into<String>) -> Error {
    Error::input(Diagnostic::new(cause))
}
