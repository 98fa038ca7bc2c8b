//! Points, outlines and curves.

use std::fmt::{self, Write};

/// A point, or a width and a height. It prints as SVG's paths have it.
#[derive(Clone, Copy)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub fn plus(self, x: f64, y: f64) -> Point {
        Point {
            x: self.x + x,
            y: self.y + y,
        }
    }

    /// The point at this share of the way to `other`.
    pub fn towards(self, other: Point, share: f64) -> Point {
        self.plus((other.x - self.x) * share, (other.y - self.y) * share)
    }

    fn distance(self, other: Point) -> f64 {
        (other.x - self.x).hypot(other.y - self.y)
    }
}

impl fmt::Display for Point {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{:.0} {:.0}", self.x, self.y)
    }
}

/// Where the way from `centre` to `outside` leaves a box with round corners. It is found by halving.
pub(super) fn outline(centre: Point, size: Point, radius: f64, outside: Point) -> Point {
    let beyond = |distance: f64, size: f64| (distance.abs() - size / 2.0 + radius).max(0.0);
    let (mut near, mut far) = (centre, outside);
    while near.distance(far) > 0.1 {
        let middle = near.towards(far, 0.5);
        if beyond(middle.x - centre.x, size.x).hypot(beyond(middle.y - centre.y, size.y)) < radius {
            near = middle;
        } else {
            far = middle;
        }
    }
    far
}

/// The SVG path of a curve through `points`. Between two of them it stays within their box, so it
/// swings into no neighbour's room.
pub(super) fn smooth(points: &[Point]) -> String {
    let length = |index: usize| points[index].distance(points[index + 1]).max(0.1);
    let chord = |index: usize| {
        let Point { x, y } = points[index + 1].plus(-points[index].x, -points[index].y);
        Point {
            x: x / length(index),
            y: y / length(index),
        }
    };
    // Where a coordinate turns back the curve is level in it, and else it takes the harmonic mean.
    let mean = |a: f64, b: f64| {
        if a * b > 0.0 {
            2.0 * a * b / (a + b)
        } else {
            0.0
        }
    };
    let tangent = |index: usize| {
        let (before, after) = (
            chord(index.saturating_sub(1)),
            chord(index.min(points.len() - 2)),
        );
        Point {
            x: mean(before.x, after.x),
            y: mean(before.y, after.y),
        }
    };
    let mut path = format!("M{}", points[0]);
    for index in 0..points.len() - 1 {
        let control =
            |at: usize, reach: f64| points[at].plus(tangent(at).x * reach, tangent(at).y * reach);
        let reach = length(index) / 3.0;
        let _ = write!(
            path,
            "C{} {} {}",
            control(index, reach),
            control(index + 1, -reach),
            points[index + 1]
        );
    }
    path
}
