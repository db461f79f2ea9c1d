//! The strongly connected components of an automaton, with the component of each state. Linear.

use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id, IdVec, Idx};
use crate::base::graph::{Graph, all_components};
use crate::base::text::Error;

/// A strongly connected component.
pub(super) enum Scc {}

pub(super) type SccId = Id<Scc>;

/// The components of a graph with vertices `V`. A component comes after all that it reaches.
pub(super) struct Sccs<V> {
    members: Adjacency<SccId, V>,
    scc_of: IdVec<V, SccId>,
}

impl<V: Idx> Sccs<V> {
    pub fn new(graph: &impl Graph<Vertex = V>, meter: &mut Meter) -> Result<Self, Error> {
        let mut members = Adjacency::default();
        for component in all_components(graph, meter)?.rows() {
            members.push_row(component.iter().copied());
        }
        let scc_of = members.row_of_each();
        Ok(Sccs { members, scc_of })
    }

    pub fn count(&self) -> usize {
        self.members.row_count()
    }

    /// The component that holds `vertex`.
    pub fn of(&self, vertex: V) -> SccId {
        self.scc_of[vertex]
    }

    pub fn are_together(&self, one: V, other: V) -> bool {
        self.of(one) == self.of(other)
    }

    /// Each component with its members, bottom ones first.
    pub fn iter(&self) -> impl Iterator<Item = (SccId, &[V])> {
        self.members.iter()
    }

    /// A table with the same value for each component.
    pub fn table<T: Clone>(&self, value: T) -> IdVec<SccId, T> {
        IdVec::filled(value, self.count())
    }

    /// The component of each vertex.
    pub fn into_scc_of_each(self) -> IdVec<V, SccId> {
        self.scc_of
    }
}
