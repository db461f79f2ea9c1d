//! The model-checking game as an explicit parity game, built from its roots in linear time.
//!
//! Vertices are numbered by their distance from the roots, which counts transitions only. A position
//! is found together with all that it reaches in the same state, so first in, first out keeps to that
//! order. The building can stop after any vertex, and go on later.

use rustc_hash::FxHashMap;

use super::arena::{Arena, Position};
use crate::base::budget::Meter;
use crate::base::collections::{IdRange, IdVec, KeySet, Reachable};
use crate::base::text::Error;
use crate::check::equations::{EquationId, Equations};
use crate::game::{Game, Player, VertexId};
use crate::logic::automaton::Printer;
use crate::model::StateId;

/// The bytes of a formula that a vertex's name shows.
const NAME_LENGTH: usize = 60;
/// Up to so many pairs, an array finds their vertices. Its untouched pages cost nothing.
const MAX_DENSE_PAIRS: usize = 1 << 26;

pub(in crate::check) struct ExplicitGame<'a> {
    pub arena: Arena<'a>,
    /// The vertices that have been expanded. Their edges may lead to vertices that have not.
    pub game: Game,
    pub vertices: Vertices,
}

/// The vertices that have been found, whether expanded or not.
pub(in crate::check) struct Vertices {
    positions: Reachable<Position, VertexId, Positions>,
    /// The vertex from which each was first found.
    parents: IdVec<VertexId, VertexId>,
}

impl Vertices {
    /// The vertex of the first root. It is the parent of all roots.
    pub const ROOT: VertexId = VertexId::new(0);

    pub fn len(&self) -> usize {
        self.positions.len()
    }

    pub fn position(&self, vertex: VertexId) -> Position {
        *self.positions.key(vertex)
    }

    pub fn find(&self, position: Position) -> Option<VertexId> {
        self.positions.find(&position)
    }

    pub fn parent(&self, vertex: VertexId) -> VertexId {
        self.parents[vertex]
    }

    #[inline]
    fn number(&mut self, position: Position, parent: VertexId) -> VertexId {
        let vertex = self.positions.number(position);
        if vertex.index() == self.parents.len() {
            self.parents.add(parent);
        }
        vertex
    }
}

impl<'a> ExplicitGame<'a> {
    /// The first vertices are those of the whole property at the `roots`.
    pub fn new(arena: Arena<'a>, roots: IdRange<StateId>) -> Self {
        let positions = Positions::new(arena.problem.equations.len(), arena.model.stored_states());
        let mut vertices =
            Vertices { positions: Reachable::with_keys(positions), parents: IdVec::default() };
        for state in roots {
            vertices.number(Position::Pair(Equations::INITIAL, state), Vertices::ROOT);
        }
        ExplicitGame { arena, game: Game::empty(), vertices }
    }

    pub fn into_game(mut self, meter: &mut Meter) -> Result<Game, Error> {
        while self.expand(meter)?.is_some() {}
        Ok(self.game)
    }

    /// The whole game, with each vertex named after its state and its part of the property.
    pub fn into_named_game(mut self, meter: &mut Meter) -> Result<Game, Error> {
        let Arena { model, problem, .. } = self.arena;
        let mut printer = Printer::informal(&problem.automaton);
        let mut formulas = FxHashMap::default();
        while let Some(vertex) = self.expand(meter)? {
            let name = match self.vertices.position(vertex) {
                Position::Sink(Player::Even) => "true".to_owned(),
                Position::Sink(Player::Odd) => "false".to_owned(),
                Position::Pair(id, state) => {
                    let describe = || printer.describe(problem.equations[id].node, NAME_LENGTH);
                    let formula = formulas.entry(id).or_insert_with(describe);
                    format!("{}: {formula}", model.numbering.number(state))
                }
            };
            self.game.name_last(&name);
        }
        Ok(self.game)
    }

