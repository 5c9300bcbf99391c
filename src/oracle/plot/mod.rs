//! Pictures of solutions and claims, as SVG.

mod axis;
mod cells_of_query;
mod legend;
mod locus;
mod panel;
mod request;
mod shapes;
mod window;

use svg::Document;
use svg::node::element::{Group, Title};

use crate::reference::meaning::numeric::Span;
pub use cells_of_query::PlotSubject;
use panel::{Frame, Panel};
pub use request::Request;
use shapes::{INK, PAPER, label, plain, rectangle};

const WIDTH: f64 = 760.0;
const TITLE_COLUMNS: usize = 92;
const TITLE_LINES: usize = 3;

/// The spans of a box on the horizontal axis and on the vertical one.
pub type Area = [Span; 2];

/// What is known of a cell that is not empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cell {
    MayHold,
    Holds,
}

/// A bounded window, and the cells that cover the solutions in it.
#[derive(Clone, Debug)]
pub struct View {
    pub window: Area,
    pub cells: Vec<(Area, Cell)>,
    /// Cells that cover the answers which are not boxes.
    pub claimed_cells: Vec<Area>,
}

#[derive(Clone, Debug)]
pub struct Scene {
    /// One variable, on a line, or two.
    pub variables: Vec<String>,
    pub whole: View,
    /// Around a witness that lies too near to an answer to be seen.
    pub zoomed: Option<View>,
    /// Whose answers these are, for the legend.
    pub author: Author,
    pub answers: Vec<Area>,
    pub witness: Option<Marked>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Author {
    Claimant,
    Engine,
}

#[derive(Clone, Debug)]
pub struct Marked {
    pub area: Area,
    /// What it is a witness of, such as `lost solution`.
    pub role: &'static str,
}

impl Scene {
    /// The picture has paper of its own, so it reads the same on any page.
    pub fn svg(&self, title: &str, caption: &str) -> String {
        let is_line = self.variables.len() == 1;
        let title_lines = wrapped(title);
        let caption_lines = wrapped(caption);
        let top = 26.0 + 18.0 * title_lines.len() as f64;
        let height = if is_line { 96.0 } else { 380.0 };
        let width = if self.zoomed.is_some() && !is_line { 380.0 } else { 630.0 };
        let frame = Frame { left: 96.0, top, width, height };
        let whole = Panel { scene: self, view: &self.whole, frame, name: "whole" };
        let mut body = Group::new().add(whole.draw());
        let mut bottom = top + height + 62.0;
        if let Some(view) = &self.zoomed {
            let frame = match is_line {
                true => Frame { top: bottom + 16.0, ..frame },
                false => Frame { left: 560.0, top: top + 100.0, width: 172.0, height: 172.0 },
            };
            let inset = Panel { scene: self, view, frame, name: "zoomed" };
            body = body.add(whole.callout(&inset)).add(inset.draw());
            bottom = bottom.max(frame.top + frame.height + 62.0);
        }
        let (legend, bottom) = legend::draw(self, bottom);
        let total = bottom + 18.0 * caption_lines.len() as f64 + 8.0;
        let paper = rectangle(0.5, 0.5, WIDTH - 1.0, total - 1.0).set("rx", 8);
        Document::new()
            .set("viewBox", (0, 0, WIDTH, total))
            .set("width", WIDTH)
            .set("height", total)
            .set("role", "img")
            .set("font-family", "sans-serif")
            .set("font-size", 12)
            .set("fill", INK)
            .add(Title::new(plain(title)))
            .add(shapes::hatching())
            .add(paper.set("fill", PAPER).set("stroke", shapes::RULE))
            .add(paragraph(&title_lines, 26.0))
            .add(body)
            .add(legend)
            .add(paragraph(&caption_lines, bottom + 8.0))
            .to_string()
            + "\n"
    }
}

fn paragraph(lines: &[String], top: f64) -> Group {
    let line =
        |(rank, text): (usize, &String)| label(text, 20.0, top + 18.0 * rank as f64, "start");
    lines
        .iter()
        .enumerate()
        .map(line)
        .fold(Group::new().set("font-family", "monospace"), Group::add)
}

/// A text in lines that fit the picture. The end of a very long one is cut.
fn wrapped(text: &str) -> Vec<String> {
    let mut lines: Vec<Vec<char>> = Vec::new();
    for word in text.split_whitespace() {
        for piece in word.chars().collect::<Vec<_>>().chunks(TITLE_COLUMNS) {
            match lines.last_mut().filter(|line| line.len() + piece.len() < TITLE_COLUMNS) {
                Some(line) => line.extend([' '].iter().chain(piece)),
                None => lines.push(piece.to_vec()),
            }
        }
    }
    if lines.len() > TITLE_LINES {
        lines.truncate(TITLE_LINES);
        lines[TITLE_LINES - 1].push('…');
    }
    lines.iter().map(String::from_iter).collect()
}
