//! Breadth-first search, linear in the vertices and edges visited.

use super::{Graph, Vertex};
use crate::base::collections::BitSet;

/// What the first root reaches, nearest first; then what the second adds to that; and so on.
pub(crate) fn breadth_first(
    graph: &impl Graph,
    roots: impl IntoIterator<Item = Vertex>,
) -> Vec<Vertex> {
    let (mut order, mut expanded) = (Vec::new(), 0);
    let mut seen = BitSet::empty(graph.vertex_bound());
    let mut visit = |vertex, order: &mut Vec<Vertex>| {
        if !seen.contains(vertex) {
            seen.insert(vertex);
            order.push(vertex);
        }
    };
    for root in roots {
        visit(root, &mut order);
        while let Some(&vertex) = order.get(expanded) {
            graph.for_each_successor(vertex, |successor| visit(successor, &mut order));
            expanded += 1;
        }
    }
    order
}
