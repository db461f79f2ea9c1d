//! How the cycles of a graph with priorities nest, and the lowest priorities that keep the parity
//! of every cycle's largest.
//!
//! A strongly connected component is a *nest*. Its highest priority decides all cycles through it;
//! without that, the rest falls into components again. Those of the same parity belong to the nest,
//! and those of the other are the nests inside it. A *head* is a vertex that decides some cycle.
//!
//! Peeling would take a pass for each priority. Halving the range of priorities instead finds, for
//! every edge, the one at which its ends come to lie on a cycle, in O(m log p) for p priorities.
//! Sources: Carton and Maceiras, "Computing the Rabin index of a parity automaton", 1999; Tarjan,
//! "An improved algorithm for hierarchical clustering using strong components", 1983.

use super::{ComponentSearch, Graph, Vertex};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, BitSet};
use crate::base::text::Error;

pub(crate) type NestId = u32;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
pub(crate) struct Nest {
    /// The lowest priority that can stand for those of its heads.
    pub level: u32,
    pub outer: Option<NestId>,
    /// The nests inside it, at any depth, follow it and end here.
    pub end: NestId,
}

pub(crate) struct Nesting {
    /// Each comes before those inside it, and before those that it reaches.
    pub nests: Vec<Nest>,
    innermost: Vec<NestId>,
    heads: BitSet,
}

impl Nesting {
    /// Of the part of `graph` that is `inside`, in which every cycle must have a priority.
    pub fn new(
        graph: &impl Graph,
        inside: impl Fn(Vertex) -> bool,
        priority: impl Fn(Vertex) -> Option<u32>,
        meter: &mut Meter,
    ) -> Result<Nesting, Error> {
        let count = graph.vertex_bound();
        let components =
            ComponentSearch::default().components(graph, 0..count as Vertex, inside, meter)?;
        let mut forest = Forest::new(count);
        for (component, number) in components.rows().zip(0..) {
            if !graph.is_cyclic(component) {
                continue;
            }
            let mut priorities = Vec::from_iter(component.iter().filter_map(|&v| priority(v)));
            priorities.sort_unstable();
            priorities.dedup();
            component.iter().for_each(|&vertex| forest.component[vertex as usize] = number);
            let mut links = Vec::new();
            for &from in component {
                graph.for_each_successor(from, |to| {
                    if forest.component[to as usize] == number {
                        links.push(Link { from, to, priority: priority(from).max(priority(to)) });
                    }
                });
            }
            forest.grow(&priorities, links, meter)?;
        }
        Ok(forest.into_nesting(priority))
    }

    /// The innermost nest that holds the vertex, if it is on a cycle.
    #[inline]
    pub fn nest_of(&self, vertex: Vertex) -> Option<NestId> {
        Some(self.innermost[vertex as usize]).filter(|&nest| nest != NONE)
    }

    pub fn nest(&self, id: NestId) -> &Nest {
        &self.nests[id as usize]
    }

    #[inline]
    pub fn contains(&self, nest: NestId, vertex: Vertex) -> bool {
        (nest..self.nest(nest).end).contains(&self.innermost[vertex as usize])
    }

    pub fn is_head(&self, vertex: Vertex) -> bool {
        self.heads.contains(vertex)
    }

    /// A priority that changes no cycle's parity if every vertex that has one takes it.
    pub fn level(&self, vertex: Vertex) -> Option<u32> {
        self.nest_of(vertex).map(|nest| self.nest(nest).level)
    }

    /// The nests directly inside `outer` or, without one, the outermost.
    pub fn within(&self, outer: Option<NestId>) -> impl Iterator<Item = NestId> {
        let all = 0..self.nests.len() as NestId;
        let range = outer.map_or(all, |outer| outer + 1..self.nest(outer).end);
        let below_end = move |nest: NestId| (nest < range.end).then_some(nest);
        std::iter::successors(below_end(range.start), move |&nest| below_end(self.nest(nest).end))
    }

