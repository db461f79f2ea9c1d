//! Edge routing: draws a smooth curve along the chain of each edge.
//!
//! Inside a band an edge runs straight, and slants no more than keeps it clear of the nodes and
//! labels there. It turns only where nothing is in the way. Nearly linear in the layered graph.
//!
//! A *slope* is the distance to the right for each pixel down. A vertical *direction* is 1 for down
//! and -1 for up. A *port* is where an edge meets the outline of a node.

use super::bands::Bands;
use super::geometry::{Curve, HEAD_LENGTH};
use super::layers::{
    ENTRY_LENGTH, Kind, LABEL_PADDING, LOOP_WIDTH, LayerNodeId, LayeredGraph, real_node,
};
use super::pen::{Knot, Pen};
use super::{Arrow, Edge, EdgeId, Graph, NodeId, Point, Route};

/// The greatest slope of the ray from inside a node to a port.
const MAX_PORT_SLOPE: f64 = 1.2;
/// How far the slope of an edge at its port may differ from that of the ray.
const MAX_PORT_DEVIATION: f64 = 0.8;
/// The distance between adjacent ports, if the node is wide enough.
const PORT_SPACING: f64 = 11.0;

pub(super) struct Router<'a> {
    pub graph: &'a Graph,
    pub layered: &'a LayeredGraph,
    pub bands: &'a Bands,
}

impl Router<'_> {
    pub fn route(&self, id: EdgeId) -> Route {
        let edge = &self.graph.edges[id];
        if edge.is_loop() {
            self.route_loop(edge)
        } else {
            self.route_chain(edge, &self.layered.chains[id])
        }
    }

    /// A horizontal arrow that points at the left side of `node`.
    pub fn entry_arrow(&self, node: NodeId) -> Arrow {
        let centre = self.bands.centre(real_node(node));
        let half_width = self.graph.outlines[node].size.width / 2.0;
        let tail = centre - Point::new(half_width + ENTRY_LENGTH, 0.0);
        let neck = centre - Point::new(half_width + HEAD_LENGTH, 0.0);
        let tip = centre - Point::new(half_width, 0.0);
        Arrow::new(vec![Curve::straight(tail, neck)], neck, tip)
    }

    /// A loop leaves the right side of its node above the middle, and returns below the middle.
    fn route_loop(&self, edge: &Edge) -> Route {
        let outline = self.graph.outlines[edge.source];
        let centre = self.bands.centre(real_node(edge.source));
        let right_side = |y: f64| centre + outline.exit(Point::new(0.0, y), Point::new(1.0, 0.0));
        let port_offset = (outline.size.height / 2.0 - 1.0).min(7.0);
        let start = right_side(-port_offset);
        let tip = right_side(port_offset);

        // These two are unit vectors, 23 degrees from the horizontal.
        let up_and_right = Point::new(0.92, -0.39);
        let down_and_right = Point::new(0.92, 0.39);
        let neck = tip + down_and_right * HEAD_LENGTH;
        let apex = centre + Point::new(outline.size.width / 2.0 + LOOP_WIDTH, 0.0);
        let apex_handle = Point::new(0.0, 11.0);
        let upper_half = Curve {
            start,
            start_control: start + up_and_right * 16.0,
            end_control: apex - apex_handle,
            end: apex,
        };
        let lower_half = Curve {
            start: apex,
            start_control: apex + apex_handle,
            end_control: neck + down_and_right * 8.0,
            end: neck,
        };
        Route {
            arrow: Arrow::new(vec![upper_half, lower_half], neck, tip),
            label_centre: apex + Point::new(LABEL_PADDING + edge.label.width / 2.0, 0.0),
        }
    }

    /// The chain has at least one dummy node, since real nodes are only in even layers.
    fn route_chain(&self, edge: &Edge, chain: &[LayerNodeId]) -> Route {
        let first_dummy = chain[1];
        let last_dummy = chain[chain.len() - 2];
        let direction = self.direction(real_node(edge.source), real_node(edge.target));

        let start = self.port(edge.source, first_dummy);
        let mut pen = Pen::new(start);
        if let Some(knot) = self.band_exit(edge.source, start, direction) {
            pen.curve_to(knot);
        }
        for window in chain.windows(3) {
            self.pass_dummy(window[0], window[1], window[2], direction, &mut pen);
        }
        let tip = self.port(edge.target, last_dummy);
        let length_per_pixel_down = Point::new(tip.slope, 1.0).length();
        let neck = tip.moved_down(-direction * HEAD_LENGTH / length_per_pixel_down);
        if let Some(knot) = self.band_exit(edge.target, neck, -direction) {
            pen.curve_to(knot);
        }
        pen.curve_to(neck);
        Route {
            arrow: Arrow::new(pen.into_curves(), neck.at, tip.at),
            label_centre: self.bands.centre(first_dummy),
        }
    }

    /// Draws through the band of `dummy`, and leaves a gap for its label if it has one.
    fn pass_dummy(
        &self,
        previous: LayerNodeId,
        dummy: LayerNodeId,
        next: LayerNodeId,
        direction: f64,
        pen: &mut Pen,
    ) {
        let node = &self.layered.nodes[dummy];
        let half_height = self.bands.half_height(dummy);
        let wanted_slope = mean_slope(self.slope(previous, dummy), self.slope(dummy, next));
        let max_slope = self.bands.room(dummy) / half_height.max(1.0);
        let slope = limit_magnitude(wanted_slope, max_slope);
        let middle = Knot { at: self.bands.centre(dummy), slope };

        // Where nothing is in the way, the turn can begin inside the band, and so be wider.
        let straight_height_towards = |neighbour: LayerNodeId| {
            let is_free = self.bands.is_free_up_to(dummy, self.bands.centre(neighbour).x);
            if is_free && node.kind == Kind::Dummy { 0.0 } else { half_height }
        };
        pen.curve_to(middle.moved_down(-direction * straight_height_towards(previous)));
        if node.kind == Kind::Label {
            // The line meets the label at its top or bottom, or else at a side.
            let half_gap = (node.height / 2.0).min((node.left + LABEL_PADDING) / slope.abs());
            pen.curve_to(middle.moved_down(-direction * half_gap));
            pen.move_to(middle.moved_down(direction * half_gap));
        }
        pen.curve_to(middle.moved_down(direction * straight_height_towards(next)));
    }

    /// The port of the edge that leads from `node` to the dummy node `neighbour`.
    ///
    /// A port is where a ray leaves the outline. The rays start on the node's *spine*, a horizontal
    /// line through its centre that ends half the node's height from either side. The *offset* of a
    /// ray is its x, relative to the centre, where it is level with the node's top or bottom.
    fn port(&self, node: NodeId, neighbour: LayerNodeId) -> Knot {
        let outline = self.graph.outlines[node];
        let node = real_node(node);
        let direction = self.direction(node, neighbour);
        let half_height = outline.size.height / 2.0;
        let half_spine = (outline.size.width / 2.0 - half_height).max(0.0);
        // Sharp corners allow less of a slope than round ones.
        let max_slope = MAX_PORT_SLOPE.min(outline.radius / half_height + 0.8);
        let max_offset = half_spine + half_height * max_slope;

        // The edges on this side of the node fan out in the order of their dummy nodes.
        let side = if direction > 0.0 { &self.layered.below } else { &self.layered.above };
        let wanted_offset = |dummy: LayerNodeId| {
            direction * self.slope(node, dummy) * (half_height + half_spine / 4.0)
        };
        let mut offsets: Vec<f64> = side[node].iter().map(|&dummy| wanted_offset(dummy)).collect();
        offsets.sort_by(f64::total_cmp);
        let index = offsets.partition_point(|&offset| offset < wanted_offset(neighbour));
        let offset = spread(&offsets, max_offset)[index];

        let ray_start = Point::new(offset * half_spine / max_offset, 0.0);
        let ray = Point::new(offset, direction * half_height) - ray_start;
        let at = self.bands.centre(node) + outline.exit(ray_start, ray);
        let wanted_slope = (self.bands.centre(neighbour) - at).slope();
        let least_slope = ray.slope() - MAX_PORT_DEVIATION;
        let greatest_slope = ray.slope() + MAX_PORT_DEVIATION;
        Knot { at, slope: wanted_slope.max(least_slope).min(greatest_slope) }
    }

    /// Where an edge that goes from `port` in `direction` leaves the band of `node`. It needs such a
    /// knot only if the band is much higher than the node.
    fn band_exit(&self, node: NodeId, port: Knot, direction: f64) -> Option<Knot> {
        let node_height = self.graph.outlines[node].size.height;
        let node = real_node(node);
        let half_height = self.bands.half_height(node);
        if half_height - node_height / 2.0 <= 2.0 * HEAD_LENGTH {
            return None;
        }
        let centre = self.bands.centre(node);
        let straight_on = port.moved_down(centre.y + direction * half_height - port.at.y).at;
        let offset = straight_on.x - centre.x;
        let room = self.bands.room(node);
        Some(Knot {
            at: Point::new(centre.x + limit_magnitude(offset, room), straight_on.y),
            slope: if offset.abs() > room { 0.0 } else { port.slope },
        })
    }

    fn direction(&self, from: LayerNodeId, to: LayerNodeId) -> f64 {
        (self.bands.centre(to).y - self.bands.centre(from).y).signum()
    }

    fn slope(&self, from: LayerNodeId, to: LayerNodeId) -> f64 {
        (self.bands.centre(to) - self.bands.centre(from)).slope()
    }
}

