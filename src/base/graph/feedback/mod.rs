//! Bounds on the smallest feedback vertex set: the fewest vertices that meet every cycle.
//!
//! The graph is first reduced without changing that number: a vertex with a loop is in the set,
//! components are apart, and a vertex with one predecessor or one successor merges with it (Levy
//! and Low, "A contraction algorithm for finding small cycle cutsets", 1988). Disjoint cycles then
//! give a lower bound and a greedy set an upper one, in near-linear time. The problem is
//! NP-complete, so only small remainders are branched on, for a bounded number of steps.

use std::collections::BinaryHeap;

use super::{ComponentSearch, Components, Graph, HalfEdge};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Idx};
use crate::base::text::Error;

/// Larger remainders are not branched on. This also bounds the recursion.
const SMALL: usize = 200;
/// Steps for branching, in a small graph and in a large one.
const PATIENCE: [u64; 2] = [20_000_000, 500_000];
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
pub(crate) struct Bounds {
    pub at_least: u64,
    pub at_most: u64,
}

impl Bounds {
    fn plus(self, at_least: u64, at_most: u64) -> Bounds {
        Bounds { at_least: self.at_least + at_least, at_most: self.at_most + at_most }
    }
}

/// `components` are those of `graph`.
pub(crate) fn feedback_bounds<V: Idx>(
    graph: &Adjacency<V, impl HalfEdge<Vertex = V>>,
    components: &Components<V>,
    meter: &mut Meter,
) -> Result<Bounds, Error> {
    let patience = PATIENCE[usize::from(graph.row_count() > 5 * SMALL)];
    Search { meter, patience }.bounds(graph, Some(components), u64::MAX)
}

struct Search<'a, 'b> {
    meter: &'a mut Meter<'b>,
    patience: u64,
}

impl Search<'_, '_> {
    /// Once the lower bound is `enough`, no effort goes into better ones.
    fn bounds<V: Idx>(
        &mut self,
        graph: &Adjacency<V, impl HalfEdge<Vertex = V>>,
        components: Option<&Components<V>>,
        enough: u64,
    ) -> Result<Bounds, Error> {
        let mut parts = Vec::new();
        let loops = self.split(graph, components, &mut parts)?;
        let mut total = Bounds::default().plus(loops, loops);
        while let Some(part) = parts.pop() {
            let reversed = part.reversed(self.meter.budget().thread_count());
            if let Some(smaller) = contracted(&reversed).or_else(|| contracted(&part)) {
                let loops = self.split(&smaller, None, &mut parts)?;
                total = total.plus(loops, loops);
            } else {
                let own = self.branch(&part, &reversed, enough.saturating_sub(total.at_least))?;
                total = total.plus(own.at_least, own.at_most);
            }
        }
        Ok(total)
    }

    /// Counts the vertices with loops, and adds the components of the others to `parts`.
    fn split<V: Idx>(
        &mut self,
        graph: &Adjacency<V, impl HalfEdge<Vertex = V>>,
        known: Option<&Components<V>>,
        parts: &mut Vec<Adjacency>,
    ) -> Result<u64, Error> {
        let all = graph.row_ids();
        let has_loop = Vec::from_iter(all.clone().map(|vertex| graph.is_cyclic(&[vertex])));
        let loops = has_loop.iter().filter(|&&has_loop| has_loop).count() as u64;
        let found;
        let components = match known.filter(|_| loops == 0) {
            Some(known) => known,
            None => {
                found = ComponentSearch::default().components(
                    graph,
                    all,
                    |v| !has_loop[v.index()],
                    self.meter,
                )?;
                &found
            }
        };
        let (mut numbers, mut last_source) =
            (vec![NONE; has_loop.len()], vec![NONE; has_loop.len()]);
        for component in components.rows().filter(|component| component.len() > 1) {
            // The graph's own order tends to keep neighbours close in memory.
            let (mut members, mut part) = (component.to_vec(), Adjacency::default());
            members.sort_unstable();
            members.iter().zip(0..).for_each(|(&vertex, number)| numbers[vertex.index()] = number);
            for &vertex in &members {
                let source = vertex.index() as u32;
                let targets = graph[vertex].iter().map(|edge| edge.far_end().index());
                let fresh = targets.filter(|&to| {
                    numbers[to] != NONE && std::mem::replace(&mut last_source[to], source) != source
                });
                part.push_row(fresh.map(|to| numbers[to]));
            }
            members.iter().for_each(|&vertex| numbers[vertex.index()] = NONE);
            self.meter.spend(part.items().len())?;
            parts.push(part);
        }
        Ok(loops)
    }

    /// Either the busiest vertex is in the set, or it is not and can be bypassed.
    fn branch(
        &mut self,
        graph: &Adjacency,
        reversed: &Adjacency,
        enough: u64,
    ) -> Result<Bounds, Error> {
        let rest = Remainder::new(graph, reversed);
        let busiest =
            (0..graph.row_count() as u32).max_by_key(|&vertex| rest.traffic(vertex)).unwrap_or(0);
        let own = Bounds {
            at_least: rest.clone().disjoint_cycles(),
            at_most: rest.greedy_set().min(by_order(graph)).min(by_order(reversed)),
        };
        let (enough, cost) = (enough.min(own.at_most), 8 * graph.items().len() + 400);
        self.meter.spend(cost)?;
        if own.at_least >= enough || graph.row_count() > SMALL || self.patience < cost as u64 {
            return Ok(own);
        }
        self.patience -= cost as u64;
        let without = |bypass: bool| {
            let mut changed = Adjacency::default();
            for (row, vertex) in graph.rows().zip(0..) {
                let detour = graph[busiest].iter().filter(|_| bypass && row.contains(&busiest));
                changed.push_row(row.iter().chain(detour).copied().filter(|_| vertex != busiest));
            }
            changed
        };
        let with = self.bounds(&without(false), None, enough - 1)?.plus(1, 1);
        let other = if with.at_most == own.at_least {
            with
        } else {
            self.bounds(&without(true), None, enough.min(with.at_most))?
        };
        Ok(Bounds {
            at_least: own.at_least.max(with.at_least.min(other.at_least)),
            at_most: own.at_most.min(with.at_most).min(other.at_most),
        })
    }
}

