//! Points, outlines and curves.

use std::fmt::{self, Write};

/// How far from a corner its rounding may start.
const ROUNDING: f64 = 34.0;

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

/// The SVG path through `points`, with its corners rounded.
pub(super) fn smooth(points: &[Point]) -> String {
    // A point that is no corner would only cut short the rounding of the next one.
    let mut corners = vec![points[0]];
    for pair in points[1..].windows(2) {
        let last = corners[corners.len() - 1];
        if last.distance(pair[0]) + pair[0].distance(pair[1]) > last.distance(pair[1]) + 0.02 {
            corners.push(pair[0]);
        }
    }
    corners.push(points[points.len() - 1]);
    let mut path = format!("M{}", corners[0]);
    for three in corners.windows(3) {
        let corner = three[1];
        let [before, after] = [three[0], three[2]]
            .map(|other| corner.towards(other, (ROUNDING / corner.distance(other)).min(0.5)));
        let _ = write!(path, "L{before}Q{corner} {after}");
    }
    format!("{path}L{}", points[points.len() - 1])
}
