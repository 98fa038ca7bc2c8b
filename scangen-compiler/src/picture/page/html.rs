//! The pieces that both kinds of page are made of. Each function escapes the text that it is given.

use crate::convert::{Automaton, Step};
use crate::picture::svg::{Direction, Drawing};
use crate::picture::{Picture, edges, escape_markup};

/// How many lines of a listing are shown.
const MAX_LINES: usize = 1500;
/// How many pixels a picture has on a laptop, and on a phone.
const LAPTOP: f64 = 1100.0;
const PHONE: f64 = 295.0;
/// A picture shrinks to this share of its size before it scrolls. Smaller text is hard to read.
const LEAST_SCALE: f64 = 0.72;
/// Where there is room, it grows to this, to be read from the back of a hall.
const MOST_SCALE: f64 = 1.25;

/// `text` as it stands.
pub fn listing(text: &str) -> String {
    let mut lines: Vec<&str> = text.lines().collect();
    let more = format!("… and {} more lines", lines.len().saturating_sub(MAX_LINES));
    if lines.len() > MAX_LINES {
        lines.splice(MAX_LINES.., [more.as_str()]);
    }
    format!("<pre>{}</pre>\n", escape_markup(&lines.join("\n")))
}

/// `1 state`, `2 states`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A list that opens to show `steps`, each with its lines before and after.
pub fn steps(steps: &[Step]) -> String {
    if steps.is_empty() {
        return String::new();
    }
    let side = |lines: &[String]| match lines {
        [] => String::new(),
        _ => listing(&lines.join("\n")),
    };
    let item = |Step {
                    name,
                    before,
                    after,
                }: &Step| {
        format!(
            "<li>{}<div class=\"change\">{}{}</div></li>\n",
            escape_markup(name),
            side(before),
            side(after)
        )
    };
    format!(
        "<details class=\"steps\"><summary>{}</summary><ol>{}</ol></details>\n",
        count(steps.len(), "step"),
        steps.iter().map(item).collect::<String>()
    )
}

/// A picture that fits the screen, if the automaton is small enough for one. It runs from left to
/// right where there is room, and else from top to bottom.
pub fn figure(automaton: &Automaton) -> Option<String> {
    let edges = edges(automaton, Picture::Svg).ok()?;
    let [right, down] =
        [Direction::Right, Direction::Down].map(|way| Drawing::new(automaton, &edges, way));
    let runs_right =
        |room: f64| right.width() * LEAST_SCALE <= room || right.width() <= down.width();
    let svg = |drawing: &Drawing, screen: &str, most_scale: f64| {
        let [least, most] = [LEAST_SCALE, most_scale].map(|scale| drawing.width() * scale);
        drawing.to_svg(
            &format!("data-screen=\"{screen}\" style=\"min-width:{least:.0}px;width:{most:.0}px\""),
            "",
        )
    };
    let pictures = match (runs_right(LAPTOP), runs_right(PHONE)) {
        (_, true) => svg(&right, "any", MOST_SCALE),
        (true, false) => svg(&right, "wide", MOST_SCALE) + &svg(&down, "narrow", 1.0),
        (false, false) => svg(&down, "any", 1.0),
    };
    Some(format!("<figure tabindex=\"0\">{pictures}</figure>\n"))
}

/// The picture if there is one, and a list of the moves.
pub fn automaton(automaton: &Automaton) -> String {
    let picture =
        figure(automaton).unwrap_or_else(|| "<p>That is too large to draw.</p>".to_owned());
    format!(
        "{picture}<details><summary>As text</summary>{}</details>\n",
        listing(&automaton.to_string())
    )
}
