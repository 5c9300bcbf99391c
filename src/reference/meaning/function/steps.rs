//! The functions whose values are integers. Each gives the least and the greatest on a span.

use smallvec::smallvec;

use super::{HALF, Image, Regularity};
use crate::reference::meaning::numeric::{End, Real, Span};

pub fn image(values: Span) -> Image {
    let is_constant = values.as_point().is_some();
    let regularity = if is_constant { Regularity::Continuous } else { Regularity::Defined };
    Image { pieces: smallvec![values], is_integral: true, regularity }
}

pub fn sign(x: &Span) -> Span {
    let sign = |end: &End| end.cmp(&End::lower(Real::ZERO, false)) as i32;
    Span::closed(sign(&x.low), sign(&x.high))
}

pub fn floor(x: &Span) -> Span {
    let fractions = Span { low: End::lower(Real::ZERO, false), high: End::upper(Real::ONE, true) };
    x.minus(&fractions).integers()
}

/// Moves each number away from zero by `push`, and then cuts off its fraction.
pub fn toward_zero(x: &Span, push: &Span) -> Span {
    let sizes = |x: &Span| floor(&x.at_least(0).plus(push));
    sizes(x).hull(&sizes(&x.negated()).negated())
}

pub fn nearest_even(x: &Span) -> Span {
    let reach = HALF.hull(&HALF.negated());
    let mut values = x.plus(&reach).integers();
    let untied = x.plus(&reach.interior());
    for (end, inward) in [(&mut values.low, 1), (&mut values.high, -1)] {
        if end.value.integer().is_some_and(|it| it.is_odd()) && !untied.has(end.value.clone()) {
            end.value = &end.value + &inward.into();
        }
    }
    values
}
