//! Draws an automaton as SVG.
//!
//! All is drawn in the colour of the text around it. States and edges carry their numbers, so that
//! a page can light up a path.

use std::fmt::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::geometry::{Point, outline, smooth};
use super::layers::{Layers, Spot};
use super::place::{Placement, Room, largest, place};
use super::{Edges, escape_markup, state_lines};
use crate::convert::Automaton;

/// The width of a character of the font, and the height of a line.
const CHARACTER: f64 = 8.5;
const LINE: f64 = 17.0;
/// The least diameter of a state.
const DIAMETER: f64 = 38.0;
/// How far a move from a state to itself stands out.
const LOOP: f64 = 26.0;
/// The length of the arrow that marks a start.
const START_ARROW: f64 = 24.0;
/// The distance between the two rings of an accepting state, and between a line and its caption.
const SPACING: f64 = 4.0;
const MARGIN: f64 = 8.0;

/// The style sheet of every picture.
pub(super) const STYLE: &str = "\
.automaton{font:14px ui-monospace,Menlo,Consolas,monospace}\
.automaton path,.automaton rect{fill:none;stroke:currentColor;stroke-width:1.4}\
.automaton rect{fill:var(--paper,#fff)}\
.automaton .head{fill:currentColor;stroke:none}\
.automaton text{fill:currentColor;text-anchor:middle;dominant-baseline:central;white-space:pre}";

/// The way in which the layers follow each other.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Right,
    Down,
}

impl Direction {
    fn point(self, along: f64, across: f64) -> Point {
        match self {
            Direction::Right => Point {
                x: along,
                y: across,
            },
            Direction::Down => Point {
                x: across,
                y: along,
            },
        }
    }

    /// How far `size` reaches along the layers, and across them.
    fn split(self, size: Point) -> (f64, f64) {
        let Point { x, y } = self.point(size.x, size.y);
        (x, y)
    }

    /// `room`, with a caption of this size above it or, going down, to its right.
    fn with_caption(self, room: Room, distance: f64, caption: &str) -> Room {
        let (along, across) = self.split(Point {
            x: width(caption),
            y: LINE,
        });
        let along = room.along.max(along);
        match self {
            Direction::Right => Room {
                along,
                before: room.before + distance + across,
                ..room
            },
            Direction::Down => Room {
                along,
                after: room.after + distance + across,
                ..room
            },
        }
    }

    /// The centre of that caption, if it stands `distance` away from `centre`.
    fn caption_at(self, centre: Point, distance: f64, caption: &str) -> Point {
        match self {
            Direction::Right => centre.plus(0.0, -distance - LINE / 2.0),
            Direction::Down => centre.plus(distance + width(caption) / 2.0, 0.0),
        }
    }
}

fn width(text: &str) -> f64 {
    text.width() as f64 * CHARACTER
}

/// A state: a circle, or a box with round corners if its text needs more room.
struct Shape {
    lines: Vec<String>,
    size: Point,
}

impl Shape {
    fn new(lines: Vec<String>) -> Shape {
        let text = Point {
            x: largest(lines.iter().map(|line| width(line))),
            y: lines.len() as f64 * LINE,
        };
        let y = DIAMETER.max(text.y + 16.0);
        Shape {
            size: Point {
                x: y.max(text.x + 26.0),
                y,
            },
            lines,
        }
    }

    fn radius(&self) -> f64 {
        (self.size.y / 2.0).min(LINE + 8.0)
    }

    fn outline(&self, centre: Point, outside: Point) -> Point {
        outline(centre, self.size, self.radius(), outside)
    }
}

/// An automaton that has been laid out.
pub(super) struct Drawing<'a> {
    automaton: &'a Automaton,
    edges: &'a Edges,
    direction: Direction,
    shapes: Vec<Shape>,
    graph: Layers,
    placement: Placement,
    /// The room before the first layer, for the names and the arrows of the starts.
    lead: f64,
}

impl<'a> Drawing<'a> {
    pub fn new(automaton: &'a Automaton, edges: &'a Edges, direction: Direction) -> Drawing<'a> {
        let shapes: Vec<Shape> = (0..automaton.states)
            .map(|state| Shape::new(state_lines(automaton, state)))
            .collect();
        // One start needs only an arrow. Several get a spot each after the states, with an edge.
        let entries = &automaton.starts[..if automaton.starts.len() > 1 {
            automaton.starts.len()
        } else {
            0
        }];
        let mut roots: Vec<Spot> = (shapes.len()..).take(entries.len()).collect();
        let mut links: Vec<(Spot, Spot)> = edges
            .keys()
            .copied()
            .filter(|(from, to)| from != to)
            .collect();
        links.extend(
            roots
                .iter()
                .zip(entries)
                .map(|(&root, &(start, _))| (root, start)),
        );
        roots.push(automaton.starts[0].0);
        let graph = Layers::new(shapes.len() + entries.len(), &roots, &links);

