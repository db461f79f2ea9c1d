//! Gives each layer its height, and threads a smooth curve through each chain of pieces.
//!
//! A layer is a horizontal band. Inside one, a link runs straight, and slants no more than keeps
//! it clear of the nodes and labels there. It turns only where nothing stands.
//! Nearly linear in the pieces.

use std::ops::Range;

use super::coordinates::span;
use super::geometry::{Curve, HEAD_LENGTH, straight};
use super::layers::{ENTRY_LENGTH, Kind, LABEL_PADDING, LOOP_REACH, Layers};
use super::{Arrow, Layout, Link, Outline, Point, Route, Size};

/// The space between bands grows with the way that links go sideways in it.
const LEAST_GAP: f64 = 24.0;
const MAX_GAP: f64 = 110.0;
const GAP_PER_WIDTH: f64 = 0.2;
/// The most that a link goes sideways, for each pixel down, where it meets a node.
const PORT_SLOPE: f64 = 1.2;
/// How far that slope may differ from the one that points away from the node.
const PORT_SWIVEL: f64 = 0.8;
const PORT_DISTANCE: f64 = 11.0;
const CLEARANCE: f64 = 5.0;

/// A point of a curve, and how far the curve goes right there for each pixel down.
#[derive(Clone, Copy)]
struct Knot {
    at: Point,
    slope: f64,
}

impl Knot {
    /// The knot on the same straight line, `down` pixels lower.
    fn slid(self, down: f64) -> Knot {
        Knot { at: self.at + Point::new(self.slope, 1.0) * down, ..self }
    }
}

struct Stage<'a> {
    layers: &'a Layers,
    nodes: &'a [Outline],
    /// For each layer.
    heights: Vec<f64>,
    /// For each piece.
    centres: Vec<Point>,
    /// For each piece: the part of its band around it that has no other node or label.
    clearings: Vec<Range<f64>>,
}

pub(super) fn thread(
    layers: &Layers,
    xs: &[f64],
    nodes: &[Outline],
    links: &[Link],
    initial: Option<u32>,
) -> Layout {
    let (stage, height) = Stage::new(layers, xs, nodes);
    let routes = links.iter().zip(layers.chains.rows()).map(|(link, chain)| {
        if link.is_loop() { stage.loop_route(link) } else { stage.route(chain) }
    });
    Layout {
        size: Size { width: span(layers, xs).1, height },
        centres: stage.centres[..nodes.len()].to_vec(),
        routes: routes.collect(),
        entry: initial.map(|initial| stage.entry(initial)),
    }
}

impl<'a> Stage<'a> {
    /// The stage, and its height.
    fn new(layers: &'a Layers, xs: &[f64], nodes: &'a [Outline]) -> (Self, f64) {
        let x = |piece: u32| xs[piece as usize];
        let (mut heights, mut bottom) = (Vec::new(), 0.0);
        let mut centres = vec![Point::default(); xs.len()];
        for row in &layers.rows {
            let sideways = row.iter().flat_map(|&piece| {
                layers.above[piece].iter().map(move |&upper| (x(piece) - x(upper)).abs())
            });
            let gap = |widest: f64| (widest * GAP_PER_WIDTH).clamp(LEAST_GAP, MAX_GAP);
            let top = bottom + sideways.reduce(f64::max).map_or(0.0, gap);
            let height = row.iter().map(|&piece| layers.piece(piece).height).fold(0.0, f64::max);
            for &piece in row {
                centres[piece as usize] = Point::new(x(piece), top + height / 2.0);
            }
            heights.push(height);
            bottom = top + height;
        }
        (Stage { layers, nodes, heights, centres, clearings: clearings(layers, xs) }, bottom)
    }

    fn centre(&self, piece: u32) -> Point {
        self.centres[piece as usize]
    }

    /// Half the height of the piece's band.
    fn reach(&self, piece: u32) -> f64 {
        self.heights[self.layers.piece(piece).layer as usize] / 2.0
    }

    /// How far a line may stray from the piece's centre, to either side.
    fn room(&self, piece: u32) -> f64 {
        let (clearing, x) = (&self.clearings[piece as usize], self.centre(piece).x);
        (x - clearing.start).min(clearing.end - x)
    }

    fn slope(&self, from: u32, to: u32) -> f64 {
        let way = self.centre(to) - self.centre(from);
        way.x / way.y
    }

