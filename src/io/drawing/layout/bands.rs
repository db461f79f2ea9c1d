//! Vertical coordinate assignment: each layer becomes a horizontal band, as high as its highest node.
//!
//! The gaps between bands hold no node and no label, so edges can turn there. Linear in the layered
//! graph.

use std::ops::Range;

use super::coordinates::{Xs, extent};
use super::layers::{Kind, Layer, LayerNodeId, LayeredGraph};
use super::{Point, Size};
use crate::base::collections::IdVec;

/// The gap between two bands grows with how far the segments in it go sideways.
const GAP_PER_WIDTH: f64 = 0.2;
const MIN_GAP: f64 = 24.0;
const MAX_GAP: f64 = 110.0;
/// How far an edge stays from the nodes and labels that it passes.
const CLEARANCE: f64 = 5.0;

/// Where each node of a layered graph is, and how much room there is around it.
pub(super) struct Bands {
    /// The size of the whole graph.
    pub size: Size,
    centres: IdVec<LayerNodeId, Point>,
    band_heights: IdVec<LayerNodeId, f64>,
    /// The part of its band around each node that holds no other real node or label.
    free_ranges: IdVec<LayerNodeId, Range<f64>>,
}

impl Bands {
    pub fn new(graph: &LayeredGraph, xs: &Xs) -> Bands {
        let mut centres = IdVec::filled(Point::default(), xs.len());
        let mut band_heights = IdVec::filled(0.0, xs.len());
        let mut bottom = 0.0;
        for layer in &graph.layers {
            let top = bottom + gap_above(layer, graph, xs);
            let height = layer.iter().map(|&node| graph.nodes[node].height).fold(0.0, f64::max);
            for &node in layer {
                centres[node] = Point::new(xs[node], top + height / 2.0);
                band_heights[node] = height;
            }
            bottom = top + height;
        }
        let size = Size { width: extent(graph, xs).end, height: bottom };
        Bands { size, centres, band_heights, free_ranges: free_ranges(graph, xs) }
    }

    pub fn centre(&self, node: LayerNodeId) -> Point {
        self.centres[node]
    }

    /// Half the height of the node's band.
    pub fn half_height(&self, node: LayerNodeId) -> f64 {
        self.band_heights[node] / 2.0
    }

    /// Whether the node's band is free of other real nodes and labels from the node to `x`.
    pub fn is_free_up_to(&self, node: LayerNodeId, x: f64) -> bool {
        self.free_ranges[node].contains(&x)
    }

    /// How far a line may stray from the node's centre, to either side.
    pub fn room(&self, node: LayerNodeId) -> f64 {
        let free = &self.free_ranges[node];
        let x = self.centres[node].x;
        (x - free.start).min(free.end - x)
    }
}

/// The gap is 0 if no segment passes through it.
fn gap_above(layer: &Layer, graph: &LayeredGraph, xs: &Xs) -> f64 {
    let mut gap = 0.0;
    for &node in layer {
        for &upper in &graph.above[node] {
            let width = (xs[node] - xs[upper]).abs();
            gap = f64::max(gap, (width * GAP_PER_WIDTH).clamp(MIN_GAP, MAX_GAP));
        }
    }
    gap
}

fn free_ranges(graph: &LayeredGraph, xs: &Xs) -> IdVec<LayerNodeId, Range<f64>> {
    let whole = extent(graph, xs);
    let mut ranges = IdVec::filled(whole.clone(), xs.len());
    for layer in &graph.layers {
        let mut left_limit = whole.start;
        for &id in layer {
            ranges[id].start = left_limit;
            let node = &graph.nodes[id];
            if node.kind != Kind::Dummy {
                left_limit = xs[id] + node.right + CLEARANCE;
            }
        }
        let mut right_limit = whole.end;
        for &id in layer.iter().rev() {
            ranges[id].end = right_limit;
            let node = &graph.nodes[id];
            if node.kind != Kind::Dummy {
                right_limit = xs[id] - node.left - CLEARANCE;
            }
        }
    }
    ranges
}
