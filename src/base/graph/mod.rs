//! Graph algorithms, for any [`Graph`].

mod breadth_first;
mod components;
mod feedback;
mod nesting;
mod partition;
mod reverse;
pub(crate) mod safra;

pub(crate) use breadth_first::breadth_first;
pub(crate) use components::{ComponentSearch, Components, EdgeAction, Visitor, all_components};
pub(crate) use feedback::feedback_bounds;
pub(crate) use nesting::{NestId, Nesting};
pub(crate) use partition::{BlockId, Partition};

use crate::base::collections::{Adjacency, Idx};

/// A directed graph whose edges may be computed on demand.
pub(crate) trait Graph {
    type Vertex: Idx;
    /// A place among the successors of a vertex. The default is before the first.
    type Cursor: Copy + Default;

    /// Every vertex is below this number; not every number below it need be a vertex.
    fn vertex_bound(&self) -> usize;

    /// The first successor from `cursor` on that `wanted` accepts. The cursor moves past it.
    fn find_successor(
        &self,
        vertex: Self::Vertex,
        cursor: &mut Self::Cursor,
        wanted: impl FnMut(Self::Vertex) -> bool,
    ) -> Option<Self::Vertex>;

    #[inline]
    fn first_successor(
        &self,
        vertex: Self::Vertex,
        wanted: impl FnMut(Self::Vertex) -> bool,
    ) -> Option<Self::Vertex> {
        self.find_successor(vertex, &mut Self::Cursor::default(), wanted)
    }

    #[inline]
    fn for_each_successor(&self, vertex: Self::Vertex, mut visit: impl FnMut(Self::Vertex)) {
        self.first_successor(vertex, |successor| {
            visit(successor);
            false
        });
    }

    /// Whether a strongly connected component holds a cycle.
    fn is_cyclic(&self, component: &[Self::Vertex]) -> bool {
        match *component {
            [only] => self.first_successor(only, |successor| successor == only).is_some(),
            _ => true,
        }
    }
}

/// An edge, seen from one of its ends. A bare vertex is one, and so is a vertex with a label.
pub(crate) trait HalfEdge: Copy + Default + Send + Sync {
    type Vertex: Idx;

    fn far_end(self) -> Self::Vertex;
    fn with_far_end(self, vertex: Self::Vertex) -> Self;
}

impl<V: Idx> HalfEdge for V {
    type Vertex = V;

    fn far_end(self) -> V {
        self
    }

    fn with_far_end(self, vertex: V) -> V {
        vertex
    }
}

impl<V: Idx, E: HalfEdge<Vertex = V>> Graph for Adjacency<V, E> {
    type Vertex = V;
    type Cursor = u32;

    fn vertex_bound(&self) -> usize {
        self.row_count()
    }

    #[inline]
    fn find_successor(
        &self,
        vertex: V,
        cursor: &mut u32,
        wanted: impl FnMut(V) -> bool,
    ) -> Option<V> {
        find_from(&self[vertex], |edge| edge.far_end(), cursor, wanted)
    }
}

/// [`Graph::find_successor`] where the edges are listed, and `target` tells where one leads.
#[inline]
pub(crate) fn find_from<E, V>(
    edges: &[E],
    target: impl Fn(&E) -> V,
    cursor: &mut u32,
    mut wanted: impl FnMut(V) -> bool,
) -> Option<V> {
    let rest = &edges[*cursor as usize..];
    let found = rest.iter().position(|edge| wanted(target(edge)))?;
    *cursor += found as u32 + 1;
    Some(target(&rest[found]))
}