    fn clear_slope(&self, piece: u32, slope: f64) -> f64 {
        slope.signum() * slope.abs().min(self.room(piece) / self.reach(piece).max(1.0))
    }

    fn route(&self, chain: &[u32]) -> Route {
        let (source, target) = (chain[0], chain[chain.len() - 1]);
        let onwards = (self.centre(target).y - self.centre(source).y).signum();
        let mut pen = Pen::new(self.port(source, chain[1]));
        if let Some(rim) = self.rim(source, pen.knot, onwards) {
            pen.curve_to(rim);
        }
        for three in chain.windows(3) {
            self.pass([three[0], three[1], three[2]], onwards, &mut pen);
        }
        let tip = self.port(target, chain[chain.len() - 2]);
        let neck = tip.slid(-onwards * HEAD_LENGTH / Point::new(tip.slope, 1.0).length());
        if let Some(rim) = self.rim(target, neck, -onwards) {
            pen.curve_to(rim);
        }
        pen.curve_to(neck);
        Route { arrow: Arrow::new(pen.curves, neck.at, tip.at), label: self.centre(chain[1]) }
    }

    /// Draws through the band of a bend or a label.
    fn pass(&self, [before, id, after]: [u32; 3], onwards: f64, pen: &mut Pen) {
        let (piece, reach) = (self.layers.piece(id), self.reach(id));
        let slope = self.clear_slope(id, blend(self.slope(before, id), self.slope(id, after)));
        let middle = Knot { at: self.centre(id), slope };
        // Where nothing is in the way, the turn can begin inside the band, and so be wider.
        let straight_part = |neighbour: u32| {
            let is_free = self.clearings[id as usize].contains(&self.centre(neighbour).x);
            if is_free && piece.kind == Kind::Bend { 0.0 } else { reach }
        };
        pen.curve_to(middle.slid(-onwards * straight_part(before)));
        if piece.kind == Kind::Label {
            let gap = (piece.height / 2.0).min((piece.left + LABEL_PADDING) / slope.abs());
            pen.curve_to(middle.slid(-onwards * gap));
            pen.knot = middle.slid(onwards * gap);
        }
        pen.curve_to(middle.slid(onwards * straight_part(after)));
    }

    /// Where the link that goes on to the piece `next` meets `node`. The links on one side of a
    /// node fan out in the order of their next pieces.
    fn port(&self, node: u32, next: u32) -> Knot {
        let (outline, centre) = (self.nodes[node as usize], self.centre(node));
        let outwards = (self.centre(next).y - centre.y).signum();
        let side = if outwards > 0.0 { &self.layers.below[node] } else { &self.layers.above[node] };
        // Rays start on a horizontal spine, and are measured where they pass the top or the bottom.
        let depth = outline.size.height / 2.0;
        let spine = (outline.size.width / 2.0 - depth).max(0.0);
        let most = spine + depth * PORT_SLOPE.min(outline.radius / depth + 0.8);
        let aim = |piece: u32| outwards * self.slope(node, piece) * (depth + spine / 4.0);
        let mut offsets = Vec::from_iter(side.iter().map(|&piece| aim(piece)));
        offsets.sort_by(f64::total_cmp);
        let index = offsets.partition_point(|&offset| offset < aim(next));
        spread(&mut offsets, most);

        let start = Point::new(offsets[index] * spine / most, 0.0);
        let direction = Point::new(offsets[index], outwards * depth) - start;
        let at = centre + outline.exit(start, direction);
        let (way, ray) = (self.centre(next) - at, direction.x / direction.y);
        Knot { at, slope: (way.x / way.y).max(ray - PORT_SWIVEL).min(ray + PORT_SWIVEL) }
    }

    /// Where a link leaves the band of a node that is much lower than that band.
    fn rim(&self, node: u32, port: Knot, outwards: f64) -> Option<Knot> {
        let (centre, reach) = (self.centre(node), self.reach(node));
        let is_low = reach - self.nodes[node as usize].size.height / 2.0 > 2.0 * HEAD_LENGTH;
        let straight_on = port.slid(centre.y + outwards * reach - port.at.y).at;
        let (aside, room) = (straight_on.x - centre.x, self.room(node));
        let at = Point::new(centre.x + aside.signum() * aside.abs().min(room), straight_on.y);
        is_low.then_some(Knot { at, slope: if aside.abs() > room { 0.0 } else { port.slope } })
    }

