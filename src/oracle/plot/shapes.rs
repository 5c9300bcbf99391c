//! The marks of a picture. They differ in shade and in form, so that none needs its colour.

use svg::node::element::{Circle, Definitions, Group, Line, Path, Pattern, Rectangle, Text};

use super::Cell;

pub const PAPER: &str = "#ffffff";
pub const INK: &str = "#1f2328";
pub const RULE: &str = "#c4cad1";
const PROVED: &str = "#3b7dc4";
const POSSIBLE: &str = "#dbe7f5";
const CLAIM: &str = "#5c3500";
const CLAIM_TINT: &str = "#f0a020";
const WITNESS: &str = "#c40f2e";

/// A coordinate to a hundredth of a pixel, which keeps the file short.
pub fn short(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

/// A text without the characters that XML cannot hold. The rest is escaped when it is written.
pub fn plain(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

pub fn label(text: &str, x: f64, y: f64, anchor: &str) -> Text {
    Text::new(plain(text)).set("x", short(x)).set("y", short(y)).set("text-anchor", anchor)
}

pub fn rectangle(x: f64, y: f64, width: f64, height: f64) -> Rectangle {
    let placed = Rectangle::new().set("x", short(x)).set("y", short(y));
    placed.set("width", short(width)).set("height", short(height))
}

pub fn line([x1, y1]: [f64; 2], [x2, y2]: [f64; 2], colour: &str) -> Line {
    let from = Line::new().set("x1", short(x1)).set("y1", short(y1));
    from.set("x2", short(x2)).set("y2", short(y2)).set("stroke", colour)
}

fn circle([x, y]: [f64; 2], radius: f64) -> Circle {
    Circle::new().set("cx", short(x)).set("cy", short(y)).set("r", radius)
}

pub fn hatching() -> Definitions {
    let tile = Pattern::new().set("id", "may-hold").set("patternUnits", "userSpaceOnUse");
    let tile = tile.set("width", 4).set("height", 4).set("patternTransform", "rotate(45)");
    let ground = rectangle(0.0, 0.0, 4.0, 4.0).set("fill", POSSIBLE);
    Definitions::new().add(tile.add(ground).add(line([2.0, 0.0], [2.0, 4.0], PROVED)))
}

/// Rectangles as one shape, so that no seam shows between them: left, top, right and bottom of each.
fn region(rectangles: impl IntoIterator<Item = [f64; 4]>) -> Path {
    let outline = |sides: [f64; 4]| {
        let [left, top, right, bottom] = sides.map(short);
        format!("M{left} {top}H{right}V{bottom}H{left}z")
    };
    Path::new().set("d", rectangles.into_iter().map(outline).collect::<String>())
}

pub fn cells(kind: Cell, rectangles: impl IntoIterator<Item = [f64; 4]>) -> Path {
    match kind {
        Cell::MayHold => region(rectangles).set("class", "may-hold").set("fill", "url(#may-hold)"),
        Cell::Holds => region(rectangles).set("class", "holds").set("fill", PROVED),
    }
}

pub fn answered(rectangles: impl IntoIterator<Item = [f64; 4]>) -> Path {
    region(rectangles).set("class", "answer").set("fill", CLAIM_TINT).set("fill-opacity", 0.22)
}

/// The edge of an answer: solid if the answer includes it, and dashed if not.
pub fn edge(from: [f64; 2], to: [f64; 2], is_open: bool) -> Group {
    let halo = line(from, to, PAPER).set("stroke-width", 3.5).set("stroke-opacity", 0.8);
    let edge = line(from, to, CLAIM).set("stroke-width", 2);
    Group::new().add(halo).add(match is_open {
        true => edge.set("class", "open").set("stroke-dasharray", "6 4"),
        false => edge.set("class", "closed"),
    })
}

/// A frame around an answer that is too small to draw.
pub fn speck([x, y]: [f64; 2]) -> Rectangle {
    rectangle(x - 6.0, y - 6.0, 12.0, 12.0).set("fill", "none").set("stroke", CLAIM)
}

/// The end of an answer on a line: filled if the answer includes it, and hollow if not.
pub fn end(at: [f64; 2], is_open: bool) -> Circle {
    let (class, fill) = if is_open { ("open", PAPER) } else { ("closed", CLAIM) };
    circle(at, 4.5)
        .set("class", class)
        .set("fill", fill)
        .set("stroke", CLAIM)
        .set("stroke-width", 2)
}

/// A ring with four spokes, which leaves its very point in sight.
pub fn witness(at: [f64; 2]) -> Group {
    let [x, y] = at;
    let spoke = |[dx, dy]: [f64; 2]| {
        line([x + 3.0 * dx, y + 3.0 * dy], [x + 8.0 * dx, y + 8.0 * dy], WITNESS)
    };
    let halo = circle(at, 7.5).set("stroke", PAPER).set("stroke-width", 4.5);
    let ring = Group::new().set("class", "witness").set("fill", "none").set("stroke-width", 2);
    let ring = ring.add(halo).add(circle(at, 7.5).set("stroke", WITNESS));
    [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]]
        .map(spoke)
        .into_iter()
        .fold(ring, Group::add)
}
