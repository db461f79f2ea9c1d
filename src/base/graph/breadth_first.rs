//! Breadth-first search, linear in the vertices and edges visited.

use super::Graph;
use crate::base::collections::DenseReachable;

/// What the first root reaches, nearest first; then what the second adds to that; and so on.
pub(crate) fn breadth_first<G: Graph>(
    graph: &G,
    roots: impl IntoIterator<Item = G::Vertex>,
) -> Vec<G::Vertex> {
    let mut reached = DenseReachable::<_, u32>::below(graph.vertex_bound());
    for root in roots {
        reached.number(root);
        while let Some((_, vertex)) = reached.next_to_expand() {
            graph.for_each_successor(vertex, |successor| {
                reached.number(successor);
            });
        }
    }
    reached.into_keys()
}
