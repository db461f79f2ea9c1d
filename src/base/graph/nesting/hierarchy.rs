//! How strongly connected components grow and merge as higher priorities are let in.
//!
//! Peeling off the highest priority would take a pass for each. Halving the range of priorities
//! instead finds, for every edge, the priority at which its ends come to lie on a cycle, in
//! O(m log p). Source: Tarjan, "An improved algorithm for hierarchical clustering using strong
//! components", 1983.

use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Id, IdVec, Idx, Pool, UnionFind, ids};
use crate::base::graph::{ComponentSearch, Graph, all_components};
use crate::base::text::Error;

/// In place of the number of a component, or of a vertex in a contracted graph.
const UNNUMBERED: u32 = u32::MAX;

/// A component of the vertices up to a priority, which is none without that priority.
pub(super) struct Cluster {
    pub priority: u32,
    pub outer: Option<Id<Cluster>>,
}

pub(super) struct Hierarchy<V> {
    /// Inner ones first.
    pub clusters: Pool<Cluster>,
    /// [`Id::NONE`] for a vertex on no cycle.
    pub innermost: IdVec<V, Id<Cluster>>,
}

impl<V: Idx> Hierarchy<V> {
    pub fn new(
        graph: &impl Graph<Vertex = V>,
        inside: impl Fn(V) -> bool,
        priority: impl Fn(V) -> Option<u32>,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let count = graph.vertex_bound();
        let components = ComponentSearch::default().components(graph, ids(count), inside, meter)?;
        let mut component_of = IdVec::filled(UNNUMBERED, count);
        let mut builder = Builder::new(count);
        for (component, members) in components.iter() {
            if !graph.is_cyclic(members) {
                continue;
            }
            let mut priorities = Vec::new();
            for &vertex in members {
                component_of[vertex] = component;
                priorities.extend(priority(vertex));
            }
            priorities.sort_unstable();
            priorities.dedup();

            let mut edges = Vec::new();
            for &from in members {
                graph.for_each_successor(from, |to| {
                    if component_of[to] == component {
                        edges.push(Edge { from, to, priority: priority(from).max(priority(to)) });
                    }
                });
            }
            builder.add_clusters(&priorities, edges, meter)?;
        }
        Ok(builder.hierarchy)
    }
}

/// An edge, with the higher priority of its ends.
struct Edge<V> {
    from: V,
    to: V,
    priority: Option<u32>,
}

/// Edges, by whether they lie on a cycle whose priorities are all below some bound.
struct Split<V> {
    below: Vec<Edge<V>>,
    others: Vec<Edge<V>>,
}

struct Builder<V> {
    hierarchy: Hierarchy<V>,
    /// The vertices of each outermost cluster so far are one set.
    sets: UnionFind<V>,
    /// For the representative of a set, its cluster; [`Id::NONE`] for a lone vertex without one.
    outermost: IdVec<V, Id<Cluster>>,
    /// The numbers of representatives in a contracted graph; [`UNNUMBERED`] between uses.
    contracted: IdVec<V, u32>,
}

impl<V: Idx> Builder<V> {
    fn new(count: usize) -> Self {
        let innermost = IdVec::filled(Id::NONE, count);
        Builder {
            hierarchy: Hierarchy { clusters: Pool::default(), innermost },
            sets: UnionFind::new(count),
            outermost: IdVec::filled(Id::NONE, count),
            contracted: IdVec::filled(UNNUMBERED, count),
        }
    }

    /// Each of the `edges` comes to lie on a cycle at one of the `priorities`, which are sorted. The
    /// recursion halves these, so it is at most 32 deep.
    fn add_clusters(
        &mut self,
        priorities: &[u32],
        edges: Vec<Edge<V>>,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        meter.spend(edges.len())?;
        if edges.is_empty() || priorities.is_empty() {
            return Ok(());
        }
        if let [priority] = *priorities {
            self.merge_along(&edges, priority);
            return Ok(());
        }
        let (low, high) = priorities.split_at(priorities.len() / 2);
        let Split { below, others } = self.split_at(high[0], edges, meter)?;
        self.add_clusters(low, below, meter)?;
        self.add_clusters(high, others, meter)
    }

    /// Searches the graph in which each cluster so far is contracted to one vertex.
    fn split_at(
        &mut self,
        bound: u32,
        edges: Vec<Edge<V>>,
        meter: &mut Meter,
    ) -> Result<Split<V>, Error> {
        let (low, others): (Vec<_>, Vec<_>) =
            edges.into_iter().partition(|edge| edge.priority < Some(bound));
        let mut representatives = Vec::new();
        let mut contract = |vertex| {
            let representative = self.sets.find(vertex);
            if self.contracted[representative] == UNNUMBERED {
                self.contracted[representative] = representatives.len() as u32;
                representatives.push(representative);
            }
            self.contracted[representative]
        };
        let ends: Vec<_> =
            low.iter().map(|edge| (contract(edge.from), contract(edge.to))).collect();
        for &representative in &representatives {
            self.contracted[representative] = UNNUMBERED;
        }

        let graph = Adjacency::grouped(representatives.len(), || ends.iter().copied());
        let component_of = all_components(&graph, meter)?.row_of_each();
        let mut split = Split { below: Vec::new(), others };
        for (edge, (from, to)) in low.into_iter().zip(ends) {
            if component_of[from] == component_of[to] {
                split.below.push(edge);
            } else {
                split.others.push(edge);
            }
        }
        Ok(split)
    }

    /// Makes a cluster of each group of sets that `edges` connect. All these edges are on cycles.
    fn merge_along(&mut self, edges: &[Edge<V>], priority: u32) {
        let mut parts = Vec::new();
        for edge in edges {
            let representative = self.sets.find(edge.from);
            parts.push((representative, self.outermost[representative]));
        }
        for edge in edges {
            self.sets.merge(edge.from, edge.to);
        }

        let Hierarchy { clusters, innermost } = &mut self.hierarchy;
        let new_ids = Id::new(clusters.len())..Id::NONE;
        for (part, inner_cluster) in parts {
            let merged = &mut self.outermost[self.sets.find(part)];
            if !new_ids.contains(merged) {
                *merged = clusters.add(Cluster { priority, outer: None });
            }
            if inner_cluster == Id::NONE {
                innermost[part] = *merged;
            } else {
                clusters[inner_cluster].outer = Some(*merged);
            }
        }
    }
}
