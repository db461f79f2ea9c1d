//! A rank for each node, such that no link stays within one, few point up, and most are short.
//!
//! Any order of the nodes breaks all cycles: the links that go against it will point up. Depth-first
//! search turns few links but can make a tall picture, and breadth-first search does the opposite,
//! so both are tried. In both, links between components point down. Nearly linear.

use std::cmp::Reverse;

use super::Link;
use crate::base::budget::Meter;
use crate::base::collections::Adjacency;
use crate::base::graph::{ComponentSearch, EdgeAction, Visitor, breadth_first};
use crate::base::text::Error;

/// A link that points up is as bad as one that is this many ranks longer.
const COST_OF_TURNING: u32 = 2;

pub(super) fn ranks(
    nodes: usize,
    links: &[Link],
    initial: Option<u32>,
    meter: &mut Meter,
) -> Result<Vec<u32>, Error> {
    let ends =
        || links.iter().filter(|link| !link.is_loop()).map(|link| (link.source, link.target));
    let successors = Adjacency::grouped(nodes, ends);
    let roots = || initial.into_iter().chain(0..nodes as u32);

    let (mut search, mut found) = (ComponentSearch::default(), DepthFirst::default());
    for root in roots() {
        search.explore(&successors, root, &mut found, meter)?;
    }
    let components = found.components.row_of_each();
    let deep = Vec::from_iter(found.finished.into_iter().rev());
    let mut broad = breadth_first(&successors, roots());
    broad.sort_by_key(|&node| Reverse(components[node]));

    let cost = |ranks: &[u32]| -> u32 {
        let spans = ends().map(|(source, target)| (ranks[source as usize], ranks[target as usize]));
        spans.map(|(from, to)| from.abs_diff(to) + COST_OF_TURNING * u32::from(to < from)).sum()
    };
    let [deep, broad] = [deep, broad].map(|order| ranks_along(&order, &successors));
    Ok(if cost(&broad) < cost(&deep) { broad } else { deep })
}

#[derive(Default)]
struct DepthFirst {
    path: Vec<u32>,
    finished: Vec<u32>,
    components: Adjacency,
}

impl Visitor<u32> for DepthFirst {
    fn edge(&mut self, _: u32, _: Option<u32>) -> EdgeAction {
        EdgeAction::Follow
    }

    fn component(&mut self, vertices: &[u32]) {
        self.components.push_row(vertices.iter().copied());
    }

    fn enter(&mut self, vertex: u32, _: u32) {
        self.path.push(vertex);
    }

    fn leave(&mut self, _: u32) {
        self.finished.extend(self.path.pop());
    }
}

/// Ranks that rise along `order` from each node to its neighbours.
fn ranks_along(order: &[u32], successors: &Adjacency) -> Vec<u32> {
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &node)| places[node as usize] = place);
    let downwards = |(a, &b): (u32, &u32)| {
        if places[a as usize] < places[b as usize] { (a, b) } else { (b, a) }
    };
    let below = Adjacency::grouped(order.len(), || successors.entries().map(downwards));
    let above = below.reversed(1);

    let mut ranks = vec![0; order.len()];
    for &node in order {
        let least = above[node].iter().map(|&upper| ranks[upper as usize] + 1).max();
        ranks[node as usize] = least.unwrap_or(0);
    }
    // Sinking shortens the links of a node that has more of them below than above.
    for &node in order.iter().rev().filter(|&&node| below[node].len() > above[node].len()) {
        let most = below[node].iter().map(|&lower| ranks[lower as usize] - 1).min();
        ranks[node as usize] = most.unwrap_or(0);
    }
    let top = ranks.iter().copied().min().unwrap_or(0);
    ranks.into_iter().map(|rank| rank - top).collect()
}
