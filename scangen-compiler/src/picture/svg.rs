//! Draws an automaton as SVG.
//!
//! layout-rs places the shapes and routes the arrows. They are drawn here, in the colour of the
//! text around them and with their states' numbers attached, so that a page can light up a path.

use std::fmt::{self, Write};

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use super::{Edges, escape_markup, state_caption};
use crate::convert::Automaton;

/// The width of a character of the font, and the least diameter of a state.
const CHARACTER: f64 = 8.5;
const DIAMETER: f64 = 38.0;

const STYLE: &str = "\
.automaton{font:14px ui-monospace,Menlo,Consolas,monospace}\
.automaton path,.automaton ellipse{fill:none;stroke:currentColor;stroke-width:1.4}\
.automaton .head{fill:currentColor;stroke:none}\
.automaton text{fill:currentColor;text-anchor:middle;dominant-baseline:central;white-space:pre;\
paint-order:stroke;stroke:var(--paper,#fff);stroke-width:4px}";

pub(super) fn write(automaton: &Automaton, edges: &Edges, out: &mut String) -> fmt::Result {
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let mut add = |shape: fn(String) -> ShapeKind, caption: String, properties: Option<String>| {
        let size = Point::new(DIAMETER.max(width(&caption) + 20.0), DIAMETER);
        let element = Element::create(
            shape(caption),
            StyleAttr::simple(),
            Orientation::TopToBottom,
            size,
        );
        graph.add_node(Element {
            properties,
            ..element
        })
    };
    let starts = Vec::from_iter(
        automaton
            .starts
            .iter()
            .map(|(_, name)| add(ShapeKind::Box, name.clone(), None)),
    );
    let states = Vec::from_iter((0..automaton.states).map(|state| {
        let shape = if automaton.accepting.contains_key(&state) {
            ShapeKind::DoubleCircle
        } else {
            ShapeKind::Circle
        };
        add(
            shape,
            state_caption(automaton, state),
            Some(format!("data-state=\"{state}\"")),
        )
    }));
    for (&handle, (start, _)) in starts.iter().zip(&automaton.starts) {
        graph.add_edge(Arrow::simple(""), handle, states[*start]);
    }
    for (&(from, to), caption) in edges {
        let properties = Some(format!("data-edge=\"{from}-{to}\""));
        graph.add_edge(
            Arrow {
                properties,
                ..Arrow::simple(caption)
            },
            states[from],
            states[to],
        );
    }
    let mut canvas = Canvas {
        shapes: String::new(),
        texts: String::new(),
        bounds: [f64::MAX, f64::MAX, f64::MIN, f64::MIN],
    };
    graph.do_it(false, false, false, &mut canvas);
    let [left, top, right, bottom] = canvas.bounds;
    let (width, height) = (right - left, bottom - top);
    writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"automaton\" role=\"img\" width=\"{width:.0}\" \
         height=\"{height:.0}\" viewBox=\"{left:.0} {top:.0} {width:.0} {height:.0}\" \
         style=\"background:var(--paper,#fff)\">\n<style>{STYLE}</style>\n{}{}</svg>",
        canvas.shapes, canvas.texts
    )
}

fn width(text: &str) -> f64 {
    text.chars().count() as f64 * CHARACTER
}

struct Canvas {
    shapes: String,
    /// They come last, over the lines.
    texts: String,
    /// The left, top, right and bottom of all that is drawn.
    bounds: [f64; 4],
}

impl Canvas {
    fn cover(&mut self, centre: Point, size: Point) {
        let (x, y, [left, top, right, bottom]) =
            (size.x / 2.0 + 10.0, size.y / 2.0 + 10.0, self.bounds);
        self.bounds = [
            left.min(centre.x - x),
            top.min(centre.y - y),
            right.max(centre.x + x),
            bottom.max(centre.y + y),
        ];
    }

    /// An arrow's head at `tip`, pointing away from `behind`.
    fn head(&mut self, tip: Point, behind: Point) {
        let angle = (tip.y - behind.y).atan2(tip.x - behind.x).to_degrees();
        let place = format!("translate({:.1} {:.1}) rotate({angle:.0})", tip.x, tip.y);
        self.shapes +=
            &format!("<path class=\"head\" d=\"M0 0l-10 4v-8z\" transform=\"{place}\"/>");
    }
}

impl RenderBackend for Canvas {
    /// The only boxes are the names of starts, which have no frame.
    fn draw_rect(
        &mut self,
        _: Point,
        _: Point,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
    }

    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }

    fn draw_circle(
        &mut self,
        centre: Point,
        size: Point,
        _: &StyleAttr,
        properties: Option<String>,
    ) {
        self.cover(centre, size);
        // The second ring of an accepting state goes inside the first, where no arrow ends.
        let inset = if properties.is_some() { 0.0 } else { 8.0 };
        let (Point { x, y }, rx, ry) = (centre, size.x / 2.0 - inset, size.y / 2.0 - inset);
        let properties = properties.unwrap_or_default();
        self.shapes += &format!(
            "<ellipse {properties} cx=\"{x:.1}\" cy=\"{y:.1}\" rx=\"{rx:.1}\" ry=\"{ry:.1}\"/>\n"
        );
    }

    fn draw_text(&mut self, centre: Point, text: &str, _: &StyleAttr) {
        if !text.is_empty() {
            self.cover(centre, Point::new(width(text), 16.0));
            self.texts += &format!(
                "<text x=\"{:.1}\" y=\"{:.1}\">{}</text>\n",
                centre.x,
                centre.y,
                escape_markup(text)
            );
        }
    }

    /// The first pair is a point and the control after it. The others are a control and a point.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        heads: (bool, bool),
        _: &StyleAttr,
        properties: Option<String>,
        _: &str,
    ) {
        let [first, second, rest @ ..] = path else {
            return;
        };
        let pair = |(a, b): &(Point, Point)| format!("{:.1} {:.1} {:.1} {:.1}", a.x, a.y, b.x, b.y);
        let start = format!(
            "M{:.1} {:.1}C{:.1} {:.1} {}",
            first.0.x,
            first.0.y,
            first.1.x,
            first.1.y,
            pair(second)
        );
        let curves = String::from_iter(rest.iter().map(|next| format!("S{}", pair(next))));
        self.shapes += &format!(
            "<g {}><path d=\"{start}{curves}\"/>",
            properties.unwrap_or_default()
        );
        let last = rest.last().unwrap_or(second);
        if heads.0 {
            self.head(first.0, first.1);
        }
        if heads.1 {
            self.head(last.1, last.0);
        }
        self.shapes += "</g>\n";
        path.iter()
            .flat_map(|&(a, b)| [a, b])
            .for_each(|point| self.cover(point, Point::zero()));
    }
}
