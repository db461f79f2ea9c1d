//! Points, outlines and arrows, in pixels, with y growing downwards.

use std::ops::{Add, Mul, Sub};

pub(super) const HEAD_LENGTH: f64 = 8.0;
const HEAD_WIDTH: f64 = 7.0;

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

/// A rectangle with round corners, and so also a circle.
#[derive(Clone, Copy)]
pub(crate) struct Outline {
    pub size: Size,
    pub radius: f64,
}

/// The four control points of a cubic Bézier curve.
pub(crate) type Curve = [Point; 4];

pub(crate) struct Arrow {
    /// Each starts where the last one ends, except at the gap for a label.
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
    /// Where a ray from inside leaves it. Points are relative to its centre.
    pub(super) fn exit(self, start: Point, direction: Point) -> Point {
        let Outline { size: Size { width, height }, radius } = self;
        let core = Point::new(width / 2.0 - radius, height / 2.0 - radius);
        let contains = |Point { x, y }| {
            Point::new((x.abs() - core.x).max(0.0), (y.abs() - core.y).max(0.0)).length() <= radius
        };
        let (mut point, mut step) = (start, direction.unit() * (width + height));
        while step.length() > 0.02 {
            step = step * 0.5;
            if contains(point + step) {
                point = point + step;
            }
        }
        point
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

pub(super) fn straight(start: Point, end: Point) -> Curve {
    [start, start, end, end]
}