    /// For each nest, the outermost one around it, or itself.
    pub fn outermost(&self) -> Vec<NestId> {
        self.within(None).flat_map(|top| (top..self.nest(top).end).map(move |_| top)).collect()
    }

    /// For each nest, the number of its own heads.
    pub fn head_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.nests.len()];
        self.heads.iter().for_each(|head| counts[self.innermost[head as usize] as usize] += 1);
        counts
    }

    /// For each nest, how many nests lie inside one another in it, itself included.
    pub fn heights(&self) -> Vec<u32> {
        let mut heights = vec![1; self.nests.len()];
        for (index, nest) in self.nests.iter().enumerate().rev() {
            nest.outer.inspect(|&outer| {
                heights[outer as usize] = heights[outer as usize].max(heights[index] + 1)
            });
        }
        heights
    }

    /// The least n for which the graph is in Comp(Σn, Πn), and the least for which it is in Πn.
    pub fn depth_and_pi(&self) -> (u32, u32) {
        let classes = self
            .heights()
            .into_iter()
            .zip(&self.nests)
            .map(|(height, nest)| (height, height + nest.level % 2));
        classes.fold((0, 0), |most, own| (most.0.max(own.0), most.1.max(own.1)))
    }

    pub fn alternates(&self) -> bool {
        self.nests.iter().any(|nest| nest.outer.is_some())
    }
}

/// An edge, with the higher priority of its ends.
struct Link {
    from: Vertex,
    to: Vertex,
    priority: Option<u32>,
}

/// A strongly connected set among the vertices up to a priority.
struct Cluster {
    priority: u32,
    outer: u32,
}

struct Forest {
    /// Inner ones first.
    clusters: Vec<Cluster>,
    innermost: Vec<u32>,
    /// Union-find over the vertices, and for each root its outermost cluster so far.
    leader: Vec<Vertex>,
    outermost: Vec<u32>,
    component: Vec<u32>,
    /// Numbers of roots in a contracted graph; [`NONE`] between uses.
    local: Vec<u32>,
}

impl Forest {
    fn new(count: usize) -> Forest {
        let [innermost, outermost, component, local] = [(); 4].map(|()| vec![NONE; count]);
        let leader = (0..count as Vertex).collect();
        Forest { clusters: Vec::new(), innermost, leader, outermost, component, local }
    }

    fn root(&mut self, mut vertex: Vertex) -> Vertex {
        while self.leader[vertex as usize] != vertex {
            self.leader[vertex as usize] = self.leader[self.leader[vertex as usize] as usize];
            vertex = self.leader[vertex as usize];
        }
        vertex
    }

    /// Each of the `links` comes to lie on a cycle at one of the `priorities`, which are sorted.
    fn grow(
        &mut self,
        priorities: &[u32],
        links: Vec<Link>,
        meter: &mut Meter,
    ) -> Result<(), Error> {
        meter.spend(links.len())?;
        match *priorities {
            _ if links.is_empty() => {}
            [] => {}
            [priority] => self.join(priority, &links),
            _ => {
                let (low, high) = priorities.split_at(priorities.len() / 2);
                let (early, late) = self.on_cycles_below(high[0], links, meter)?;
                self.grow(low, early, meter)?;
                self.grow(high, late, meter)?;
            }
        }
        Ok(())
    }

