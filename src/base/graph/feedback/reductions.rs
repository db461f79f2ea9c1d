//! Linear-time reductions that keep the size of the smallest feedback vertex set.
//!
//! A vertex with a self-loop is in every such set, strongly connected components are independent, and
//! a vertex with one predecessor or one successor can be merged with it. Source: Levy and Low, "A
//! contraction algorithm for finding small cycle cutsets", 1988.

use super::{MAX_BRANCHING_SIZE, NO_VERTEX, Vertex};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, IdVec, Idx};
use crate::base::graph::{ComponentSearch, Components, Graph, HalfEdge};
use crate::base::text::Error;

/// Removes the vertices with self-loops, and returns their number. Each cyclic component of the rest
/// is added to `parts`, as a graph of its own without parallel edges.
///
/// `known_components` are those of the whole graph, which save a search if no vertex is removed.
pub(super) fn split<V: Idx>(
    graph: &Adjacency<V, impl HalfEdge<Vertex = V>>,
    known_components: Option<&Components<V>>,
    parts: &mut Vec<Adjacency>,
    meter: &mut Meter,
) -> Result<u64, Error> {
    let has_self_loop: IdVec<V, bool> =
        graph.row_ids().map(|vertex| graph.is_cyclic(&[vertex])).collect();
    let self_loops = graph.row_ids().filter(|&vertex| has_self_loop[vertex]).count();
    let components = match known_components {
        Some(known) if self_loops == 0 => known,
        _ => {
            let is_kept = |vertex| !has_self_loop[vertex];
            &ComponentSearch::default().components(graph, graph.row_ids(), is_kept, meter)?
        }
    };
    let mut extractor = Extractor::new(graph.row_count());
    for component in components.rows().filter(|component| component.len() > 1) {
        let part = extractor.induced_subgraph(graph, component);
        meter.spend(part.items().len())?;
        parts.push(part);
    }
    Ok(self_loops as u64)
}

/// Copies disjoint sets of vertices out of a graph, with tables that are allocated once.
struct Extractor<V> {
    /// The number of each vertex in the part being copied, or `NO_VERTEX` if it is outside.
    numbers: IdVec<V, Vertex>,
    /// The source, in its part, of the last edge copied to each vertex. It reveals parallel edges.
    last_source: IdVec<V, Vertex>,
}

impl<V: Idx> Extractor<V> {
    fn new(vertex_count: usize) -> Self {
        Self {
            numbers: IdVec::filled(NO_VERTEX, vertex_count),
            last_source: IdVec::filled(NO_VERTEX, vertex_count),
        }
    }

    fn induced_subgraph(
        &mut self,
        graph: &Adjacency<V, impl HalfEdge<Vertex = V>>,
        members: &[V],
    ) -> Adjacency {
        // The graph's own order tends to keep neighbours close in memory.
        let mut members = members.to_vec();
        members.sort_unstable();
        for (&vertex, number) in members.iter().zip(0..) {
            self.numbers[vertex] = number;
        }

        let mut part = Adjacency::default();
        for &vertex in &members {
            let source = self.numbers[vertex];
            for edge in &graph[vertex] {
                let target = edge.far_end();
                if self.numbers[target] != NO_VERTEX && self.last_source[target] != source {
                    self.last_source[target] = source;
                    part.push_item(self.numbers[target]);
                }
            }
            part.push_row([]);
        }

        for &vertex in &members {
            self.numbers[vertex] = NO_VERTEX;
        }
        part
    }
}

/// Merges each vertex of a strongly connected graph that has just one successor into that successor.
/// Returns `None` if there are too few such vertices to pay for the pass.
pub(super) fn contracted(graph: &Adjacency) -> Option<Adjacency> {
    let vertex_count = graph.row_count();
    let mergeable = graph.rows().filter(|successors| successors.len() == 1).count();
    let threshold = if vertex_count > MAX_BRANCHING_SIZE { vertex_count / 16 } else { 0 };
    if mergeable <= threshold {
        return None;
    }
    let merged_into = chain_ends(graph);
    let mut smaller = Adjacency::default();
    for (vertex, successors) in graph.iter() {
        let kept = if merged_into[vertex] == vertex { successors } else { &[] };
        smaller.push_row(kept.iter().map(|&successor| merged_into[successor]));
    }
    Some(smaller)
}

/// For each vertex, where following unique successors ends: at a vertex with several successors, or
/// at one chosen vertex of a cycle.
fn chain_ends(graph: &Adjacency) -> IdVec<Vertex, Vertex> {
    let mut ends = IdVec::filled(NO_VERTEX, graph.row_count());
    let mut chain = Vec::new();
    for start in graph.row_ids() {
        let mut vertex = start;
        while ends[vertex] == NO_VERTEX {
            // This provisional end stops the walk if it stays here, or comes back.
            ends[vertex] = vertex;
            chain.push(vertex);
            if let [only] = graph[vertex] {
                vertex = only;
            }
        }
        let end = ends[vertex];
        for member in chain.drain(..) {
            ends[member] = end;
        }
    }
    ends
}
