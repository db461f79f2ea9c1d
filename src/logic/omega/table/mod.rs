//! Automata without universal branching, as a list of edges for each state.
//!
//! A table has no acceptance condition of its own: the automaton that holds it gives the colours of
//! the edges their meaning. Every operation here is linear, counted in operations on guards.

mod bisimulation;
mod cycles;

use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

pub(super) use cycles::Cycles;

use super::alphabet::{Guard, LetterClasses, Letters, NO_LETTER};
use crate::base::collections::{Adjacency, Id, IdRange, Idx, Reachable};
use crate::base::graph::HalfEdge;
use crate::base::text::Error;

/// A state of a [`Table`].
pub(super) enum TableState {}

pub(super) type TableStateId = Id<TableState>;

/// The edges of a table are numbered through all its rows.
pub(super) type EdgeId = Id<Edge>;

/// Every table starts in its first state.
pub(super) const INITIAL: TableStateId = Id::new(0);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Edge {
    pub guard: Guard,
    pub target: TableStateId,
    /// A set of marks in a Büchi automaton, and a priority in a parity automaton.
    pub colour: u32,
}

impl HalfEdge for Edge {
    type Vertex = TableStateId;

    fn far_end(self) -> TableStateId {
        self.target
    }

    fn with_far_end(self, target: TableStateId) -> Edge {
        Edge { target, ..self }
    }
}

pub(super) type Table = Adjacency<TableStateId, Edge>;

/// Builds an automaton whose states are the keys that `first` reaches. `row_of` gives the edges of a
/// key, and numbers their targets.
pub(super) fn explore<K: Hash + Eq + Clone, I: Idx, E>(
    first: K,
    letters: &mut Letters,
    mut row_of: impl FnMut(K, &mut Reachable<K, I>, &mut Letters) -> Result<Vec<E>, Error>,
) -> Result<Adjacency<I, E>, Error> {
    let mut reached = Reachable::starting_at(first);
    let mut rows = Adjacency::default();
    while let Some((_, key)) = reached.next_to_expand() {
        let row = row_of(key, &mut reached, letters)?;
        letters.meter.spend(1 + row.len())?;
        rows.push_row(row);
        letters.check_size(reached.len(), rows.items().len())?;
    }
    Ok(rows)
}

/// Leaves one edge for each target and colour, and none without letters.
pub(super) fn merge_parallel_edges(
    edges: impl IntoIterator<Item = Edge>,
    letters: &mut Letters,
) -> Result<Vec<Edge>, Error> {
    let mut guards = IndexMap::<_, _, FxBuildHasher>::default();
    for edge in edges {
        if edge.guard != NO_LETTER {
            let guard = guards.entry((edge.target, edge.colour)).or_insert(NO_LETTER);
            *guard = letters.or(*guard, edge.guard)?;
        }
    }
    Ok(guards.into_iter().map(|((target, colour), guard)| Edge { guard, target, colour }).collect())
}

impl Table {
    pub(super) fn edge(&self, id: EdgeId) -> Edge {
        self.items()[id.index()]
    }

    /// The ids of the edges that leave `state`.
    pub(super) fn edge_ids_from(&self, state: TableStateId) -> IdRange<EdgeId> {
        let first = self.start(state) as usize;
        IdRange::new(first..first + self[state].len())
    }

    /// The edges that leave `state`, each with its id.
    pub(super) fn edges_from(&self, state: TableStateId) -> impl Iterator<Item = (EdgeId, &Edge)> {
        self.edge_ids_from(state).zip(&self[state])
    }

    /// Gives each edge the colour that `colour_of` computes from its source, its id and itself.
    pub(super) fn recolour(&mut self, colour_of: impl Fn(TableStateId, EdgeId, Edge) -> u32) {
        for source in self.row_ids() {
            for id in self.edge_ids_from(source) {
                let edge = &mut self.items_mut()[id.index()];
                edge.colour = colour_of(source, id, *edge);
            }
        }
    }

    pub(super) fn map_colours(&mut self, new_colour: impl Fn(u32) -> u32) {
        for edge in self.items_mut() {
            edge.colour = new_colour(edge.colour);
        }
    }

    /// What remains reachable if each state is replaced by its representative, or is removed if it
    /// has none. If the initial state is removed, the result is one state without edges.
    pub(super) fn redirected(
        &self,
        representative: impl Fn(TableStateId) -> Option<TableStateId>,
        letters: &mut Letters,
    ) -> Result<Table, Error> {
        explore(representative(INITIAL), letters, |state, reached, letters| {
            let Some(state) = state else { return Ok(Vec::new()) };
            let mut edges = Vec::new();
            for &edge in &self[state] {
                if let Some(target) = representative(edge.target) {
                    edges.push(Edge { target: reached.number(Some(target)), ..edge });
                }
            }
            merge_parallel_edges(edges, letters)
        })
    }

    /// What remains reachable through the states that are kept.
    pub(super) fn restricted(
        &self,
        is_kept: impl Fn(TableStateId) -> bool,
        letters: &mut Letters,
    ) -> Result<Table, Error> {
        self.redirected(|state| is_kept(state).then_some(state), letters)
    }

    pub(super) fn is_deterministic(&self, letters: &mut Letters) -> Result<bool, Error> {
        for row in self.rows() {
            if letters.coverage(row.iter().map(|edge| edge.guard))?.has_overlap {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The classes of the letters that no guard tells apart, unless they are too many.
    pub(super) fn letter_classes(
        &self,
        letters: &mut Letters,
    ) -> Result<Option<LetterClasses>, Error> {
        LetterClasses::new(self.items().iter().map(|edge| edge.guard), letters)
    }
}