    /// Adds the next vertex to the game, with its edges in rising order. `None` if the game is whole.
    pub fn expand(&mut self, meter: &mut Meter) -> Result<Option<VertexId>, Error> {
        if self.game.vertex_count() == 0 {
            self.close_under_moves_in_same_state(0, meter)?;
        }
        let Some((vertex, position)) = self.vertices.positions.next_to_expand() else {
            return Ok(None);
        };
        match position {
            Position::Sink(winner) => self.game.push_sink(winner),
            Position::Pair(id, state) => {
                let first_new = self.vertices.len();
                self.push_pair(vertex, id, state, meter)?;
                self.close_under_moves_in_same_state(first_new, meter)?;
                meter.budget().check_size(self.game.edge_count(), "edges")?;
            }
        }
        Ok(Some(vertex))
    }

    fn push_pair(
        &mut self,
        vertex: VertexId,
        id: EquationId,
        state: StateId,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let equation = &self.arena.problem.equations[id];
        let edges = &mut self.game.successors;
        let first_edge = edges.items().len();
        self.arena.for_each_move(id, state, meter, |next| {
            edges.push_item(self.vertices.number(next.target, vertex));
        })?;
        if edges.items().len() == first_edge {
            let loss = Position::Sink(equation.owner.opponent());
            edges.push_item(self.vertices.number(loss, vertex));
        }
        edges.sort_and_dedup_from(first_edge);
        self.game.push(equation.priority.into(), equation.owner, []);
        Ok(())
    }

    /// Finds all that the vertices from `first` on reach without a transition.
    fn close_under_moves_in_same_state(
        &mut self,
        first: usize,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        let mut next = first;
        while next < self.vertices.len() {
            let vertex = VertexId::new(next);
            if let Position::Pair(id, state) = self.vertices.position(vertex) {
                let known = self.vertices.len();
                self.arena.for_each_pair_in_same_state(id, state, |target| {
                    self.vertices.number(target, vertex);
                });
                meter.spend(1 + self.vertices.len() - known)?;
            }
            meter.budget().check_size(self.vertices.len() as u64, "positions")?;
            next += 1;
        }
        Ok(())
    }
}

/// Numbers positions: by an array if the pairs are few enough, and otherwise by hashing.
struct Positions {
    in_order: Vec<Position>,
    state_count: usize,
    /// In both tables, an entry is a number plus one, and 0 stands for none.
    dense: Vec<u32>,
    sparse: FxHashMap<Position, u32>,
}

impl Positions {
    fn new(equation_count: usize, state_count: usize) -> Self {
        let pairs = equation_count.saturating_mul(state_count);
        let dense = if pairs <= MAX_DENSE_PAIRS { vec![0; pairs] } else { Vec::new() };
        Positions { in_order: Vec::new(), state_count, dense, sparse: FxHashMap::default() }
    }

    #[inline]
    fn dense_index(&self, position: Position) -> Option<usize> {
        match position {
            Position::Pair(id, state) if !self.dense.is_empty() => {
                Some(id.index() * self.state_count + state.index())
            }
            _ => None,
        }
    }
}

impl KeySet<Position> for Positions {
    #[inline]
    fn insert(&mut self, position: Position) -> usize {
        let entry = match self.dense_index(position) {
            Some(index) => &mut self.dense[index],
            None => self.sparse.entry(position).or_default(),
        };
        if *entry == 0 {
            self.in_order.push(position);
            *entry = self.in_order.len() as u32;
        }
        *entry as usize - 1
    }

    fn find(&self, position: &Position) -> Option<usize> {
        let entry = match self.dense_index(*position) {
            Some(index) => self.dense[index],
            None => *self.sparse.get(position)?,
        };
        (entry as usize).checked_sub(1)
    }

    #[inline]
    fn key(&self, number: usize) -> &Position {
        &self.in_order[number]
    }

    fn len(&self) -> usize {
        self.in_order.len()
    }
}