    /// The links that lie on a cycle without `ceiling` and what is above it, and the others.
    fn on_cycles_below(
        &mut self,
        ceiling: u32,
        links: Vec<Link>,
        meter: &mut Meter,
    ) -> Result<(Vec<Link>, Vec<Link>), Error> {
        let (low, mut late): (Vec<_>, Vec<_>) =
            links.into_iter().partition(|link| link.priority < Some(ceiling));
        let mut roots = Vec::new();
        let mut number = |vertex| {
            let root = self.root(vertex) as usize;
            if self.local[root] == NONE {
                self.local[root] = roots.len() as u32;
                roots.push(root);
            }
            self.local[root]
        };
        let edges = Vec::from_iter(low.iter().map(|link| (number(link.from), number(link.to))));
        roots.iter().for_each(|&root| self.local[root] = NONE);
        let graph = Adjacency::grouped(roots.len(), || edges.iter().copied());
        let all = 0..roots.len() as Vertex;
        let component =
            ComponentSearch::default().components(&graph, all, |_| true, meter)?.row_of_each();
        let mut early = Vec::new();
        for (link, (from, to)) in low.into_iter().zip(edges) {
            let is_on_cycle = component[from as usize] == component[to as usize];
            if is_on_cycle { &mut early } else { &mut late }.push(link);
        }
        Ok((early, late))
    }

    fn join(&mut self, priority: u32, links: &[Link]) {
        let parts = links.iter().map(|link| {
            let root = self.root(link.from);
            (root, self.outermost[root as usize])
        });
        let (parts, first) = (Vec::from_iter(parts), self.clusters.len() as u32);
        for link in links {
            let [from, to] = [link.from, link.to].map(|end| self.root(end));
            self.leader[from as usize] = to;
        }
        for (part, inner) in parts {
            let root = self.root(part) as usize;
            if !(first..NONE).contains(&self.outermost[root]) {
                self.outermost[root] = self.clusters.len() as u32;
                self.clusters.push(Cluster { priority, outer: NONE });
            }
            match inner {
                NONE => self.innermost[part as usize] = self.outermost[root],
                _ => self.clusters[inner as usize].outer = self.outermost[root],
            }
        }
    }

    /// A cluster starts a nest unless it has the parity of the one around it.
    fn into_nesting(self, priority: impl Fn(Vertex) -> Option<u32>) -> Nesting {
        let Forest { clusters, mut innermost, .. } = self;
        let starts_nest = |cluster: &Cluster| {
            let outer = clusters.get(cluster.outer as usize);
            outer.is_none_or(|outer| outer.priority % 2 != cluster.priority % 2)
        };
        let mut sizes = Vec::from_iter(clusters.iter().map(|c| u32::from(starts_nest(c))));
        let mut levels = Vec::from_iter(clusters.iter().map(|cluster| cluster.priority % 2));
        for (index, cluster) in clusters.iter().enumerate().filter(|(_, c)| c.outer != NONE) {
            let outer = cluster.outer as usize;
            sizes[outer] += sizes[index];
            levels[outer] = levels[outer].max(levels[index] + u32::from(starts_nest(cluster)));
        }

        let mut nests = vec![Nest::default(); clusters.iter().filter(|c| starts_nest(c)).count()];
        let (mut nest_of, mut next_inside, mut next_top) =
            (vec![0; clusters.len()], vec![0; nests.len()], 0);
        for (index, cluster) in clusters.iter().enumerate().rev() {
            let outer = nest_of.get(cluster.outer as usize).copied();
            if let Some(outer) = outer.filter(|_| !starts_nest(cluster)) {
                nest_of[index] = outer;
                continue;
            }
            let next = outer.map_or(&mut next_top, |outer| &mut next_inside[outer as usize]);
            let id = std::mem::replace(next, *next + sizes[index]);
            nests[id as usize] = Nest { level: levels[index], outer, end: id + sizes[index] };
            (nest_of[index], next_inside[id as usize]) = (id, id + 1);
        }

        let mut heads = BitSet::empty(innermost.len());
        for (cluster, vertex) in innermost.iter_mut().zip(0..).filter(|(c, _)| **c != NONE) {
            heads.set(vertex, priority(vertex) == Some(clusters[*cluster as usize].priority));
            *cluster = nest_of[*cluster as usize];
        }
        Nesting { nests, innermost, heads }
    }
}