fn limit_magnitude(value: f64, limit: f64) -> f64 {
    value.signum() * value.abs().min(limit)
}

/// A slope between two others that does not overshoot: their harmonic mean, or 0 if their signs differ.
fn mean_slope(before: f64, after: f64) -> f64 {
    if before * after > 0.0 { 2.0 * before * after / (before + after) } else { 0.0 }
}

/// Moves sorted offsets apart, and to within `max_offset` of 0.
fn spread(offsets: &[f64], max_offset: f64) -> Vec<f64> {
    let spacing = PORT_SPACING.min(2.0 * max_offset / offsets.len() as f64);
    // Pushing all offsets one way is lopsided, so this is the mean of both ways.
    let rightwards = push_right(offsets, spacing, max_offset);
    let leftwards = mirrored(&push_right(&mirrored(offsets), spacing, max_offset));
    rightwards.iter().zip(leftwards).map(|(right, left)| (right + left) / 2.0).collect()
}

/// Pushes each offset away from the one before it, but leaves room for those after it.
fn push_right(offsets: &[f64], spacing: f64, max_offset: f64) -> Vec<f64> {
    let mut pushed = Vec::with_capacity(offsets.len());
    let mut least = -max_offset;
    for (index, offset) in offsets.iter().enumerate() {
        let remaining = offsets.len() - 1 - index;
        let greatest = max_offset - spacing * remaining as f64;
        let offset = offset.max(least).min(greatest);
        pushed.push(offset);
        least = offset + spacing;
    }
    pushed
}

fn mirrored(offsets: &[f64]) -> Vec<f64> {
    offsets.iter().rev().map(|offset| -offset).collect()
}