/// Every cycle has an edge to a lower number, and one to a higher. Tools number states as they find
/// them, so often few states have such edges.
fn by_order(graph: &Adjacency) -> u64 {
    let with_edge = |goes: fn(&u32, &u32) -> bool| {
        graph.rows().zip(0..).filter(|(row, from)| row.iter().any(|to| goes(to, from))).count()
    };
    with_edge(u32::lt).min(with_edge(u32::gt)) as u64
}

/// A strongly connected graph with each vertex that has one successor merged into that, if this
/// gains enough for a pass.
fn contracted(graph: &Adjacency) -> Option<Adjacency> {
    let (count, single) = (graph.row_count(), graph.rows().filter(|row| row.len() == 1).count());
    if single <= if count > SMALL { count / 16 } else { 0 } {
        return None;
    }
    let (mut merged, mut path) = (vec![NONE; count], Vec::new());
    for start in 0..count as u32 {
        let mut at = start;
        while merged[at as usize] == NONE {
            merged[at as usize] = at;
            path.push(at);
            at = if let [only] = graph[at] { only } else { at };
        }
        let end = merged[at as usize];
        path.drain(..).for_each(|vertex| merged[vertex as usize] = end);
    }
    let mut smaller = Adjacency::default();
    for (row, vertex) in graph.rows().zip(0..) {
        smaller.push_row(
            row.iter().filter(|_| merged[vertex as usize] == vertex).map(|&to| merged[to as usize]),
        );
    }
    Some(smaller)
}

/// A graph that loses vertices, and with them all that have no predecessor or no successor left.
#[derive(Clone)]
struct Remainder<'a> {
    graphs: [&'a Adjacency; 2],
    /// The neighbours left in each direction; both 0 once the vertex is gone.
    degrees: Vec<[u32; 2]>,
    doomed: Vec<u32>,
}

impl<'a> Remainder<'a> {
    fn new(graph: &'a Adjacency, reversed: &'a Adjacency) -> Self {
        let degrees = graph
            .rows()
            .zip(reversed.rows())
            .map(|(after, before)| [after.len() as u32, before.len() as u32]);
        Self { graphs: [graph, reversed], degrees: degrees.collect(), doomed: Vec::new() }
    }

    fn traffic(&self, vertex: u32) -> u64 {
        self.degrees[vertex as usize].iter().map(|&degree| u64::from(degree)).product()
    }

    fn has(&self, vertex: u32) -> bool {
        self.degrees[vertex as usize][0] > 0
    }

    fn remove(&mut self, vertex: u32) {
        self.doomed.extend(self.has(vertex).then_some(vertex));
        self.degrees[vertex as usize] = [0; 2];
        while let Some(gone) = self.doomed.pop() {
            for (direction, graph) in self.graphs.into_iter().enumerate() {
                for &neighbour in &graph[gone] {
                    let degrees = &mut self.degrees[neighbour as usize];
                    if degrees[1 - direction] == 1 {
                        *degrees = [0; 2];
                        self.doomed.push(neighbour);
                    }
                    degrees[1 - direction] = degrees[1 - direction].saturating_sub(1);
                }
            }
        }
    }

    fn greedy_set(mut self) -> u64 {
        let vertices = 0..self.degrees.len() as u32;
        let mut queue =
            BinaryHeap::from_iter(vertices.map(|vertex| (self.traffic(vertex), vertex)));
        let mut size = 0;
        while let Some((promised, vertex)) = queue.pop() {
            match self.traffic(vertex) {
                0 => {}
                traffic if traffic < promised => queue.push((traffic, vertex)),
                _ => {
                    self.remove(vertex);
                    size += 1;
                }
            }
        }
        size
    }

    /// Walks on until an edge leads back into the path, takes out the shortest such cycle, and goes on.
    fn disjoint_cycles(mut self) -> u64 {
        let (graph, count) = (self.graphs[0], self.degrees.len());
        let (mut places, mut path, mut cycles) = (vec![NONE; count], Vec::<(u32, u32)>::new(), 0);
        for start in 0..count as u32 {
            while self.has(start) || !path.is_empty() {
                let next = match path.last_mut() {
                    None => Some(start),
                    Some((last, _)) if !self.has(*last) => None,
                    Some((last, cursor)) => graph.find_successor(*last, cursor, |to| self.has(to)),
                };
                let Some(next) = next else {
                    path.pop();
                    continue;
                };
                let on_path = |to: &u32| self.has(*to) && places[*to as usize] != NONE;
                let back = match on_path(&next) {
                    true => Some(places[next as usize]),
                    false => {
                        let back = graph[next]
                            .iter()
                            .filter(|to| on_path(to))
                            .map(|&to| places[to as usize])
                            .max();
                        places[next as usize] = path.len() as u32;
                        path.push((next, 0));
                        back
                    }
                };
                if let Some(back) = back {
                    path.drain(back as usize..).for_each(|(vertex, _)| self.remove(vertex));
                    cycles += 1;
                }
            }
        }
        cycles
    }
}
