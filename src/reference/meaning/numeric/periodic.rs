//! The circular functions and their inverses. Each asks whether `a = f(b)` somewhere in the box.
//!
//! On one branch, x = π·(g(y) + offset + k·period) for an increasing g. The box holds a solution
//! when the values of k that it allows include an integer, or zero for an inverse function.

use rug::Float;

use super::enclosure::{Increasing, enclose, refine};
use super::real::Real;
use super::span::{End, Span};
use super::{Answer, Limit};

struct Branch {
    inverse: Increasing,
    offset: f64,
    period: i32,
}

impl Branch {
    /// The branch of the sine that rises through zero at `offset`·π.
    fn sine(offset: f64, y: &Span, x: &Span) -> Result<Span, Limit> {
        let branch = Branch { inverse: Float::asin_pi_round, offset, period: 2 };
        branch.turns(&y.meet(&Span::closed(-1, 1)), x)
    }

    fn tangent(offset: f64, y: &Span, x: &Span) -> Result<Span, Limit> {
        Branch { inverse: Float::atan_pi_round, offset, period: 1 }.turns(y, x)
    }

    /// The integers k that give a solution.
    fn turns(&self, y: &Span, x: &Span) -> Result<Span, Limit> {
        if y.is_empty() {
            return Ok(Span::EMPTY);
        }
        let open = |x: &End, y: &End| x.is_open() || y.is_open();
        let low = End::lower(self.turn(&x.low.value, &y.high.value)?, open(&x.low, &y.high));
        let high = End::upper(self.turn(&x.high.value, &y.low.value)?, open(&x.high, &y.low));
        Ok(Span { low, high }.integers())
    }

    /// The real k of one point, or a number between the same two integers. It is an integer only
    /// at x = 0, where MPFR is exact.
    fn turn(&self, x: &Real, y: &Real) -> Result<Real, Limit> {
        if x.is_infinite() {
            return Ok(x.clone());
        }
        refine(|precision| {
            let pi = enclose(Float::atan_round, &Real::INFINITY, precision).times(&Span::point(2));
            let angle =
                enclose(self.inverse, y, precision).plus(&Span::point(Real::Inline(self.offset)));
            let k = Span::point(x.clone()).over(&pi).minus(&angle).over(&Span::point(self.period));
            match k.as_point() {
                Some(exact) => Some(exact.clone()),
                None => k.integers().is_empty().then(|| &k.low.value.floor() + &Real::Inline(0.5)),
            }
        })
    }
}

pub fn sin(a: &Span, b: &Span) -> Answer {
    Ok(!Branch::sine(0.0, a, b)?.is_empty() || !Branch::sine(1.0, &a.negated(), b)?.is_empty())
}

pub fn cos(a: &Span, b: &Span) -> Answer {
    Ok(!Branch::sine(-0.5, a, b)?.is_empty() || !Branch::sine(0.5, &a.negated(), b)?.is_empty())
}

pub fn tan(a: &Span, b: &Span) -> Answer {
    Ok(!Branch::tangent(0.0, a, b)?.is_empty())
}

pub fn cot(a: &Span, b: &Span) -> Answer {
    Ok(!Branch::tangent(0.5, &a.negated(), b)?.is_empty())
}

pub fn arcsin(a: &Span, b: &Span) -> Answer {
    Ok(Branch::sine(0.0, b, a)?.has(0))
}

pub fn arccos(a: &Span, b: &Span) -> Answer {
    Ok(Branch::sine(0.5, &b.negated(), a)?.has(0))
}

pub fn arctan(a: &Span, b: &Span) -> Answer {
    Ok(Branch::tangent(0.0, b, a)?.has(0))
}
