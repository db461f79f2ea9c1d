//! How the cycles of a graph with priorities nest, and the lowest priorities that keep the parity
//! of every cycle's largest.
//!
//! A strongly connected component is a *nest*. Its highest priority decides all cycles through it;
//! without that, the rest falls into components again. Those of the same parity belong to the nest,
//! and those of the other are the nests inside it. A *head* is a vertex that decides some cycle.
//!
//! O(m log p) for m edges and p priorities. Source: Carton and Maceiras, "Computing the Rabin index
//! of a parity automaton", 1999.

mod hierarchy;

use hierarchy::{Cluster, Hierarchy};

use super::Graph;
use crate::base::budget::Meter;
use crate::base::collections::{BitSet, Id, IdRange, IdVec, Idx, Pool};
use crate::base::text::Error;

pub(crate) type NestId = Id<Nest>;

#[derive(Clone, Copy, Default)]
pub(crate) struct Nest {
    /// The lowest priority that can stand for those of its heads.
    pub level: u32,
    pub outer: Option<NestId>,
    /// The nests inside it, at any depth, follow it and end here.
    pub end: NestId,
}

pub(crate) struct Nesting<V> {
    /// Each comes before those inside it, and before those that it reaches.
    pub nests: Pool<Nest>,
    /// [`Id::NONE`] for a vertex on no cycle.
    innermost: IdVec<V, NestId>,
    heads: BitSet<V>,
}

impl<V: Idx> Nesting<V> {
    /// Of the part of `graph` that is `inside`, in which every cycle must have a priority.
    pub fn new(
        graph: &impl Graph<Vertex = V>,
        inside: impl Fn(V) -> bool,
        priority: impl Fn(V) -> Option<u32>,
        meter: &mut Meter,
    ) -> Result<Self, Error> {
        let Hierarchy { clusters, innermost } = Hierarchy::new(graph, inside, &priority, meter)?;
        let (nests, nest_of_cluster) = group_into_nests(&clusters);
        let mut nesting = Nesting {
            nests,
            innermost: IdVec::filled(Id::NONE, innermost.len()),
            heads: BitSet::empty(innermost.len()),
        };
        for (vertex, &cluster) in innermost.iter() {
            if cluster != Id::NONE {
                nesting.innermost[vertex] = nest_of_cluster[cluster];
                nesting.heads.set(vertex, priority(vertex) == Some(clusters[cluster].priority));
            }
        }
        debug_assert!(nesting.is_consistent());
        Ok(nesting)
    }

    /// The innermost nest that holds the vertex, if it is on a cycle.
    #[inline]
    pub fn nest_of(&self, vertex: V) -> Option<NestId> {
        Some(self.innermost[vertex]).filter(|&nest| nest != Id::NONE)
    }

    /// Whether the vertex is in this nest, or in one inside it.
    #[inline]
    pub fn contains(&self, nest: NestId, vertex: V) -> bool {
        (nest..self.nests[nest].end).contains(&self.innermost[vertex])
    }

    pub fn is_head(&self, vertex: V) -> bool {
        self.heads.contains(vertex)
    }

    /// A priority that changes no cycle's parity if every vertex that has one takes it.
    pub fn level(&self, vertex: V) -> Option<u32> {
        self.nest_of(vertex).map(|nest| self.nests[nest].level)
    }

    /// A nest, and then those inside it at any depth.
    pub fn subtree(&self, nest: NestId) -> IdRange<NestId> {
        IdRange::new(nest.index()..self.nests[nest].end.index())
    }

    /// The nests directly inside `outer` or, without one, the outermost.
    pub fn within(&self, outer: Option<NestId>) -> impl Iterator<Item = NestId> {
        let (mut next, end) = match outer {
            Some(outer) => (outer.index() + 1, self.nests[outer].end.index()),
            None => (0, self.nests.len()),
        };
        std::iter::from_fn(move || {
            if next == end {
                return None;
            }
            let nest = NestId::new(next);
            next = self.nests[nest].end.index();
            Some(nest)
        })
    }

    /// For each nest, the outermost one around it, or itself.
    pub fn outermost(&self) -> IdVec<NestId, NestId> {
        let mut outermost = IdVec::filled(Id::NONE, self.nests.len());
        for top in self.within(None) {
            for nest in self.subtree(top) {
                outermost[nest] = top;
            }
        }
        outermost
    }

    /// For each nest, the number of its own heads.
    pub fn head_counts(&self) -> IdVec<NestId, u32> {
        let mut counts = IdVec::filled(0, self.nests.len());
        for head in self.heads.iter() {
            counts[self.innermost[head]] += 1;
        }
        counts
    }

    /// For each nest, how many nests lie inside one another in it, itself included.
    pub fn heights(&self) -> IdVec<NestId, u32> {
        let mut heights = IdVec::filled(1, self.nests.len());
        for (id, nest) in self.nests.iter().rev() {
            if let Some(outer) = nest.outer {
                heights[outer] = u32::max(heights[outer], heights[id] + 1);
            }
        }
        heights
    }

    pub fn alternates(&self) -> bool {
        self.nests.items().iter().any(|nest| nest.outer.is_some())
    }

