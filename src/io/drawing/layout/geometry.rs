//! Points, outlines and arrows, in pixels, with y growing downwards.

use std::ops::{Add, Mul, Sub};

pub(super) const HEAD_LENGTH: f64 = 8.0;
const HEAD_WIDTH: f64 = 7.0;
/// How exactly a point on an outline is found.
const PRECISION: f64 = 0.02;

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Size {
    pub width: f64,
    pub height: f64,
}

/// A rectangle with rounded corners. A circle is a special case.
#[derive(Clone, Copy)]
pub(crate) struct Outline {
    pub size: Size,
    pub radius: f64,
}

/// A cubic Bézier curve.
#[derive(Clone, Copy)]
pub(crate) struct Curve {
    pub start: Point,
    pub start_control: Point,
    pub end_control: Point,
    pub end: Point,
}

pub(crate) struct Arrow {
    /// Each starts where the previous one ends, except at the gap for a label.
    pub curves: Vec<Curve>,
    /// A triangle, tip first.
    pub head: [Point; 3],
}

impl Point {
    pub(super) fn new(x: f64, y: f64) -> Point {
        Point { x, y }
    }

    pub(super) fn length(self) -> f64 {
        (self.x * self.x + self.y * self.y).sqrt()
    }

    pub(super) fn unit(self) -> Point {
        self * (1.0 / self.length())
    }

    /// How far this vector goes to the right for each pixel down.
    pub(super) fn slope(self) -> f64 {
        self.x / self.y
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        self + other * -1.0
    }
}

impl Mul<f64> for Point {
    type Output = Point;

    fn mul(self, factor: f64) -> Point {
        Point::new(self.x * factor, self.y * factor)
    }
}

impl Outline {
    /// Where a ray from inside leaves it, found by bisection. Points are relative to its centre.
    pub(super) fn exit(self, start: Point, direction: Point) -> Point {
        let mut inside = start;
        let mut step = direction.unit() * (self.size.width + self.size.height);
        while step.length() > PRECISION {
            step = step * 0.5;
            if self.contains(inside + step) {
                inside = inside + step;
            }
        }
        inside
    }

    /// The outline holds the points within `radius` of the rectangle between its corners' centres.
    fn contains(self, point: Point) -> bool {
        let beyond_x = point.x.abs() - (self.size.width / 2.0 - self.radius);
        let beyond_y = point.y.abs() - (self.size.height / 2.0 - self.radius);
        Point::new(beyond_x.max(0.0), beyond_y.max(0.0)).length() <= self.radius
    }
}

impl Curve {
    pub(super) fn straight(start: Point, end: Point) -> Curve {
        Curve { start, start_control: start, end_control: end, end }
    }
}

impl Arrow {
    /// The curves end at `neck`, and the head goes on from there to `tip`.
    pub(super) fn new(curves: Vec<Curve>, neck: Point, tip: Point) -> Arrow {
        let along = (tip - neck).unit();
        let across = Point::new(along.y, -along.x) * (HEAD_WIDTH / 2.0);
        Arrow { curves, head: [tip, neck + across, neck - across] }
    }
}
