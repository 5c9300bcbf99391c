//! Ends of spans on their way through MPFR, always rounded outward.

use std::cmp::Ordering;

use rug::Float;
use rug::float::Round;

use crate::reference::meaning::numeric::{End, Real, Span};

/// The bits of a binary64 number, and the least precision.
pub const BINARY64: u32 = 53;
/// More bits for an argument that must be rounded, so that this seldom shows in the result.
pub const GUARD: u32 = 64;
/// Binary exponents are kept within this many times the precision, or exp(1e9) would fill memory.
const RANGE: u32 = 64;

/// A function of MPFR. It says whether its result was rounded.
pub type Mpfr = fn(&mut Float, Round) -> Ordering;

pub fn to_float(value: &Real, precision: u32, round: Round) -> (Float, Ordering) {
    match value {
        // Adding zero takes the sign off a negative zero.
        Real::Inline(value) => Float::with_val_round(precision, value + 0.0, round),
        Real::Big(value) => Float::with_val_round(precision, &**value, round),
    }
}

/// The exact value of a float that is not NaN.
pub fn to_real(value: &Float) -> Real {
    let near = value.to_f64();
    let long = (*value != near).then(|| value.to_rational()).flatten();
    long.map_or(Real::Inline(near), Real::from)
}

/// An end of a span as a float.
#[derive(Clone)]
pub struct Bound {
    pub value: Float,
    pub is_open: bool,
}

impl Bound {
    /// The end, moved in the direction `round` if it does not fit.
    pub fn of(end: &End, round: Round, precision: u32) -> Bound {
        let guard = if matches!(end.value, Real::Big(_)) { GUARD } else { 0 };
        let (value, rounding) = to_float(&end.value, precision + guard, round);
        Bound { value, is_open: end.is_open() || rounding.is_ne() }
    }

    /// The value of a function there, as a lower end if `round` is down, and else as an upper one.
    pub fn through(
        mut self,
        function: impl FnOnce(&mut Float, Round) -> Ordering,
        round: Round,
        precision: u32,
    ) -> End {
        self.is_open |= function(&mut self.value, round).is_ne();
        self.is_open |= self.value.set_prec_round(precision, round).is_ne();
        self.is_open |= confine(&mut self.value, round, precision).is_ne();
        let is_open = self.is_open || !self.value.is_finite();
        match (round == Round::Down, self.value.is_nan()) {
            (true, true) => Span::ALL.low,
            (false, true) => Span::ALL.high,
            (true, false) => End::lower(to_real(&self.value), is_open),
            (false, false) => End::upper(to_real(&self.value), is_open),
        }
    }
}

/// Rounds a number whose exponent is out of range to a power of two, to zero or to an infinity.
fn confine(value: &mut Float, round: Round, precision: u32) -> Ordering {
    let limit = (RANGE * precision) as i32;
    let Some(exponent) = value.get_exp().filter(|exponent| exponent.abs() > limit) else {
        return Ordering::Equal;
    };
    let is_shrinking = value.is_sign_positive() == (round == Round::Down);
    let size = match (exponent > 0, is_shrinking) {
        (true, true) => Float::with_val(precision, 1) << (limit - 1),
        (true, false) => Float::with_val(precision, f64::INFINITY),
        (false, true) => Float::with_val(precision, 0),
        (false, false) => Float::with_val(precision, 1) >> limit,
    };
    *value = size.copysign(value);
    if round == Round::Down { Ordering::Less } else { Ordering::Greater }
}

/// The image of a span on which the function strictly increases.
pub fn rising(function: Mpfr, x: &Span, precision: u32) -> Span {
    if x.is_empty() {
        return Span::EMPTY;
    }
    let end = |end, round| Bound::of(end, round, precision).through(function, round, precision);
    Span { low: end(&x.low, Round::Down), high: end(&x.high, Round::Up) }
}

/// The image of a span on which the function strictly decreases.
pub fn falling(function: Mpfr, x: &Span, precision: u32) -> Span {
    if x.is_empty() {
        return Span::EMPTY;
    }
    let end = |end, round: Round| {
        Bound::of(end, round.reverse(), precision).through(function, round, precision)
    };
    Span { low: end(&x.high, Round::Down), high: end(&x.low, Round::Up) }
}

/// The span with its long ends rounded outward, so that no chain of products makes them explode.
pub fn shortened(span: Span, precision: u32) -> Span {
    if span.is_empty() {
        return Span::EMPTY;
    }
    let short = |end: End, round| match &end.value {
        Real::Big(value) if is_long(value, precision) => {
            let bound = Bound::of(&end, round, 2 * precision);
            bound.through(|_, _| Ordering::Equal, round, 2 * precision)
        }
        _ => end,
    };
    Span { low: short(span.low, Round::Down), high: short(span.high, Round::Up) }
}

fn is_long(value: &rug::Rational, precision: u32) -> bool {
    [value.numer(), value.denom()].into_iter().any(|part| {
        let bits = part.significant_bits();
        let zeros = part.find_one(0).unwrap_or(0);
        bits - zeros > 4 * precision || bits > 2 * RANGE * precision
    })
}
