//! Crossing reduction: orders each layer so that few edges cross.
//!
//! Sweeps go down and up in turn. Each sorts every layer by the barycentre heuristic, and then
//! transposes adjacent nodes where that helps. This ends in a local optimum, so a small graph gets
//! further tries from seeded shuffles. The work is about the same for every graph that is not tiny
//! or huge. Source: Gansner, Koutsofios, North and Vo, "A technique for drawing directed graphs",
//! 1993.

use oorandom::Rand32;

use super::layers::{Layer, LayerNodeId, LayeredGraph, Positions, positions_in, update_positions};
use crate::base::budget::Meter;
use crate::base::collections::Adjacency;
use crate::base::text::Error;

/// How many nodes all sweeps together may visit.
const MAX_VISITS: usize = 1_000_000;
const SWEEPS_PER_TRY: usize = 10;
const MAX_TRIES: usize = 60;

/// Leaves the layers in the best order that any sweep has reached.
pub(super) fn reduce(graph: &mut LayeredGraph, meter: &mut Meter) -> Result<(), Error> {
    let node_count = graph.nodes.len().max(1);
    let sweep_count = (MAX_VISITS / node_count).clamp(2, MAX_TRIES * SWEEPS_PER_TRY);
    let mut order = Order { layers: graph.layers.clone(), positions: positions_in(&graph.layers) };
    let mut random = Rand32::new(0);
    let mut fewest_crossings = usize::MAX;
    for sweep in 0..sweep_count {
        if sweep > 0 && sweep.is_multiple_of(SWEEPS_PER_TRY) {
            order.shuffle(&mut random);
        }
        if sweep.is_multiple_of(2) {
            order.sweep_down(graph);
        } else {
            order.sweep_up(graph);
        }
        let ties = if sweep % 4 < 2 { Ties::Keep } else { Ties::Swap };
        order.transpose(graph, ties);
        meter.spend(node_count)?;

        let crossings = order.count_crossings(graph);
        if crossings < fewest_crossings {
            fewest_crossings = crossings;
            graph.layers.clone_from(&order.layers);
        }
        if crossings == 0 {
            break;
        }
    }
    Ok(())
}

/// What to do with two adjacent nodes whose edges cross equally often in either order.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ties {
    Keep,
    /// This moves a crossing on to another layer, where it may be removed.
    Swap,
}

/// How often the edges of two adjacent nodes cross each other.
#[derive(Default)]
struct PairCrossings {
    if_kept: u32,
    if_swapped: u32,
}

/// An order of each layer, with its inverse.
struct Order {
    layers: Vec<Layer>,
    positions: Positions,
}

impl Order {
    fn sweep_down(&mut self, graph: &LayeredGraph) {
        for layer in self.layers.iter_mut().skip(1) {
            sort_by_barycentre(layer, &graph.above, &mut self.positions);
        }
    }

    fn sweep_up(&mut self, graph: &LayeredGraph) {
        for layer in self.layers.iter_mut().rev().skip(1) {
            sort_by_barycentre(layer, &graph.below, &mut self.positions);
        }
    }

    /// Goes once through each layer, and swaps adjacent nodes where that removes crossings.
    fn transpose(&mut self, graph: &LayeredGraph, ties: Ties) {
        for layer in &mut self.layers {
            for index in 1..layer.len() {
                let left = layer[index - 1];
                let right = layer[index];
                let PairCrossings { if_kept, if_swapped } =
                    pair_crossings(left, right, graph, &self.positions);
                let is_tie = if_swapped == if_kept && if_kept > 0;
                if if_swapped < if_kept || (is_tie && ties == Ties::Swap) {
                    layer.swap(index - 1, index);
                    self.positions[left] += 1;
                    self.positions[right] -= 1;
                }
            }
        }
    }

    fn shuffle(&mut self, random: &mut Rand32) {
        for layer in &mut self.layers {
            layer.sort_by_cached_key(|_| random.rand_u32());
            update_positions(layer, &mut self.positions);
        }
    }

    /// Goes through each layer from the left. A segment down from a node crosses those from earlier
    /// nodes that end further right.
    fn count_crossings(&self, graph: &LayeredGraph) -> usize {
        let mut crossings = 0;
        // The positions of the lower ends of the earlier segments, sorted.
        let mut ends: Vec<u32> = Vec::new();
        for layer in &self.layers {
            ends.clear();
            for &node in layer {
                for &lower in &graph.below[node] {
                    let not_crossed = ends.partition_point(|&end| end <= self.positions[lower]);
                    crossings += ends.len() - not_crossed;
                }
                for &lower in &graph.below[node] {
                    let index = ends.partition_point(|&end| end <= self.positions[lower]);
                    ends.insert(index, self.positions[lower]);
                }
            }
        }
        crossings
    }
}

/// Sorts a layer by the mean position of each node's `neighbours`. A node without any stays where it is.
fn sort_by_barycentre(
    layer: &mut Layer,
    neighbours: &Adjacency<LayerNodeId>,
    positions: &mut Positions,
) {
    let is_movable = |node: LayerNodeId| !neighbours[node].is_empty();
    let mut sorted = Vec::with_capacity(layer.len());
    for &node in layer.iter() {
        if is_movable(node) {
            let sum: u32 = neighbours[node].iter().map(|&neighbour| positions[neighbour]).sum();
            let barycentre = f64::from(sum) / neighbours[node].len() as f64;
            sorted.push((barycentre, node));
        }
    }
    sorted.sort_by(|(a, _), (b, _)| a.total_cmp(b));

    let slots = layer.iter_mut().filter(|node| is_movable(**node));
    for (slot, (_, node)) in slots.zip(sorted) {
        *slot = node;
    }
    update_positions(layer, positions);
}

fn pair_crossings(
    left: LayerNodeId,
    right: LayerNodeId,
    graph: &LayeredGraph,
    positions: &Positions,
) -> PairCrossings {
    let mut crossings = PairCrossings::default();
    for neighbours in [&graph.above, &graph.below] {
        for &of_left in &neighbours[left] {
            for &of_right in &neighbours[right] {
                if positions[of_left] > positions[of_right] {
                    crossings.if_kept += 1;
                }
                if positions[of_left] < positions[of_right] {
                    crossings.if_swapped += 1;
                }
            }
        }
    }
    crossings
}