    fn loop_route(&self, link: &Link) -> Route {
        let (outline, centre) = (self.nodes[link.source as usize], self.centre(link.source));
        let side = |y: f64| centre + outline.exit(Point::new(0.0, y), Point::new(1.0, 0.0));
        let rise = (outline.size.height / 2.0 - 1.0).min(7.0);
        let (start, tip) = (side(-rise), side(rise));
        let (out, back) = (Point::new(0.92, -0.39), Point::new(0.92, 0.39));
        let neck = tip + back * HEAD_LENGTH;
        let far = centre + Point::new(outline.size.width / 2.0 + LOOP_REACH, 0.0);
        let turn = Point::new(0.0, 11.0);
        let curves = vec![
            [start, start + out * 16.0, far - turn, far],
            [far, far + turn, neck + back * 8.0, neck],
        ];
        let label = far + Point::new(LABEL_PADDING + link.label.width / 2.0, 0.0);
        Route { arrow: Arrow::new(curves, neck, tip), label }
    }

    fn entry(&self, node: u32) -> Arrow {
        let leftwards = |distance: f64| self.centre(node) - Point::new(distance, 0.0);
        let edge = self.nodes[node as usize].size.width / 2.0;
        let [tail, neck, tip] = [edge + ENTRY_LENGTH, edge + HEAD_LENGTH, edge].map(leftwards);
        Arrow::new(vec![straight(tail, neck)], neck, tip)
    }
}

fn clearings(layers: &Layers, xs: &[f64]) -> Vec<Range<f64>> {
    let (left, right) = span(layers, xs);
    let mut clearings = vec![left..right; xs.len()];
    for row in &layers.rows {
        let pieces = row.iter().map(|&id| (id as usize, layers.piece(id)));
        let (mut left_wall, mut right_wall) = (left, right);
        for (id, piece) in pieces.clone() {
            clearings[id].start = left_wall;
            if piece.kind != Kind::Bend {
                left_wall = xs[id] + piece.right + CLEARANCE;
            }
        }
        for (id, piece) in pieces.rev() {
            clearings[id].end = right_wall;
            if piece.kind != Kind::Bend {
                right_wall = xs[id] - piece.left - CLEARANCE;
            }
        }
    }
    clearings
}

/// A slope between two others that does not overshoot: their harmonic mean, or 0 at a turn.
fn blend(before: f64, after: f64) -> f64 {
    if before * after > 0.0 { 2.0 * before * after / (before + after) } else { 0.0 }
}

/// Moves rising offsets apart, and to within `most` of 0.
fn spread(offsets: &mut [f64], most: f64) {
    let distance = PORT_DISTANCE.min(2.0 * most / offsets.len() as f64);
    // Pushing all one way is lopsided, so this is the mean of both ways.
    let (mut rightwards, mut leftwards) = (offsets.to_vec(), offsets.to_vec());
    let (last, mut least, mut greatest) = (offsets.len() - 1, -most, most);
    for index in 0..=last {
        let inner_bound = most - distance * (last - index) as f64;
        rightwards[index] = offsets[index].max(least).min(inner_bound);
        leftwards[last - index] = offsets[last - index].min(greatest).max(-inner_bound);
        (least, greatest) = (rightwards[index] + distance, leftwards[last - index] - distance);
    }
    for (index, offset) in offsets.iter_mut().enumerate() {
        *offset = (rightwards[index] + leftwards[index]) / 2.0;
    }
}

struct Pen {
    knot: Knot,
    curves: Vec<Curve>,
}

impl Pen {
    fn new(knot: Knot) -> Pen {
        Pen { knot, curves: Vec::new() }
    }

    fn curve_to(&mut self, end: Knot) {
        let (start, down) = (self.knot, end.at.y - self.knot.at.y);
        if down.abs() < 0.01 {
            return;
        }
        let curve = [start, start.slid(0.4 * down), end.slid(-0.4 * down), end].map(|knot| knot.at);
        let is_upright = |curve: &Curve| curve.iter().all(|p| (p.x - end.at.x).abs() < 0.01);
        // A long link is mostly upright, and one curve does for all of that.
        match self.curves.last_mut() {
            Some(last) if last[3] == start.at && is_upright(last) && is_upright(&curve) => {
                *last = straight(last[0], end.at);
            }
            _ => self.curves.push(curve),
        }
        self.knot = end;
    }
}
