//! Combinations of requirements in which the slopes cancel, as with Lagrange's multipliers. They
//! refute a box that two curves both cross without meeting.

use crate::reference::kernel::enclosure::{Place, Slopes, System, Weights};
use crate::reference::meaning::numeric::Span;

/// With more requirements than this, each is only tried alone.
const MOST_COMBINED: usize = 8;

/// A combination, and its gradient at the middle of the box.
#[derive(Clone)]
struct Row {
    weights: Weights,
    gradient: Vec<f64>,
}

/// Each requirement that may fail, and then each less its projection on the others.
pub fn proposals(system: &System, required: &[Span], slopes: &Slopes) -> Vec<Weights> {
    let may_fail = |&place: &Place| !slopes.values()[place].is_within(&required[place]);
    let row = |place| Some(Row { weights: vec![(place, 1.0)], gradient: middle(slopes, place)? });
    let rows: Vec<Row> = system.results().filter(may_fail).filter_map(row).collect();
    let combined = if (2..=MOST_COMBINED).contains(&rows.len()) { rows.len() } else { 0 };
    let residues = (0..combined).map(|index| residue(&rows, index));
    rows.iter().cloned().chain(residues).map(|row| row.weights).collect()
}

/// The gradient of a real, in plain floats.
pub fn middle(slopes: &Slopes, place: Place) -> Option<Vec<f64>> {
    Some(slopes.gradient(place)?.iter().map(|slope| slope.midpoint().approximation()).collect())
}

/// By Gram and Schmidt's process, with this row last.
fn residue(rows: &[Row], index: usize) -> Row {
    let mut basis: Vec<Row> = Vec::new();
    for row in rows[..index].iter().chain(&rows[index + 1..]) {
        let rest = basis.iter().fold(row.clone(), Row::without);
        if dot(&rest, &rest) > 1e-24 * dot(row, row) {
            basis.push(rest);
        }
    }
    basis.iter().fold(rows[index].clone(), Row::without)
}

impl Row {
    fn without(mut self, other: &Row) -> Row {
        let factor = dot(&self, other) / dot(other, other);
        self.gradient.iter_mut().zip(&other.gradient).for_each(|(it, by)| *it -= factor * by);
        for &(place, weight) in &other.weights {
            match self.weights.iter_mut().find(|it| it.0 == place) {
                Some(own) => own.1 -= factor * weight,
                None => self.weights.push((place, -factor * weight)),
            }
        }
        self
    }
}

fn dot(a: &Row, b: &Row) -> f64 {
    a.gradient.iter().zip(&b.gradient).map(|(x, y)| x * y).sum()
}