    /// Every nest has a head, and lies within its outer one, whose level is higher and of the other parity.
    fn is_consistent(&self) -> bool {
        let head_counts = self.head_counts();
        self.nests.iter().all(|(id, nest)| {
            let fits_into = |outer_id: NestId| {
                let outer = &self.nests[outer_id];
                let is_within = outer_id < id && nest.end <= outer.end;
                is_within && nest.level < outer.level && nest.level % 2 != outer.level % 2
            };
            head_counts[id] > 0 && id < nest.end && nest.outer.is_none_or(fits_into)
        })
    }
}

/// The nests in preorder, and the nest of each cluster. A cluster starts a nest unless it has the
/// parity of the one around it.
fn group_into_nests(clusters: &Pool<Cluster>) -> (Pool<Nest>, IdVec<Id<Cluster>, NestId>) {
    let starts_nest = |cluster: &Cluster| {
        cluster.outer.is_none_or(|outer| clusters[outer].priority % 2 != cluster.priority % 2)
    };

    // From the inside out: the nests in each cluster, its own included, and its level.
    let mut sizes = IdVec::filled(0, clusters.len());
    let mut levels: IdVec<_, _> = clusters.items().iter().map(|own| own.priority % 2).collect();
    let mut nest_count = 0;
    for (id, cluster) in clusters.iter() {
        let mut level_outside: u32 = levels[id];
        if starts_nest(cluster) {
            nest_count += 1;
            sizes[id] += 1;
            level_outside += 1;
        }
        if let Some(outer) = cluster.outer {
            sizes[outer] += sizes[id];
            levels[outer] = level_outside.max(levels[outer]);
        }
    }

    // From the outside in: each nest takes the next free range of ids within its outer one.
    let mut nests = Pool::filled(Nest::default(), nest_count);
    let mut nest_of = IdVec::filled(NestId::NONE, clusters.len());
    let mut next_free_inside = IdVec::filled(0, nest_count);
    let mut next_free_at_top = 0;
    for (id, cluster) in clusters.iter().rev() {
        let outer = cluster.outer.map(|outer| nest_of[outer]);
        if let Some(outer) = outer
            && !starts_nest(cluster)
        {
            nest_of[id] = outer;
            continue;
        }
        let next_free = match outer {
            Some(outer) => &mut next_free_inside[outer],
            None => &mut next_free_at_top,
        };
        let nest = NestId::new(*next_free);
        *next_free += sizes[id];
        nests[nest] = Nest { level: levels[id], outer, end: NestId::new(*next_free) };
        nest_of[id] = nest;
        next_free_inside[nest] = nest.index() + 1;
    }
    (nests, nest_of)
}

#[cfg(test)]
mod tests {
    use oorandom::Rand32;

    use super::*;
    use crate::base::budget::Budget;
    use crate::base::collections::Adjacency;
    use crate::base::graph::ComponentSearch;

    fn nesting_of(edges: &[(u32, u32)], priorities: &[u32]) -> (Adjacency, Nesting<u32>) {
        let graph = Adjacency::grouped(priorities.len(), || edges.iter().copied());
        let priority = |vertex: u32| Some(priorities[vertex as usize]);
        let nesting = Nesting::new(&graph, |_| true, priority, &mut Meter::new(&Budget::new()));
        (graph, nesting.unwrap())
    }

    #[test]
    fn loops_inside_one_another_are_nests_where_the_parity_changes() {
        // 0 ⇄ 1 ⇄ 2 ⇄ 3, with a loop at 3; and 4, which leads into them.
        let edges = [(0, 1), (1, 0), (1, 2), (2, 1), (2, 3), (3, 2), (3, 3), (4, 0)];
        let (_, nesting) = nesting_of(&edges, &[10, 8, 5, 2, 7]);
        let levels: Vec<_> = (0..5).map(|vertex| nesting.level(vertex)).collect();
        assert_eq!(levels, [Some(2), Some(2), Some(1), Some(0), None]);
        assert_eq!(nesting.head_counts().items(), [2, 1, 1]);
        assert_eq!(nesting.heights().items(), [3, 2, 1]);
        assert!(nesting.contains(NestId::new(1), 3) && !nesting.contains(NestId::new(1), 1));
    }

    #[test]
    fn a_priority_that_decides_no_cycle_is_no_head() {
        let (_, nesting) = nesting_of(&[(0, 1), (1, 0)], &[4, 3]);
        assert!(nesting.is_head(0) && !nesting.is_head(1));
        assert!(!nesting.alternates());
    }

    #[test]
    fn levels_keep_the_parity_of_every_strongly_connected_set() {
        let mut random = Rand32::new(1);
        let budget = Budget::new();
        for _ in 0..300 {
            let priorities: Vec<_> = (0..6).map(|_| random.rand_range(0..8)).collect();
            let edges: Vec<_> =
                (0..11).map(|_| (random.rand_range(0..6), random.rand_range(0..6))).collect();
            let (graph, nesting) = nesting_of(&edges, &priorities);
            for subset in 0..64 {
                let inside = |vertex: u32| (subset >> vertex) & 1 == 1;
                let meter = &mut Meter::new(&budget);
                let found = ComponentSearch::default().components(&graph, 0..6, inside, meter);
                for set in found.unwrap().rows().filter(|set| graph.is_cyclic(set)) {
                    let priority = set.iter().map(|&vertex| priorities[vertex as usize]).max();
                    let level = set.iter().map(|&vertex| nesting.level(vertex).unwrap()).max();
                    assert_eq!(
                        priority.unwrap() % 2,
                        level.unwrap() % 2,
                        "{edges:?} {priorities:?}"
                    );
                }
            }
        }
    }
}
