//! Bounds in near-linear time: vertex-disjoint cycles from below, and a greedy set from above.

use std::collections::BinaryHeap;

use super::{Bounds, Vertex};
use crate::base::collections::{Adjacency, IdVec};
use crate::base::graph::Graph;

/// The neighbours that a vertex has left.
#[derive(Clone, Copy)]
struct Degrees {
    outgoing: u32,
    incoming: u32,
}

const REMOVED: Degrees = Degrees { outgoing: 0, incoming: 0 };

/// What is left of a strongly connected graph as vertices are removed. A vertex that loses its last
/// predecessor or its last successor is on no cycle, and is removed as well.
#[derive(Clone)]
pub(super) struct Subgraph<'a> {
    successors: &'a Adjacency,
    predecessors: &'a Adjacency,
    degrees: IdVec<Vertex, Degrees>,
    /// Removed vertices that still count in the degrees of their neighbours.
    worklist: Vec<Vertex>,
}

impl<'a> Subgraph<'a> {
    pub fn whole(successors: &'a Adjacency, predecessors: &'a Adjacency) -> Self {
        let degrees = successors.row_ids().map(|vertex| Degrees {
            outgoing: successors[vertex].len() as u32,
            incoming: predecessors[vertex].len() as u32,
        });
        Self { successors, predecessors, degrees: degrees.collect(), worklist: Vec::new() }
    }

    /// Bounds on the smallest feedback vertex set.
    pub fn estimate(self) -> Bounds {
        let by_order = order_bound(self.successors).min(order_bound(self.predecessors));
        let at_least = CyclePacking::new(self.clone()).count_cycles();
        Bounds { at_least, at_most: self.greedy_set_size().min(by_order) }
    }

    /// The vertex with the highest [`Self::degree_product`].
    pub fn max_degree_vertex(&self) -> Vertex {
        self.degrees.ids().max_by_key(|&vertex| self.degree_product(vertex)).unwrap_or(0)
    }

    /// The in-degree times the out-degree, which estimates how many cycles pass through a vertex.
    fn degree_product(&self, vertex: Vertex) -> u64 {
        let Degrees { outgoing, incoming } = self.degrees[vertex];
        u64::from(outgoing) * u64::from(incoming)
    }

    fn contains(&self, vertex: Vertex) -> bool {
        self.degrees[vertex].outgoing > 0
    }

    fn remove(&mut self, vertex: Vertex) {
        if self.contains(vertex) {
            self.mark_removed(vertex);
        }
        while let Some(removed) = self.worklist.pop() {
            for &successor in &self.successors[removed] {
                match self.degrees[successor].incoming {
                    0 => {}
                    1 => self.mark_removed(successor),
                    _ => self.degrees[successor].incoming -= 1,
                }
            }
            for &predecessor in &self.predecessors[removed] {
                match self.degrees[predecessor].outgoing {
                    0 => {}
                    1 => self.mark_removed(predecessor),
                    _ => self.degrees[predecessor].outgoing -= 1,
                }
            }
        }
    }

    fn mark_removed(&mut self, vertex: Vertex) {
        self.degrees[vertex] = REMOVED;
        self.worklist.push(vertex);
    }

    /// Removes a vertex with the highest degree product until none is left, and counts those.
    fn greedy_set_size(mut self) -> u64 {
        let mut queue: BinaryHeap<(u64, Vertex)> =
            self.degrees.ids().map(|vertex| (self.degree_product(vertex), vertex)).collect();
        let mut size = 0;
        while let Some((queued_product, vertex)) = queue.pop() {
            if !self.contains(vertex) {
                continue;
            }
            // Products only fall, so an entry is brought up to date only when it comes to the top.
            let product = self.degree_product(vertex);
            if product < queued_product {
                queue.push((product, vertex));
            } else {
                self.remove(vertex);
                size += 1;
            }
        }
        size
    }
}

/// An upper bound from the order of the vertices. Every cycle has an edge to a lower number, and one
/// to a higher, so the sources of either kind of edge are a feedback set. Tools number states as they
/// find them, so one of these sets is often small.
fn order_bound(graph: &Adjacency) -> u64 {
    let mut with_edge_down: u64 = 0;
    let mut with_edge_up: u64 = 0;
    for (vertex, successors) in graph.iter() {
        if successors.iter().any(|&successor| successor < vertex) {
            with_edge_down += 1;
        }
        if successors.iter().any(|&successor| successor > vertex) {
            with_edge_up += 1;
        }
    }
    with_edge_down.min(with_edge_up)
}

const NOT_VISITED: u32 = u32::MAX;

/// A vertex on the search path, and how far the search is among its successors.
struct Frame {
    vertex: Vertex,
    cursor: u32,
}

/// Finds vertex-disjoint cycles. It extends a path until an edge leads back into it, removes the
/// shortest cycle that this closes, and goes on with the rest of the path.
struct CyclePacking<'a> {
    rest: Subgraph<'a>,
    path: Vec<Frame>,
    /// The position on the path of each vertex that has been on it, or `NOT_VISITED`.
    positions: IdVec<Vertex, u32>,
}

impl<'a> CyclePacking<'a> {
    fn new(rest: Subgraph<'a>) -> Self {
        let positions = IdVec::filled(NOT_VISITED, rest.degrees.len());
        Self { rest, path: Vec::new(), positions }
    }

    fn count_cycles(mut self) -> u64 {
        let mut cycles = 0;
        for root in self.positions.ids() {
            while self.rest.contains(root) || !self.path.is_empty() {
                let Some(next) = self.next_vertex(root) else {
                    self.path.pop();
                    continue;
                };
                if let Some(cycle_start) = self.advance_to(next) {
                    for frame in self.path.drain(cycle_start as usize..) {
                        self.rest.remove(frame.vertex);
                    }
                    cycles += 1;
                }
            }
        }
        cycles
    }

    /// Where the path goes on, if it can. An empty path starts at `root`.
    fn next_vertex(&mut self, root: Vertex) -> Option<Vertex> {
        let Some(Frame { vertex, cursor }) = self.path.last_mut() else { return Some(root) };
        if !self.rest.contains(*vertex) {
            return None;
        }
        self.rest.successors.find_successor(*vertex, cursor, |next| self.rest.contains(next))
    }

    /// Adds `next` to the path unless it is on it. If the path then ends in a cycle, returns the
    /// position at which the shortest one starts.
    fn advance_to(&mut self, next: Vertex) -> Option<u32> {
        if let Some(position) = self.position_on_path(next) {
            return Some(position);
        }
        let successors = self.rest.successors[next].iter();
        let cycle_start = successors.filter_map(|&vertex| self.position_on_path(vertex)).max();
        self.positions[next] = self.path.len() as u32;
        self.path.push(Frame { vertex: next, cursor: 0 });
        cycle_start
    }

    fn position_on_path(&self, vertex: Vertex) -> Option<u32> {
        let is_on_path = self.rest.contains(vertex) && self.positions[vertex] != NOT_VISITED;
        is_on_path.then(|| self.positions[vertex])
    }
}
