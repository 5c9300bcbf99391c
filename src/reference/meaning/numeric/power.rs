//! Powers and roots, with any set of exponents.

use std::cmp::Ordering;

use rug::ops::Pow;
use rug::{Float, Integer};

use super::enclosure::{enclose, refine};
use super::real::Real;
use super::span::{End, Span};
use super::{Answer, Limit};

pub fn power(a: &Span, b: &Span, n: &Span) -> Answer {
    let (even, odd) = (Exponents::among(n, 2), Exponents::among(n, 1));
    Ok((n.has(0) && a.has(1))
        || odd.raise(a, b)?
        || odd.raise(&a.negated(), &b.negated())?
        || even.raise(a, b)?
        || even.raise(a, &b.negated())?)
}

pub fn root(a: &Span, b: &Span, n: &Span) -> Answer {
    let (even, odd) = (Exponents::among(n, 2), Exponents::among(n, 1));
    Ok(odd.raise(b, a)? || odd.raise(&b.negated(), &a.negated())? || even.raise(b, a)?)
}

/// Every other integer from `first`, within a span.
struct Exponents<'a> {
    span: &'a Span,
    first: Integer,
}

impl Exponents<'_> {
    /// Those of `least`, `least` + 2, and so on, that are in the span.
    fn among(span: &Span, least: i32) -> Exponents<'_> {
        let low = span.at_least(least).integers().low.value.integer().unwrap_or_default();
        let skip = i32::from(low.is_odd() != (least % 2 == 1));
        Exponents { span, first: low + skip }
    }

    /// Whether a base that is not negative has such a power in `results`.
    fn raise(&self, results: &Span, bases: &Span) -> Answer {
        Ok(self.span.has(self.first.clone())
            && ([0, 1].into_iter().any(|fixed| results.has(fixed) && bases.has(fixed))
                || self.raise_above_one(results, bases)?
                || self.raise_above_one(&results.inverses(), &bases.inverses())?))
    }

    /// Both ends of the powers grow with the exponent. So the first exponent that takes the upper
    /// end as far as the results is the only one to try.
    fn raise_above_one(&self, results: &Span, bases: &Span) -> Answer {
        let [results, bases] = [results, bases].map(|span| span.meet(&Span::point(1).above(true)));
        if results.is_empty() || bases.is_empty() {
            return Ok(false);
        }
        let falls_short = |n: &Integer| -> Answer {
            Ok(self.span.has(n.clone()) && compare_ends(&bases.high, n, &results.low)?.is_lt())
        };
        let mut n = self.first.clone();
        if falls_short(&n)? {
            let mut stride = Integer::from(2);
            while falls_short(&(n.clone() + &stride))? {
                stride <<= 1;
            }
            while stride > 2 {
                stride >>= 1;
                if falls_short(&(n.clone() + &stride))? {
                    n += &stride;
                }
            }
            n += 2;
        }
        Ok(self.span.has(n.clone()) && compare_ends(&bases.low, &n, &results.high)?.is_le())
    }
}

fn compare_ends(base: &End, n: &Integer, bound: &End) -> Result<Ordering, Limit> {
    Ok(compare(&base.value, n, &bound.value)?.then(base.nudge.cmp(&bound.nudge)))
}

/// How `base`ⁿ compares with `bound`, when all three are at least 1.
fn compare(base: &Real, n: &Integer, bound: &Real) -> Result<Ordering, Limit> {
    let (Some(x), Some(y)) = (base.rational(), bound.rational()) else {
        return Ok(base.cmp(bound));
    };
    if *x == 1 || *y == 1 {
        return Ok(x.cmp(&y));
    }
    // A power whose numerator is longer than the bound's differs from it, and logarithms tell how.
    let least_bits = Integer::from(n * (x.numer().significant_bits() - 1));
    if let Some(n) = n.to_u32().filter(|_| least_bits <= y.numer().significant_bits() + 512) {
        return Ok(x.into_owned().pow(n).cmp(&y));
    }
    refine(|precision| {
        let power = enclose(Float::ln_round, base, precision).times(&Span::point(n.clone()));
        let bound = enclose(Float::ln_round, bound, precision);
        (!power.meets(&bound)).then(|| power.low.cmp(&bound.low))
    })
}
