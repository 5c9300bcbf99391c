//! Powers, roots and decimal logarithms, which are rational at more points than MPFR can hold.

use rug::float::Round;
use rug::ops::{Pow, PowAssignRound};
use rug::{Float, Integer, Rational};
use smallvec::smallvec;

use super::rounding::{BINARY64, Bound, rising};
use super::{Image, Pieces};
use crate::reference::meaning::numeric::{End, Real, Span};

/// xʸ, where x > 0, or x = 0 and y > 0.
pub fn real(x: &Span, y: &Span, precision: u32) -> Image {
    let zero = x.has(0) && !y.positive().is_empty();
    let values =
        of_positive(x, y, precision).hull(&if zero { Span::point(0) } else { Span::EMPTY });
    let is_defined = *x == x.positive() || (*x == x.at_least(0) && *y == y.positive());
    Image::new(smallvec![values], is_defined)
}

/// xⁿ for one integer n, where 0⁰ is 1.
pub fn integer(x: &Span, n: &Span, precision: u32) -> Image {
    with_integer(n, |whole| match whole.is_zero() {
        true => Image::continuous(Span::point(1)),
        false => mirrored(x, n, Some(if whole.is_odd() { -1 } else { 1 }), precision),
    })
}

/// The nth root for one integer n that is not 0. A negative number has only odd roots.
pub fn root(x: &Span, n: &Span, precision: u32) -> Image {
    with_integer(n, |whole| {
        if whole.is_zero() {
            return Image::new(Pieces::new(), false);
        }
        let sign = whole.is_odd().then_some(-1);
        let exponent = Span::point(Real::compact(Rational::from(whole).recip()));
        mirrored(x, &exponent, sign, precision)
    })
}

fn with_integer(n: &Span, image: impl FnOnce(Integer) -> Image) -> Image {
    match n.as_point().and_then(Real::integer) {
        Some(whole) => image(whole),
        None if n.integers().is_empty() => Image::new(Pieces::new(), false),
        None => Image::new(smallvec![Span::ALL], false),
    }
}

/// The power with one exponent. At a negative x it is `sign` times that of -x, or has no value.
fn mirrored(x: &Span, exponent: &Span, sign: Option<i32>, precision: u32) -> Image {
    let mut pieces: Pieces = smallvec![real(x, exponent, precision).hull()];
    if let Some(sign) = sign {
        let sizes = of_positive(&x.negated(), exponent, precision);
        pieces.push(if sign < 0 { sizes.negated() } else { sizes });
    }
    let has_pole = x.has(0) && exponent.positive().is_empty();
    Image::new(pieces, !has_pole && (sign.is_some() || x.negative().is_empty()))
}

/// The powers of the positive members of `x`. The lines x = 1 and y = 0 cut the box into parts
/// where the power is strictly monotonic in both, so its extremes are at two corners.
fn of_positive(x: &Span, y: &Span, precision: u32) -> Span {
    let x = x.positive();
    if x.is_empty() {
        return Span::EMPTY;
    }
    let mut values = if x.has(1) || y.has(0) { Span::point(1) } else { Span::EMPTY };
    let [below_one, above_one] = Span::point(1).outside().map(|side| x.meet(&side));
    for (x, rises_with_y) in [(below_one, false), (above_one, true)] {
        for (y, rises_with_x) in [(y.negative(), false), (y.positive(), true)] {
            if x.is_empty() || y.is_empty() {
                continue;
            }
            let corner = |round| {
                let base = extreme(&x, rises_with_x, round);
                at_corner(base, extreme(&y, rises_with_y, round), round, precision)
            };
            values = values.hull(&Span { low: corner(Round::Down), high: corner(Round::Up) });
        }
    }
    values
}

/// The end that takes the result furthest in the direction `round`, and its own way outward.
fn extreme(side: &Span, is_rising: bool, round: Round) -> (&End, Round) {
    if is_rising == (round == Round::Down) {
        (&side.low, Round::Down)
    } else {
        (&side.high, Round::Up)
    }
}

fn at_corner(x: (&End, Round), y: (&End, Round), round: Round, precision: u32) -> End {
    let is_binary64 = |end: &End| precision == BINARY64 && matches!(end.value, Real::Inline(_));
    if !(is_binary64(x.0) && is_binary64(y.0))
        && let Some(value) = rational_power(&x.0.value, &y.0.value, precision)
    {
        let end = if round == Round::Down { End::lower } else { End::upper };
        return end(Real::compact(value), x.0.is_open() || y.0.is_open());
    }
    let mut base = Bound::of(x.0, x.1, precision);
    let exponent = Bound::of(y.0, y.1, precision);
    base.is_open |= exponent.is_open;
    base.through(|base, round| base.pow_assign_round(&exponent.value, round), round, precision)
}

/// The power of a positive number, if it is rational and not far longer than the precision.
fn rational_power(x: &Real, y: &Real, precision: u32) -> Option<Rational> {
    let x = x.rational().filter(|x| **x > 0)?;
    let y = y.rational()?;
    let degree = y.denom().to_u32()?;
    let exponent = y.numer().to_i32()?;
    let bits = x.numer().significant_bits().max(x.denom().significant_bits());
    let length = u64::from(bits / degree) * u64::from(exponent.unsigned_abs());
    if degree > bits || length > 16 * u64::from(precision) {
        return None;
    }
    let root = |whole: &Integer| {
        let (root, rest) = whole.clone().root_rem(Integer::new(), degree);
        rest.is_zero().then_some(root)
    };
    Some(Rational::from((root(x.numer())?, root(x.denom())?)).pow(exponent))
}

/// MPFR holds 1000 exactly, but not 1/1000: the inverse of an integer is turned over.
pub fn log10(x: &Span, precision: u32) -> Image {
    let positive = x.positive();
    let mut values = rising(Float::log10_round, &positive, precision);
    let is_inverse = |end: &End| matches!(&end.value, Real::Big(value) if *value.numer() == 1);
    if is_inverse(&x.low) || is_inverse(&x.high) {
        values = values.meet(&rising(Float::log10_round, &x.inverses(), precision).negated());
    }
    Image::new(smallvec![values], *x == positive)
}
