//! Integer parts, quotients and remainders.

use super::real::Real;
use super::span::{End, Span};
use super::{Answer, Limit, SEARCH_LIMIT};

#[inline]
pub fn is_one_integer(span: &Span) -> bool {
    span.as_point().is_some_and(|value| value.floor() == *value)
}

/// The reals whose floor is in `a`.
fn with_floor(a: &Span) -> Span {
    a.integers()
        .plus(&Span { low: End::lower(Real::ZERO, false), high: End::upper(Real::ONE, true) })
}

pub fn floor(a: &Span, b: &Span) -> bool {
    seed!(
        "floor reaches the next integer",
        return b.meets(&a.integers().plus(&Span::closed(0, 1)))
    );
    b.meets(&with_floor(a))
}

/// For one divisor c, the dividends with a quotient in `a` form an interval with integer ends.
/// So only c needs to be kept whole.
pub fn intdiv(a: &Span, b: &Span, c: &Span) -> bool {
    let (ratios, b, c) = (with_floor(a), b.integers(), c.at_least(1));
    let has_divisor =
        |b: &Span, ratios: &Span| !c.meet(&b.positive().over(ratios)).integers().is_empty();
    (b.has(0) && ratios.has(0) && !c.integers().is_empty())
        || has_divisor(&b, &ratios)
        || has_divisor(&b.negated(), &ratios.negated())
}

/// b = a + k·c with 0 ≤ a < c. For one integer k, eliminating a leaves three conditions on c:
/// it is above some a, k·c is some b - a, and (k + 1)·c is above some b.
pub fn modulo(a: &Span, b: &Span, c: &Span) -> Answer {
    let a = a.at_least(0).meet(&c.below(true));
    let c = c.meet(&a.above(true));
    let (multiples, beyond, one) = (b.minus(&a), b.above(true), Span::point(1));
    let quotients = multiples.over(&c).meet(&beyond.over(&c).minus(&one));
    any_integer(&quotients, |k| {
        let products = k.times(&c).meet(&multiples);
        let divisors = match k.low.value.cmp(&Real::ZERO) {
            std::cmp::Ordering::Greater => products.over(k),
            std::cmp::Ordering::Less => products.negated().over(&k.negated()),
            std::cmp::Ordering::Equal if products.is_empty() => Span::EMPTY,
            std::cmp::Ordering::Equal => c.clone(),
        };
        Ok(k.plus(&one).times(&divisors).meets(&beyond))
    })
}

/// Tries the integers of a span, each as a point, outward from the one nearest to zero.
pub fn any_integer(span: &Span, mut test: impl FnMut(&Span) -> Answer) -> Answer {
    let span = span.integers();
    if span.is_empty() {
        return Ok(false);
    }
    let start = Real::ZERO.clamp(span.low.value.clone(), span.high.value.clone());
    for distance in 0..SEARCH_LIMIT {
        let pair = [distance, -distance - 1].map(|offset| Span::point(&start + &offset.into()));
        if !pair.iter().any(|candidate| candidate.meets(&span)) {
            return Ok(false);
        }
        for candidate in pair.iter().filter(|candidate| candidate.meets(&span)) {
            if test(candidate)? {
                return Ok(true);
            }
        }
    }
    Err(Limit::Search)
}
