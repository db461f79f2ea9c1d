//! Draws a spline of cubic Bézier curves through given points, with a given slope at each.

use super::geometry::{Curve, Point};

/// Coordinates that are closer than this count as equal.
const TOLERANCE: f64 = 0.01;
/// How far a control point is from its end of a curve, as a part of the curve's height.
const HANDLE_LENGTH: f64 = 0.4;

/// A point of a spline, with the tangent there.
#[derive(Clone, Copy)]
pub(super) struct Knot {
    pub at: Point,
    /// How far the tangent goes to the right for each pixel down. So 0 is vertical.
    pub slope: f64,
}

impl Knot {
    /// The knot on the same tangent that is `distance` lower.
    pub fn moved_down(self, distance: f64) -> Knot {
        Knot { at: self.at + Point::new(self.slope, 1.0) * distance, ..self }
    }
}

pub(super) struct Pen {
    current: Knot,
    curves: Vec<Curve>,
}

impl Pen {
    pub fn new(start: Knot) -> Pen {
        Pen { current: start, curves: Vec::new() }
    }

    /// Goes to `knot` without drawing.
    pub fn move_to(&mut self, knot: Knot) {
        self.current = knot;
    }

    /// Draws a curve to `end`, unless that is level with the pen.
    pub fn curve_to(&mut self, end: Knot) {
        let start = self.current;
        let height = end.at.y - start.at.y;
        if height.abs() < TOLERANCE {
            return;
        }
        let curve = Curve {
            start: start.at,
            start_control: start.moved_down(HANDLE_LENGTH * height).at,
            end_control: end.moved_down(-HANDLE_LENGTH * height).at,
            end: end.at,
        };
        // A long edge is mostly vertical, and one curve is enough for all of that part.
        if let Some(last) = self.curves.last_mut()
            && last.end == curve.start
            && is_vertical_at(last, curve.end.x)
            && is_vertical_at(&curve, curve.end.x)
        {
            *last = Curve::straight(last.start, curve.end);
        } else {
            self.curves.push(curve);
        }
        self.current = end;
    }

    pub fn into_curves(self) -> Vec<Curve> {
        self.curves
    }
}

fn is_vertical_at(curve: &Curve, x: f64) -> bool {
    let points = [curve.start, curve.start_control, curve.end_control, curve.end];
    points.iter().all(|point| (point.x - x).abs() < TOLERANCE)
}
