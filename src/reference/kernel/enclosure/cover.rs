//! A queue of boxes that always holds every solution of the box that it began with.

use std::collections::VecDeque;

use super::slopes::{Matrix, Slopes, Weights, weights};
use super::system::{Place, System};
use crate::reference::meaning::numeric::{Real, Span};

/// Each box carries a note of the search, which is not read here. Every method that drops the first
/// box says whether it did.
pub struct Cover<'a, Note> {
    system: &'a System,
    boxes: VecDeque<(Vec<Span>, Note)>,
}

impl<'a, Note: Clone> Cover<'a, Note> {
    pub fn new(system: &'a System, spans: Vec<Span>, note: Note) -> Cover<'a, Note> {
        Cover { system, boxes: VecDeque::from([(spans, note)]) }
    }

    /// The first box. With none left, it is proved that there is no solution.
    pub fn first(&self) -> Option<&(Vec<Span>, Note)> {
        self.boxes.front()
    }

    pub fn boxes(&self) -> impl Iterator<Item = &[Span]> {
        self.boxes.iter().map(|(spans, _)| &spans[..])
    }

    /// Sends the first box to the back.
    pub fn postpone(&mut self, note: Note) {
        let first = self.boxes.pop_front();
        self.boxes.extend(first.map(|(spans, _)| (spans, note)));
    }

    /// Sends the first box to the back in two parts: up to `at`, and beyond it.
    pub fn split(&mut self, place: Place, at: Real, note: Note) {
        let Some((spans, _)) = self.boxes.pop_front() else { return };
        let at = Span::point(at);
        for side in [at.below(false), at.above(true)] {
            let mut part = spans.clone();
            part[place] = part[place].meet(&side);
            self.boxes.push_back((part, note.clone()));
        }
    }

    fn drop_if(&mut self, is_empty: impl FnOnce(&System, &[Span]) -> bool) -> bool {
        self.boxes.pop_front_if(|(spans, _)| is_empty(self.system, spans)).is_some()
    }

    pub fn drop_by_images(&mut self, precision: u32) -> bool {
        self.drop_if(|system, spans| system.narrowed(spans, precision).is_none())
    }

    /// `propose` gives the combinations to try.
    pub fn drop_by_slopes(
        &mut self,
        precision: u32,
        propose: impl FnOnce(&Slopes) -> Vec<Weights>,
    ) -> bool {
        self.drop_if(|system, spans| {
            Slopes::on(system, spans, precision)
                .is_some_and(|slopes| propose(&slopes).iter().any(|it| slopes.refute(it)))
        })
    }

    /// Drops a box that lies next to an exact root of some equations, and has no room for another.
    /// `inverse` should be near to the inverse of their Jacobian matrix.
    pub fn drop_beside_root(
        &mut self,
        precision: u32,
        root: &[Span],
        equations: &[Place],
        inverse: &Matrix,
    ) -> bool {
        self.drop_if(|system, spans| {
            let is_root = system.values(root, precision).is_some_and(|values| {
                let is_met =
                    |&at: &Place| spans[at].as_point().is_some() && values.spans[at] == spans[at];
                equations.iter().all(is_met)
            });
            let both: Vec<Span> = spans.iter().zip(root).map(|(a, b)| a.hull(b)).collect();
            is_root
                && system.inputs().any(|place| !spans[place].meets(&root[place]))
                && Slopes::on(system, &both, precision)
                    .is_some_and(|slopes| is_injective(&slopes, equations, inverse))
        })
    }
}

/// Whether every matrix in `inverse` × Jacobian is strictly diagonally dominant, and so regular.
fn is_injective(slopes: &Slopes, equations: &[Place], inverse: &Matrix) -> bool {
    let is_dominant = |(index, row): (usize, &Vec<f64>)| {
        slopes.combined(&weights(row, equations)).is_some_and(|mut gradient| {
            let diagonal = gradient.remove(index);
            let margin = gradient.iter().fold(diagonal, |rest, it| rest.minus(&it.magnitudes()));
            margin.low.value > Real::ZERO
        })
    };
    inverse.len() == slopes.free().len() && inverse.iter().enumerate().all(is_dominant)
}
