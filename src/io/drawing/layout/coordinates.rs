//! Horizontal coordinate assignment: layers keep their order and their separations, long edges run
//! straight, and a node is centred among its neighbours.
//!
//! Each node is aligned with a median neighbour, and the vertical *blocks* so formed are compacted.
//! That is done from each of the four corners, and the four results are balanced. Nearly linear in
//! the layered graph. Source: Brandes and Köpf, "Fast and simple horizontal coordinate assignment",
//! 2001. The compaction here is by longest paths.

use std::ops::Range;

use super::layers::{Kind, Layer, LayerNodeId, LayeredGraph, Positions, positions_in};
use crate::base::budget::Meter;
use crate::base::collections::{Adjacency, IdVec};
use crate::base::graph::{ComponentSearch, HalfEdge};
use crate::base::text::Error;

/// The x coordinate of the centre of each node.
pub(super) type Xs = IdVec<LayerNodeId, f64>;

/// For each node, the first node of its block, which stands for the block.
type Roots = IdVec<LayerNodeId, LayerNodeId>;

/// The leftmost node begins at 0.
pub(super) fn assign(graph: &LayeredGraph, meter: &mut Meter) -> Result<Xs, Error> {
    let mut candidates = Vec::new();
    for vertical in [Vertical::Top, Vertical::Bottom] {
        for side in [Side::Left, Side::Right] {
            let corner = Corner::new(graph, vertical, side);
            let roots = corner.align();
            candidates.push(Candidate { xs: corner.compact(&roots, meter)?, side });
        }
    }
    let mut xs = balance(graph, candidates);
    straighten(graph, &mut xs);
    let left = extent(graph, &xs).start;
    shift(&mut xs, -left);
    Ok(xs)
}

/// From the leftmost point of any node to the rightmost.
pub(super) fn extent(graph: &LayeredGraph, xs: &Xs) -> Range<f64> {
    let lefts = graph.nodes.iter().map(|(id, node)| xs[id] - node.left);
    let rights = graph.nodes.iter().map(|(id, node)| xs[id] + node.right);
    lefts.reduce(f64::min).unwrap_or(0.0)..rights.reduce(f64::max).unwrap_or(0.0)
}

fn shift(xs: &mut Xs, distance: f64) {
    for x in xs.items_mut() {
        *x += distance;
    }
}

#[derive(Clone, Copy)]
enum Vertical {
    Top,
    Bottom,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Left,
    Right,
}

/// The layered graph as seen from one of its corners. "Before" and "after" are relative to that corner.
struct Corner<'a> {
    graph: &'a LayeredGraph,
    side: Side,
    /// Flipped so that the corner is at the start of the first layer.
    layers: Vec<Layer>,
    positions: Positions,
    /// The neighbours of each node in the layer before its own.
    neighbours: &'a Adjacency<LayerNodeId>,
}

impl<'a> Corner<'a> {
    fn new(graph: &'a LayeredGraph, vertical: Vertical, side: Side) -> Self {
        let mut layers = graph.layers.clone();
        let neighbours = match vertical {
            Vertical::Top => &graph.above,
            Vertical::Bottom => {
                layers.reverse();
                &graph.below
            }
        };
        if side == Side::Right {
            for layer in &mut layers {
                layer.reverse();
            }
        }
        let positions = positions_in(&layers);
        Corner { graph, side, layers, positions, neighbours }
    }

    /// Vertical alignment: each node joins the block of a median neighbour, unless blocks would cross.
    fn align(&self) -> Roots {
        let mut roots: Roots = self.graph.nodes.ids().collect();
        let mut sorted_neighbours = Vec::new();
        for layer in &self.layers {
            // The neighbours before this position are taken, or cut off by an aligned segment.
            let mut first_free = 0;
            for (&node, bound) in layer.iter().zip(self.alignment_bounds(layer)) {
                self.neighbours[node].clone_into(&mut sorted_neighbours);
                sorted_neighbours.sort_by_key(|&neighbour| self.positions[neighbour]);
                let is_free =
                    |median: LayerNodeId| (first_free..bound).contains(&self.positions[median]);
                if let Some(&median) = medians(&sorted_neighbours).iter().find(|&&m| is_free(m)) {
                    roots[node] = roots[median];
                    first_free = self.positions[median] + 1;
                }
            }
        }
        roots
    }

    /// For each node of a layer, the position before which a neighbour must be to be aligned with it.
    /// Inner segments take precedence, so that long edges are straight: no other aligned segment may
    /// cross one.
    fn alignment_bounds(&self, layer: &Layer) -> Vec<u32> {
        let mut bounds = vec![u32::MAX; layer.len()];
        let mut next_inner_segment = u32::MAX;
        for (index, &node) in layer.iter().enumerate().rev() {
            match self.inner_neighbour(node) {
                Some(neighbour) => next_inner_segment = self.positions[neighbour],
                None => bounds[index] = next_inner_segment,
            }
        }
        bounds
    }

