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
        let Some((gradient, allowed)) = self.combined(weights).zip(combine(weights, self.spans))
        else {
            return false;
        };
        let is_clear = |seeks_least: bool| {
            let centre = self.centre(&gradient, seeks_least);
            let at_centre = self.system.values(&centre, self.precision);
            let at_centre = at_centre.and_then(|values| combine(weights, &values.spans));
            at_centre.is_some_and(|it| !it.plus(&self.change(&gradient, &centre)).meets(&allowed))
        };
        (!allowed.high.value.is_infinite() && is_clear(true))
            || (!allowed.low.value.is_infinite() && is_clear(false))
    }

    /// Holds f(x) - f(centre) all over the box.
    pub(super) fn change(&self, gradient: &[Span], centre: &[Span]) -> Span {
        let terms = self.free.iter().zip(gradient);
        let terms = terms.map(|(&at, slope)| slope.times(&self.spans[at].minus(&centre[at])));
        terms.fold(Span::point(0), |sum, term| sum.plus(&term))
    }

    /// Any point of the closure will do. Where a slope has one sign, an end gives an exact bound.
    fn centre(&self, gradient: &[Span], seeks_least: bool) -> Vec<Span> {
        let mut centre = self.spans.to_vec();
        for (&place, slope) in self.free.iter().zip(gradient) {
            let side = &self.spans[place];
            let is_rising = slope.low.value >= Real::ZERO;
            let end = if is_rising == seeks_least { &side.low.value } else { &side.high.value };
            let is_monotonic = is_rising || slope.high.value <= Real::ZERO;
            let point =
                if is_monotonic && !end.is_infinite() { end.clone() } else { side.midpoint() };
            centre[place] = Span::point(point);
        }
        centre
    }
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
