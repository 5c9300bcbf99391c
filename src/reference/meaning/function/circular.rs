//! The circular functions. Between two multiples of π/2, each is strictly monotonic.

use rug::float::{Constant, Round};
use rug::{Float, Integer};
use smallvec::smallvec;

use super::rounding::{Bound, GUARD, Mpfr, falling};
use super::{Image, Pieces, Regularity};
use crate::reference::meaning::numeric::{End, Real, Span};

pub fn pi(precision: u32) -> Span {
    falling(Float::acos_round, &Span::point(-1), precision)
}

/// A bounded span with floats for ends.
struct Arc {
    low: Bound,
    high: Bound,
    /// The least and greatest k for which kπ/2 may be on it. None is if they are out of order.
    quarters: [Integer; 2],
    precision: u32,
}

impl Arc {
    fn new(x: &Span, precision: u32) -> Option<Arc> {
        x.is_bounded().then_some(())?;
        let (low, first) = Arc::end(&x.low, Round::Down, precision)?;
        let (high, last) = Arc::end(&x.high, Round::Up, precision)?;
        Some(Arc { low, high, quarters: [first, last], precision })
    }

    /// The end as a float, and the nearest k inward for which kπ/2 may be on the arc.
    fn end(end: &End, round: Round, precision: u32) -> Option<(Bound, Integer)> {
        // The bits before the point only count whole turns.
        let whole_bits = match &end.value {
            Real::Inline(value) => value.abs().clamp(1.0, f64::MAX).log2() as u32,
            Real::Big(value) => {
                value.numer().significant_bits().saturating_sub(value.denom().significant_bits())
            }
        };
        let is_exact = matches!(end.value, Real::Inline(_));
        let bound = Bound::of(end, round, precision + if is_exact { 0 } else { whole_bits });
        if bound.value.is_zero() && bound.is_open {
            return Some((bound, Integer::from(end.nudge)));
        }
        let bits = precision + whole_bits + GUARD;
        let pi_round = if bound.value.is_sign_positive() { round.reverse() } else { round };
        let half_pi = Float::with_val_round(bits, Constant::Pi, pi_round).0 >> 1;
        let quarters = Float::with_val_round(bits, &bound.value / &half_pi, round).0;
        Some((bound, quarters.to_integer_round(round.reverse())?.0))
    }

    /// How many k may be on it that leave this remainder, counting up to 2.
    fn count(&self, remainder: u32, modulus: u32) -> usize {
        let [first, last] = &self.quarters;
        let skip = (remainder + modulus - first.mod_u(modulus)) % modulus;
        let room = Integer::from(last - first);
        [skip, skip + modulus].into_iter().filter(|&offset| room >= offset).count()
    }

    fn value(&self, at: &Bound, function: Mpfr, round: Round) -> End {
        at.clone().through(function, round, self.precision)
    }

    /// The image by a function that rises from its value at `from` to that at `to`, but for poles.
    fn branches(&self, function: Mpfr, [from, to]: [&Bound; 2], poles: usize) -> Image {
        let low = self.value(from, function, Round::Down);
        let high = self.value(to, function, Round::Up);
        let pieces = match poles {
            0 => smallvec![Span { low, high }],
            1 => smallvec![Span { low, ..Span::ALL }, Span { high, ..Span::ALL }],
            _ => smallvec![Span::ALL],
        };
        Image::new(pieces, poles == 0)
    }
}

/// The sine or the cosine, whichever has a crest at `crest`·π/2.
pub fn wave(function: Mpfr, crest: u32, x: &Span, precision: u32) -> Image {
    let mut values = Span::closed(-1, 1);
    if let Some(arc) = Arc::new(x, precision) {
        let ends = |round| [&arc.low, &arc.high].map(|end| arc.value(end, function, round));
        if arc.count(crest + 2, 4) == 0 {
            let [first, last] = ends(Round::Down);
            values.low = first.min(last);
        }
        if arc.count(crest, 4) == 0 {
            let [first, last] = ends(Round::Up);
            values.high = first.max(last);
        }
    }
    Image::continuous(values)
}

pub fn tangent(x: &Span, precision: u32) -> Image {
    match Arc::new(x, precision) {
        Some(arc) => arc.branches(Float::tan_round, [&arc.low, &arc.high], arc.count(1, 2)),
        None => Image::new(smallvec![Span::ALL], false),
    }
}

/// The cotangent of a positive span.
pub fn cotangent(x: &Span, precision: u32) -> Image {
    match Arc::new(x, precision) {
        Some(arc) => arc.branches(Float::cot_round, [&arc.high, &arc.low], arc.count(0, 2)),
        None => Image::new(smallvec![Span::ALL], false),
    }
}

/// The angle of the point (x, y), in (-π, π]. The origin has none.
pub fn angle(y: &Span, x: &Span, precision: u32) -> Image {
    let mut pieces: Pieces = smallvec![
        upper_angle(&y.positive(), x, precision),
        upper_angle(&y.negated().positive(), x, precision).negated(),
    ];
    if y.has(0) && !x.positive().is_empty() {
        pieces.push(Span::point(0));
    }
    let meets_cut = y.has(0) && !x.negative().is_empty();
    if meets_cut {
        pieces.push(pi(precision));
    }
    let mut image = Image::new(pieces, !(y.has(0) && x.has(0)));
    if meets_cut && !y.negative().is_empty() {
        image.regularity = image.regularity.min(Regularity::Defined);
    }
    image
}

/// Where y > 0, the angle falls as x grows, and tends to π/2 as y grows. It is never rational.
fn upper_angle(y: &Span, x: &Span, precision: u32) -> Span {
    if y.is_empty() {
        return Span::EMPTY;
    }
    let corner = |x: &End, is_flat: bool, round: Round| {
        let x = Bound::of(x, round.reverse(), precision).value;
        let (y, outward) = if is_flat { (&y.low, Round::Down) } else { (&y.high, Round::Up) };
        let y = Bound { is_open: true, ..Bound::of(y, outward, precision) };
        y.through(|y, round| y.atan2_round(&x, round), round, precision)
    };
    Span {
        low: corner(&x.high, x.high.value > Real::ZERO, Round::Down),
        high: corner(&x.low, x.low.value < Real::ZERO, Round::Up),
    }
}
