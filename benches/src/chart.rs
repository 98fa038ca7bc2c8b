//! Draws ratios as a bar chart.

const ROW: usize = 24;
/// Where the bars start, and how long a ratio of 1 is.
const LEFT: f64 = 300.0;
const UNIT: f64 = 140.0;

/// An SVG image with a bar for each line.
pub fn draw(ratios: &[(String, f64)]) -> String {
    let height = (ratios.len() + 2) * ROW;
    let width = LEFT + UNIT * ratios.iter().fold(1.0, |most, (_, ratio)| ratio.max(most)) + 60.0;
    let bar = |(index, (name, ratio)): (usize, &(String, f64))| {
        let name = name
            .replace('`', "")
            .replace('&', "&amp;")
            .replace('<', "&lt;");
        let (top, length) = ((index + 1) * ROW + 8, ratio * UNIT);
        let (line, colour) = (top + 13, if *ratio < 1.0 { "#c2571a" } else { "#1f6fc5" });
        format!(
            "<text x='{}' y='{line}' text-anchor='end'>{name}</text>\n\
             <rect x='{LEFT}' y='{top}' width='{length:.0}' height='17' fill='{colour}'/>\n\
             <text x='{}' y='{line}' fill='#fff'>{ratio:.2}</text>\n",
            LEFT - 8.0,
            LEFT + 6.0,
        )
    };
    let (bars, one) = (
        ratios.iter().enumerate().map(bar).collect::<String>(),
        LEFT + UNIT,
    );
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width:.0}' height='{height}' \
         font-family='sans-serif' font-size='13'>\n<rect width='100%' height='100%' fill='#fff'/>\n{bars}\
         <path d='M{one} 24V{height}' stroke='#333' stroke-dasharray='3'/>\n\
         <text x='{one}' y='18' text-anchor='middle'>logos = 1</text>\n</svg>\n"
    )
}
