//! Bounds on the smallest feedback vertex set: the fewest vertices that meet every cycle.
//!
//! The graph is first reduced without changing that number (`reductions`). For what remains, disjoint
//! cycles give a lower bound and a greedy set an upper one, in near-linear time (`heuristics`). The
//! problem is NP-complete, so branch and bound closes the gap only on small remainders, and only for
//! a limited number of steps.

mod heuristics;
mod reductions;

use std::ops::{Add, AddAssign};

use super::{Components, HalfEdge};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, Idx};
use crate::base::text::Error;
use heuristics::Subgraph;
use reductions::{contracted, split};

/// The most vertices of a remainder that is branched on. This also bounds the recursion.
const MAX_BRANCHING_SIZE: usize = 200;
/// A graph with more vertices gets the lower of the two step limits for branching.
const LARGE_GRAPH_THRESHOLD: usize = 1000;
const STEP_LIMIT_IF_SMALL: u64 = 20_000_000;
const STEP_LIMIT_IF_LARGE: u64 = 500_000;

/// A vertex of a part of the graph. Each part numbers its own from 0.
type Vertex = u32;
/// In place of a vertex, in tables that an `Option` would double.
const NO_VERTEX: Vertex = Vertex::MAX;

#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub at_least: u64,
    pub at_most: u64,
}

impl Bounds {
    fn exactly(size: u64) -> Bounds {
        Bounds { at_least: size, at_most: size }
    }
}

impl Add for Bounds {
    type Output = Bounds;

    fn add(self, other: Bounds) -> Bounds {
        Bounds { at_least: self.at_least + other.at_least, at_most: self.at_most + other.at_most }
    }
}

impl AddAssign for Bounds {
    fn add_assign(&mut self, other: Bounds) {
        *self = *self + other;
    }
}

/// `components` are the strongly connected components of `graph`.
pub(crate) fn feedback_bounds<V: Idx>(
    graph: &Adjacency<V, impl HalfEdge<Vertex = V>>,
    components: &Components<V>,
    meter: &mut Meter,
) -> Result<Bounds, Error> {
    let is_large = graph.row_count() > LARGE_GRAPH_THRESHOLD;
    let steps_left = if is_large { STEP_LIMIT_IF_LARGE } else { STEP_LIMIT_IF_SMALL };
    BranchAndBound { meter, steps_left }.bounds(graph, Some(components), u64::MAX)
}

struct BranchAndBound<'a, 'b> {
    meter: &'a mut Meter<'b>,
    /// The steps that may still go into branching.
    steps_left: u64,
}

impl BranchAndBound<'_, '_> {
    /// Reduces a graph, and adds up the bounds of its parts. Once the lower bound has reached
    /// `cutoff`, no effort goes into better bounds.
    fn bounds<V: Idx>(
        &mut self,
        graph: &Adjacency<V, impl HalfEdge<Vertex = V>>,
        components: Option<&Components<V>>,
        cutoff: u64,
    ) -> Result<Bounds, Error> {
        let mut parts = Vec::new();
        let self_loops = split(graph, components, &mut parts, self.meter)?;
        let mut total = Bounds::exactly(self_loops);
        while let Some(part) = parts.pop() {
            // A graph and its reverse have the same feedback sets, so either may be contracted.
            let reversed = part.reversed(self.meter.budget().thread_count());
            if let Some(smaller) = contracted(&reversed).or_else(|| contracted(&part)) {
                let self_loops = split(&smaller, None, &mut parts, self.meter)?;
                total += Bounds::exactly(self_loops);
            } else {
                total += self.branch(&part, &reversed, cutoff.saturating_sub(total.at_least))?;
            }
        }
        Ok(total)
    }

    /// Bounds for a part that cannot be reduced. If the heuristics leave a gap, there are two cases
    /// for a pivot vertex: it is in the set and can be deleted, or it is not and can be bypassed.
    fn branch(
        &mut self,
        graph: &Adjacency,
        reversed: &Adjacency,
        cutoff: u64,
    ) -> Result<Bounds, Error> {
        let whole = Subgraph::whole(graph, reversed);
        let pivot = whole.max_degree_vertex();
        let estimate = whole.estimate();
        let cutoff = cutoff.min(estimate.at_most);

        let cost = 8 * graph.items().len() + 400;
        self.meter.spend(cost)?;
        let is_too_costly = graph.row_count() > MAX_BRANCHING_SIZE || self.steps_left < cost as u64;
        if estimate.at_least >= cutoff || is_too_costly {
            return Ok(estimate);
        }
        self.steps_left -= cost as u64;

        let with_pivot =
            Bounds::exactly(1) + self.bounds(&deleted(graph, pivot), None, cutoff - 1)?;
        let is_optimal = with_pivot.at_most == estimate.at_least;
        let without_pivot = if is_optimal {
            with_pivot
        } else {
            self.bounds(&bypassed(graph, pivot), None, cutoff.min(with_pivot.at_most))?
        };
        Ok(Bounds {
            at_least: estimate.at_least.max(with_pivot.at_least.min(without_pivot.at_least)),
            at_most: estimate.at_most.min(with_pivot.at_most).min(without_pivot.at_most),
        })
    }
}

/// The graph without the edges that leave `pivot`, which is then on no cycle.
fn deleted(graph: &Adjacency, pivot: Vertex) -> Adjacency {
    let mut result = Adjacency::default();
    for (vertex, successors) in graph.iter() {
        let kept = if vertex == pivot { &[] } else { successors };
        result.push_row(kept.iter().copied());
    }
    result
}

/// As [`deleted`], but each predecessor of `pivot` gains an edge to each of its successors.
fn bypassed(graph: &Adjacency, pivot: Vertex) -> Adjacency {
    let mut result = Adjacency::default();
    for (vertex, successors) in graph.iter() {
        if vertex == pivot {
            result.push_row([]);
        } else if successors.contains(&pivot) {
            result.push_row(successors.iter().chain(&graph[pivot]).copied());
        } else {
            result.push_row(successors.iter().copied());
        }
    }
    result
}
