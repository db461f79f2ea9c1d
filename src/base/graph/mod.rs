//! Graph algorithms, for any [`Graph`].

mod breadth_first;
mod components;
mod feedback;
mod nesting;
mod partition;
mod reverse;
pub(crate) mod safra;

pub(crate) use breadth_first::breadth_first;
pub(crate) use components::{ComponentSearch, Turn, Visitor};
pub(crate) use feedback::feedback_bounds;
pub(crate) use nesting::{NestId, Nesting};
pub(crate) use partition::{BlockId, Partition};
pub(crate) use reverse::HalfEdge;

pub(crate) type Vertex = u32;

/// A directed graph whose edges may be computed on demand.
pub(crate) trait Graph {
    /// A place among the successors of a vertex. The default is before the first.
    type Cursor: Copy + Default;

    /// Every vertex is below this number; not every number below it need be a vertex.
    fn vertex_bound(&self) -> usize;

    /// The first successor from `cursor` on that `wanted` accepts. The cursor moves past it.
    fn find_successor(
        &self,
        vertex: Vertex,
        cursor: &mut Self::Cursor,
        wanted: impl FnMut(Vertex) -> bool,
    ) -> Option<Vertex>;

    #[inline]
    fn first_successor(
        &self,
        vertex: Vertex,
        wanted: impl FnMut(Vertex) -> bool,
    ) -> Option<Vertex> {
        self.find_successor(vertex, &mut Self::Cursor::default(), wanted)
    }

    #[inline]
    fn for_each_successor(&self, vertex: Vertex, mut visit: impl FnMut(Vertex)) {
        self.first_successor(vertex, |successor| {
            visit(successor);
            false
        });
    }

    /// Whether a strongly connected component holds a cycle.
    fn is_cyclic(&self, component: &[Vertex]) -> bool {
        match *component {
            [only] => self.first_successor(only, |successor| successor == only).is_some(),
            _ => true,
        }
    }
}

/// [`Graph::find_successor`] where the edges are listed, and `target` tells where one leads.
#[inline]
pub(crate) fn find_from<E>(
    edges: &[E],
    target: impl Fn(&E) -> Vertex,
    cursor: &mut u32,
    mut wanted: impl FnMut(Vertex) -> bool,
) -> Option<Vertex> {
    let rest = &edges[*cursor as usize..];
    let found = rest.iter().position(|edge| wanted(target(edge)))?;
    *cursor += found as u32 + 1;
    Some(target(&rest[found]))
}