    /// The neighbour to which an inner segment leads, that is, one between two dummy nodes.
    fn inner_neighbour(&self, node: LayerNodeId) -> Option<LayerNodeId> {
        let is_dummy = |node: LayerNodeId| self.graph.nodes[node].kind != Kind::Real;
        match self.neighbours[node] {
            [only] if is_dummy(node) && is_dummy(only) => Some(only),
            _ => None,
        }
    }

    /// Horizontal compaction: pushes each block as near to the corner as it can go, and then back
    /// until it meets a block after it.
    fn compact(&self, roots: &Roots, meter: &mut Meter) -> Result<Xs, Error> {
        let separations = self.separations(roots);
        // Blocks do not cross, so this graph is acyclic and its components are in topological order.
        let blocks = roots.items().iter().copied();
        let last_to_first = ComponentSearch::default()
            .components(&separations, blocks, |_| true, meter)?
            .into_items();

        let mut offsets = Xs::filled(0.0, roots.len());
        for &block in last_to_first.iter().rev() {
            for &Separation { next, distance } in &separations[block] {
                offsets[next] = offsets[next].max(offsets[block] + distance);
            }
        }
        for &block in &last_to_first {
            let limits = separations[block].iter().map(|gap| offsets[gap.next] - gap.distance);
            if let Some(limit) = limits.reduce(f64::min) {
                offsets[block] = limit;
            }
        }
        let xs = roots.items().iter().map(|&root| match self.side {
            Side::Left => offsets[root],
            Side::Right => -offsets[root],
        });
        Ok(xs.collect())
    }

    /// For each block, how far it must stay from those that directly follow it in some layer.
    fn separations(&self, roots: &Roots) -> Adjacency<LayerNodeId, Separation> {
        Adjacency::grouped(roots.len(), || {
            let adjacent = self.layers.iter().flat_map(|layer| layer.windows(2));
            adjacent.map(|pair| {
                let before = &self.graph.nodes[pair[0]];
                let after = &self.graph.nodes[pair[1]];
                let distance = match self.side {
                    Side::Left => before.separation_from(after),
                    Side::Right => after.separation_from(before),
                };
                (roots[pair[0]], Separation { next: roots[pair[1]], distance })
            })
        })
    }
}

/// The middle one of an odd number of nodes, or the middle two of an even number.
fn medians(sorted: &[LayerNodeId]) -> &[LayerNodeId] {
    if sorted.is_empty() {
        return sorted;
    }
    &sorted[(sorted.len() - 1) / 2..=sorted.len() / 2]
}

/// The least distance from one block to the block with the root `next`.
#[derive(Clone, Copy, Default)]
struct Separation {
    next: LayerNodeId,
    distance: f64,
}

impl HalfEdge for Separation {
    type Vertex = LayerNodeId;

    fn far_end(self) -> LayerNodeId {
        self.next
    }

    fn with_far_end(self, next: LayerNodeId) -> Self {
        Separation { next, ..self }
    }
}

/// The coordinates from one corner.
struct Candidate {
    xs: Xs,
    side: Side,
}

/// Lines the four candidates up with the narrowest, each on its own side. Then each node gets the
/// mean of its two median coordinates.
fn balance(graph: &LayeredGraph, mut candidates: Vec<Candidate>) -> Xs {
    let mut least_width = f64::INFINITY;
    for candidate in &candidates {
        let extent = extent(graph, &candidate.xs);
        least_width = least_width.min(extent.end - extent.start);
    }
    for Candidate { xs, side } in &mut candidates {
        let extent = extent(graph, xs);
        match side {
            Side::Left => shift(xs, -extent.start),
            Side::Right => shift(xs, least_width - extent.end),
        }
    }
    let average_median = |node: LayerNodeId| {
        let mut xs: [f64; 4] = std::array::from_fn(|corner| candidates[corner].xs[node]);
        xs.sort_by(f64::total_cmp);
        (xs[1] + xs[2]) / 2.0
    };
    graph.nodes.ids().map(average_median).collect()
}

/// Moves the dummy nodes of the odd layers towards the middle of their two neighbours, so that an
/// edge slants instead of turning twice.
fn straighten(graph: &LayeredGraph, xs: &mut Xs) {
    for layer in graph.layers.iter().skip(1).step_by(2) {
        let there_and_back = (0..layer.len()).chain((0..layer.len()).rev());
        for index in there_and_back {
            xs[layer[index]] = straightest_x(graph, xs, layer, index);
        }
    }
}

/// The x nearest to the middle of its neighbours for which the dummy node at `index` has room.
fn straightest_x(graph: &LayeredGraph, xs: &Xs, layer: &Layer, index: usize) -> f64 {
    let dummy = layer[index];
    let upper = graph.above[dummy][0];
    let lower = graph.below[dummy][0];
    let mut x = (xs[upper] + xs[lower]) / 2.0;
    if let Some(&left) = layer[..index].last() {
        x = x.max(xs[left] + graph.nodes[left].separation_from(&graph.nodes[dummy]));
    }
    if let Some(&right) = layer.get(index + 1) {
        x = x.min(xs[right] - graph.nodes[dummy].separation_from(&graph.nodes[right]));
    }
    x
}
