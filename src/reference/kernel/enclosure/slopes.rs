//! The mean value theorem: f(x) - f(c) lies in Σ ∂ᵢf(box)·(xᵢ - cᵢ), for x in a box and c in its
//! closure, if f is continuous on the closure.

use super::system::{Place, System, gathered};
use crate::reference::meaning::function::{Regularity, shortened};
use crate::reference::meaning::numeric::{Real, Span};

/// A linear combination of the reals of a system.
pub type Weights = Vec<(Place, f64)>;
/// Rows of numbers, of which nothing is assumed.
pub type Matrix = Vec<Vec<f64>>;

pub struct Slopes<'a> {
    system: &'a System,
    spans: &'a [Span],
    precision: u32,
    free: Vec<Place>,
    values: Vec<Span>,
    /// For each real that is continuous, its slope in each free input.
    gradients: Vec<Option<Vec<Span>>>,
}

impl<'a> Slopes<'a> {
    pub fn on(system: &'a System, spans: &'a [Span], precision: u32) -> Option<Slopes<'a>> {
        let values = system.values(spans, precision)?;
        let closure: Vec<Span> = spans.iter().map(Span::closure).collect();
        let regularity = match system.inputs().all(|place| closure[place] == spans[place]) {
            true => values.regularity,
            false => system.values(&closure, precision)?.regularity,
        };
        let free = system.free(spans);
        let values = values.spans;
        let mut slopes = Slopes { system, spans, precision, free, values, gradients: Vec::new() };
        for place in system.places() {
            let is_continuous = regularity[place] == Regularity::Continuous;
            slopes.gradients.push(is_continuous.then(|| slopes.chain(place)).flatten());
        }
        Some(slopes)
    }

    pub fn free(&self) -> &[Place] {
        &self.free
    }

    pub fn values(&self) -> &[Span] {
        &self.values
    }

    pub fn gradient(&self, place: Place) -> Option<&[Span]> {
        self.gradients.get(place)?.as_deref()
    }

    /// The gradient of a real, by the chain rule.
    fn chain(&self, place: Place) -> Option<Vec<Span>> {
        let unit = |&input: &Place| Span::point(i32::from(input == place));
        let mut gradient: Vec<Span> = self.free.iter().map(unit).collect();
        let Some((function, operands)) = self.system.definition(place) else {
            return Some(gradient);
        };
        let arguments = gathered(&self.values, operands);
        for (position, &operand) in operands.iter().enumerate() {
            let inner = self.gradient(operand)?;
            if inner.iter().any(|slope| !slope.is(0)) {
                let outer =
                    function.slope(position, &arguments, &self.values[place], self.precision);
                self.add_multiple(&mut gradient, &outer, inner);
            }
        }
        Some(gradient)
    }

    fn add_multiple(&self, sum: &mut [Span], factor: &Span, gradient: &[Span]) {
        for (sum, slope) in sum.iter_mut().zip(gradient).filter(|(_, slope)| !slope.is(0)) {
            *sum = shortened(sum.plus(&factor.times(slope)), self.precision);
        }
    }

    /// The gradient of a combination.
    pub(super) fn combined(&self, weights: &Weights) -> Option<Vec<Span>> {
        let mut sum = vec![Span::point(0); self.free.len()];
        for &(place, weight) in weights {
            self.add_multiple(&mut sum, &factor(weight)?, self.gradient(place)?);
        }
        Some(sum)
    }

    /// Whether a combination stays clear of all that the box allows it, so that there is no solution.
    pub(super) fn refute(&self, weights: &Weights) -> bool {
        let opposite: Weights = weights.iter().map(|&(place, weight)| (place, -weight)).collect();
        [weights, &opposite].into_iter().any(|weights| {
            let allowed = combine(weights, self.spans).filter(|it| !it.high.value.is_infinite());
            allowed.is_some_and(|allowed| self.stays_above(weights, &allowed))
        })
    }

    /// Where a slope has one sign, the least value is on a face of the box, which is then examined
    /// on its own.
    fn stays_above(&self, weights: &Weights, allowed: &Span) -> bool {
        let is_above = |values: Span| !values.above(false).meets(allowed);
        let Some(gradient) = self.combined(weights) else { return false };
        let mut face = self.spans.to_vec();
        for (&place, slope) in self.free.iter().zip(&gradient) {
            face[place] = lowest_end(&face[place], slope).unwrap_or(face[place].clone());
        }
        let centre: Vec<Span> = face.iter().map(|side| Span::point(side.midpoint())).collect();
        let at_centre = self.system.values(&centre, self.precision);
        let at_centre = at_centre.and_then(|values| combine(weights, &values.spans));
        let is_proper = (1..self.free.len()).contains(&self.system.free(&face).len());
        let on_face = || Slopes::on(self.system, &face, self.precision);
        combine(weights, &self.values).is_some_and(is_above)
            || at_centre.is_some_and(|value| is_above(value.plus(&self.change(&gradient, &centre))))
            || (is_proper && on_face().is_some_and(|it| it.stays_above(weights, allowed)))
    }

    /// Holds f(x) - f(centre) all over the box.
    pub(super) fn change(&self, gradient: &[Span], centre: &[Span]) -> Span {
        let terms = self.free.iter().zip(gradient);
        let terms = terms.map(|(&at, slope)| slope.times(&self.spans[at].minus(&centre[at])));
        terms.fold(Span::point(0), |sum, term| sum.plus(&term))
    }
}

/// The finite end of a side toward which a function with this slope never rises.
fn lowest_end(side: &Span, slope: &Span) -> Option<Span> {
    let ends =
        [(&side.low, slope.low.value >= Real::ZERO), (&side.high, slope.high.value <= Real::ZERO)];
    let lowest = ends.into_iter().find(|(end, is_lowest)| *is_lowest && !end.value.is_infinite());
    lowest.map(|(end, _)| Span::point(end.value.clone()))
}

fn factor(weight: f64) -> Option<Span> {
    weight.is_finite().then(|| Span::point(Real::Inline(weight)))
}

/// The values of a combination of spans.
pub fn combine(weights: &Weights, spans: &[Span]) -> Option<Span> {
    weights.iter().try_fold(Span::point(0), |sum, &(place, weight)| {
        Some(sum.plus(&factor(weight)?.times(spans.get(place)?)))
    })
}

/// One row of a matrix, as a combination of some equations.
pub fn weights(row: &[f64], equations: &[Place]) -> Weights {
    equations.iter().copied().zip(row.iter().copied()).collect()
}
