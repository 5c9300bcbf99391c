//! What each mark of a scene means.

use svg::node::element::Group;

use super::shapes::{self, label};
use super::{Author, Cell, Scene};

const COLUMNS: usize = 3;
const ROW_HEIGHT: f64 = 22.0;
const SWATCH: [f64; 4] = [0.0, -7.0, 24.0, 7.0];

/// Also gives the height at which it ends.
pub fn draw(scene: &Scene, top: f64) -> (Group, f64) {
    let mark = Group::new;
    let mut entries = vec![
        (mark().add(shapes::cells(Cell::Holds, [SWATCH])), "proved to hold a solution".to_owned()),
        (mark().add(shapes::cells(Cell::MayHold, [SWATCH])), "may hold a solution".to_owned()),
    ];
    if let Some(witness) = &scene.witness {
        entries.push((shapes::witness([12.0, 0.0]), format!("witness: {}", witness.role)));
    }
    if !scene.answers.is_empty() || !scene.whole.claimed_cells.is_empty() {
        let whose = if scene.author == Author::Engine { "answer of pi4" } else { "claimed answer" };
        entries.push((mark().add(shapes::answered([SWATCH])), whose.to_owned()));
        for (is_open, text) in [(false, "closed end, included"), (true, "open end, left out")] {
            let edge = shapes::edge([-4.0, 0.0], [18.0, 0.0], is_open && scene.variables.len() > 1);
            entries
                .push((mark().add(edge).add(shapes::end([20.0, 0.0], is_open)), text.to_owned()));
        }
    }
    let rows = entries.len().div_ceil(COLUMNS);
    let placed = entries.into_iter().enumerate().map(|(rank, (mark, text))| {
        let x = 96 + 215 * (rank % COLUMNS);
        let y = top + ROW_HEIGHT * (rank / COLUMNS) as f64;
        let entry = Group::new().add(mark).add(label(&text, 32.0, 4.0, "start"));
        entry.set("transform", format!("translate({x} {y})"))
    });
    (placed.fold(Group::new().set("class", "legend"), Group::add), top + ROW_HEIGHT * rows as f64)
}
