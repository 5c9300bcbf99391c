//! Irrational values, enclosed by MPFR ever more tightly until a question about them is settled.

use std::cmp::Ordering;

use rug::Float;
use rug::float::Round;

use super::real::Real;
use super::span::Span;
use super::{Limit, PRECISION_LIMIT};

/// A strictly increasing function of MPFR. Only those that grow slowly are used, so that none
/// overflows: a question about `exp` is put to `ln`.
pub type Increasing = fn(&mut Float, Round) -> Ordering;

/// Tries precisions in bits until one gives a result.
pub fn refine<T>(attempt: impl FnMut(u32) -> Option<T>) -> Result<T, Limit> {
    (6..=PRECISION_LIMIT.ilog2()).map(|power| 1 << power).find_map(attempt).ok_or(Limit::Precision)
}

/// The value or limit of the function at `x`: a point, perhaps infinite, or else an open span.
pub fn enclose(function: Increasing, x: &Real, precision: u32) -> Span {
    let bound = |round, widest| {
        let (mut value, rounding) = match x {
            Real::Inline(x) => Float::with_val_round(precision, *x, round),
            Real::Big(x) => Float::with_val_round(precision, &**x, round),
        };
        let exact = function(&mut value, round).is_eq() && rounding.is_eq();
        match value.to_rational() {
            Some(value) => (Real::from(value), exact),
            None if value.is_nan() => (widest, false),
            None => (Real::Inline(value.to_f64()), exact),
        }
    };
    match bound(Round::Down, Real::NEG_INFINITY) {
        (value, true) => Span::point(value),
        (low, false) => Span::open(low, bound(Round::Up, Real::INFINITY).0),
    }
}

/// How `function(x)` compares with `y`. The functions in use have a rational value only where MPFR
/// finds it exactly.
pub fn compare(function: Increasing, x: &Real, y: &Real) -> Result<Ordering, Limit> {
    refine(|precision| {
        let value = enclose(function, x, precision);
        match value.as_point() {
            Some(exact) => Some(exact.cmp(y)),
            None if value.high.value <= *y => Some(Ordering::Less),
            None => (value.low.value >= *y).then_some(Ordering::Greater),
        }
    })
}
