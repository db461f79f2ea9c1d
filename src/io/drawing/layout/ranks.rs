//! Rank assignment: no edge but a loop stays within a rank, few edges point up, and most are short.
//!
//! Any order of the nodes breaks all cycles, since the edges that go against it can be reversed.
//! Those will point up. A depth-first order reverses few edges but can make a tall picture, and a
//! breadth-first order does the opposite, so both are tried. In both, the edges between strongly
//! connected components point down. Nearly linear in the graph.

use std::cmp::Reverse;

use super::{Graph, NodeId};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, IdVec};
use crate::base::graph::{ComponentSearch, Components, EdgeAction, Visitor, breadth_first};
use crate::base::text::Error;

/// An edge that points up costs as much as one that is this many ranks longer.
const REVERSAL_COST: u32 = 2;

/// The top rank is 0.
pub(super) type Ranks = IdVec<NodeId, u32>;

pub(super) fn assign(graph: &Graph, meter: &mut Meter) -> Result<Ranks, Error> {
    let successors = Adjacency::grouped(graph.outlines.len(), || {
        let without_loops = graph.edges.items().iter().filter(|edge| !edge.is_loop());
        without_loops.map(|edge| (edge.source, edge.target))
    });
    let roots: Vec<NodeId> = graph.initial.into_iter().chain(graph.outlines.ids()).collect();

    let mut search = ComponentSearch::default();
    let mut found = DepthFirst::default();
    for &root in &roots {
        search.explore(&successors, root, &mut found, meter)?;
    }
    let mut depth_first_order = found.postorder;
    depth_first_order.reverse();

    // The search finds the bottom components first, and the order needs them last.
    let component_of = found.components.row_of_each();
    let mut breadth_first_order = breadth_first(&successors, roots);
    breadth_first_order.sort_by_key(|&node| Reverse(component_of[node]));

    let by_depth = ranks_along(&depth_first_order, &successors);
    let by_breadth = ranks_along(&breadth_first_order, &successors);
    if cost(&by_breadth, &successors) < cost(&by_depth, &successors) {
        Ok(by_breadth)
    } else {
        Ok(by_depth)
    }
}

/// The total length of the edges, plus a penalty for each that points up.
fn cost(ranks: &Ranks, successors: &Adjacency<NodeId>) -> u32 {
    let mut cost = 0;
    for (source, &target) in successors.entries() {
        cost += ranks[source].abs_diff(ranks[target]);
        if ranks[target] < ranks[source] {
            cost += REVERSAL_COST;
        }
    }
    cost
}

/// Records the postorder and the components of a depth-first search.
#[derive(Default)]
struct DepthFirst {
    path: Vec<NodeId>,
    postorder: Vec<NodeId>,
    components: Components<NodeId>,
}

impl Visitor<NodeId> for DepthFirst {
    fn edge(&mut self, _target: NodeId, _height: Option<u32>) -> EdgeAction {
        EdgeAction::Follow
    }

    fn component(&mut self, nodes: &[NodeId]) {
        self.components.push_row(nodes.iter().copied());
    }

    fn enter(&mut self, node: NodeId, _height: u32) {
        self.path.push(node);
    }

    fn leave(&mut self, _height: u32) {
        if let Some(node) = self.path.pop() {
            self.postorder.push(node);
        }
    }
}

/// Ranks by longest paths, such that the end of an edge that comes first in `order` is the upper one.
fn ranks_along(order: &[NodeId], successors: &Adjacency<NodeId>) -> Ranks {
    let below = oriented_along(order, successors);
    let above = below.reversed(1);

    let mut ranks = Ranks::filled(0, order.len());
    for &node in order {
        ranks[node] = above[node].iter().map(|&upper| ranks[upper] + 1).max().unwrap_or(0);
    }
    // If a node has more edges below it than above, moving it down shortens them in total.
    for &node in order.iter().rev() {
        if below[node].len() > above[node].len() {
            ranks[node] = below[node].iter().map(|&lower| ranks[lower] - 1).min().unwrap_or(0);
        }
    }
    let top = ranks.items().iter().copied().min().unwrap_or(0);
    for rank in ranks.items_mut() {
        *rank -= top;
    }
    ranks
}

/// The acyclic graph in which the edges that go against `order` are reversed.
fn oriented_along(order: &[NodeId], successors: &Adjacency<NodeId>) -> Adjacency<NodeId> {
    let mut positions = IdVec::filled(0, order.len());
    for (position, &node) in order.iter().enumerate() {
        positions[node] = position;
    }
    Adjacency::grouped(order.len(), || {
        successors.entries().map(|(source, &target)| {
            if positions[source] < positions[target] { (source, target) } else { (target, source) }
        })
    })
}