        let mut rooms = vec![Room::default(); graph.layer_of.len()];
        let names = entries.iter().map(|(_, name)| Point {
            x: width(name),
            y: LINE,
        });
        for (room, size) in rooms
            .iter_mut()
            .zip(shapes.iter().map(|shape| shape.size).chain(names))
        {
            let (along, across) = direction.split(size);
            *room = Room {
                along,
                before: across / 2.0,
                after: across / 2.0,
            };
        }
        let mut routes = graph.routes.iter();
        for (&(from, to), caption) in edges {
            let (spot, distance) = match (from != to).then(|| routes.next()).flatten() {
                Some(route) => (route[route.len() / 2], SPACING),
                None => (from, LOOP + SPACING),
            };
            rooms[spot] = direction.with_caption(rooms[spot], distance, caption);
        }
        let (placement, lead) = (
            place(&graph, &rooms),
            if entries.is_empty() { START_ARROW } else { 0.0 },
        );
        Drawing {
            automaton,
            edges,
            direction,
            shapes,
            graph,
            placement,
            lead,
        }
    }

    fn size(&self) -> Point {
        let size = self
            .direction
            .point(self.lead + self.placement.length, self.placement.breadth);
        size.plus(2.0 * MARGIN, 2.0 * MARGIN)
    }

    /// How wide it is, in pixels.
    pub fn width(&self) -> f64 {
        self.size().x
    }

    /// The point that lies `shift` along the layers from the centre of `spot`.
    fn beside(&self, spot: Spot, shift: f64) -> Point {
        let along = self.lead + self.placement.along[self.graph.layer_of[spot]] + shift;
        self.direction
            .point(along, self.placement.across[spot])
            .plus(MARGIN, MARGIN)
    }

    /// The `svg` element, with these further attributes and this first child.
    pub fn to_svg(&self, attributes: &str, first: &str) -> String {
        let size = self.size();
        let mut out = format!(
            "<svg class=\"automaton\" role=\"img\" width=\"{:.0}\" height=\"{:.0}\" viewBox=\"0 0 {size}\" {attributes}>{first}\n",
            size.x, size.y
        );
        self.write_edges(&mut out)
            .and_then(|()| self.write_states(&mut out))
            .expect("a string takes any text");
        out + "</svg>\n"
    }

    fn write_edges(&self, out: &mut String) -> fmt::Result {
        let mut routes = self.graph.routes.iter();
        for (&(from, to), caption) in self.edges {
            write!(out, "<g data-edge=\"{from}-{to}\">")?;
            let (centre, distance) = match (from != to).then(|| routes.next()).flatten() {
                Some(route) => {
                    self.write_route(route, out)?;
                    (self.beside(route[route.len() / 2], 0.0), SPACING)
                }
                None => (self.write_loop(from, out)?, LOOP + SPACING),
            };
            write_text(
                self.direction.caption_at(centre, distance, caption),
                caption,
                out,
            )?;
            writeln!(out, "</g>")?;
        }
        if let [(start, _)] = self.automaton.starts[..] {
            let reach = self.direction.split(self.shapes[start].size).0 / 2.0;
            let (tail, tip) = (
                self.beside(start, -reach - START_ARROW),
                self.beside(start, -reach),
            );
            write_arrow(&format!("M{tail}L{tip}"), tail, tip, out)?;
        }
        for (route, (_, name)) in routes.zip(&self.automaton.starts) {
            write_text(self.beside(route[0], 0.0), name, out)?;
            self.write_route(route, out)?;
        }
        Ok(())
    }

    /// An edge crosses each layer in a straight line, where it has room, and slants between them.
    fn write_route(&self, route: &[Spot], out: &mut String) -> fmt::Result {
        let layer = |spot: Spot| self.graph.layer_of[spot];
        let (from, to) = (route[0], route[route.len() - 1]);
        let sign = if layer(from) < layer(to) { 1.0 } else { -1.0 };
        let half = |spot: Spot| sign * self.placement.thickness[layer(spot)] / 2.0;
        let mut points = Vec::new();
        for &bend in &route[1..route.len() - 1] {
            // A level piece in a thin layer would only be a kink.
            let shifts: &[f64] = if half(bend).abs() <= LINE / 2.0 {
                &[0.0]
            } else {
                &[-half(bend), half(bend)]
            };
            points.extend(shifts.iter().map(|&shift| self.beside(bend, shift)));
        }
        let entrance = self.way_out(to, -half(to), points[points.len() - 1]);
        points.splice(..0, self.way_out(from, half(from), points[0]));
        points.extend(entrance.into_iter().rev());
        write_arrow(
            &smooth(&points),
            points[points.len() - 2],
            points[points.len() - 1],
            out,
        )
    }

    /// Where an edge on its way to `next` leaves `spot`. If the straight way is too steep, also
    /// where it leaves that spot's layer, which ends `shift` from its centre.
    fn way_out(&self, spot: Spot, shift: f64, next: Point) -> Vec<Point> {
        let centre = self.beside(spot, 0.0);
        let Some(shape) = self.shapes.get(spot) else {
            return vec![self.beside(spot, shift)];
        };
        // Edges fan out, but only so far that they miss the state's neighbours and its loop.
        let reach = self.direction.split(shape.size).1;
        let (along, across) = self.direction.split(next.plus(-centre.x, -centre.y));
        let slant = across * shift / along;
        if slant.abs() <= reach {
            return vec![shape.outline(centre, next)];
        }
        let Point { x, y } = self.direction.point(shift, reach.copysign(slant));
        vec![shape.outline(centre, centre.plus(x, y)), centre.plus(x, y)]
    }

    /// Draws the move from `state` to itself, and returns the point of the outline that it spans.
    fn write_loop(&self, state: Spot, out: &mut String) -> Result<Point, fmt::Error> {
        let (shape, centre) = (&self.shapes[state], self.beside(state, 0.0));
        let outwards = if self.direction == Direction::Right {
            -1.0
        } else {
            1.0
        };
        let reach = self.direction.split(shape.size).1 / 2.0;
        let at = |along: f64, beyond: f64| {
            let Point { x, y } = self.direction.point(along, outwards * (reach + beyond));
            centre.plus(x, y)
        };
        // A curve goes three quarters of the way to its control points.
        let [first, second] = [-22.0, 22.0].map(|along| at(along, LOOP / 0.75));
        let [start, tip] = [-9.0, 9.0].map(|along| shape.outline(centre, at(along, 1.0)));
        write_arrow(
            &format!("M{start}C{first} {second} {tip}"),
            second,
            tip,
            out,
        )?;
        Ok(at(0.0, 0.0))
    }

    fn write_states(&self, out: &mut String) -> fmt::Result {
        for (state, shape) in self.shapes.iter().enumerate() {
            write!(out, "<g data-state=\"{state}\">")?;
            let (
                centre,
                Point {
                    x: width,
                    y: height,
                },
            ) = (self.beside(state, 0.0), shape.size);
            let rings = if self.automaton.accepting.contains_key(&state) {
                2
            } else {
                1
            };
            for inset in [0.0, SPACING].into_iter().take(rings) {
                let Point { x, y } = centre.plus(inset - width / 2.0, inset - height / 2.0);
                let (width, height, radius) = (
                    width - 2.0 * inset,
                    height - 2.0 * inset,
                    shape.radius() - inset,
                );
                write!(
                    out,
                    "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width}\" height=\"{height}\" rx=\"{radius}\"/>"
                )?;
            }
            let top = (1.0 - shape.lines.len() as f64) * LINE / 2.0;
            for (index, line) in shape.lines.iter().enumerate() {
                write_text(centre.plus(0.0, top + index as f64 * LINE), line, out)?;
            }
            writeln!(out, "</g>")?;
        }
        Ok(())
    }
}

fn write_text(Point { x, y }: Point, text: &str, out: &mut String) -> fmt::Result {
    write!(
        out,
        "<text x=\"{x:.0}\" y=\"{y:.0}\">{}</text>",
        escape_markup(text)
    )
}

/// `path`, with a head at `tip` that points away from `behind`.
fn write_arrow(path: &str, behind: Point, tip: Point, out: &mut String) -> fmt::Result {
    let angle = (tip.y - behind.y).atan2(tip.x - behind.x).to_degrees();
    write!(
        out,
        "<path d=\"{path}\"/><path class=\"head\" d=\"M0 0l-9 4v-8z\" transform=\"translate({tip}) rotate({angle:.0})\"/>"
    )
}
