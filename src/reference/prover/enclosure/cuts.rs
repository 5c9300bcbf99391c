//! Where to cut a span: first by sign, then by order of magnitude, then near its middle.

use rug::float::Round;
use rug::{Float, Rational};

use crate::reference::meaning::function::{BINARY64, to_float, to_real};
use crate::reference::meaning::numeric::{Real, Span};

/// Toward zero and infinity, exponents double up to this size, and then grow by it.
const LONGEST_LEAP: i32 = 1 << 12;

/// A short number strictly inside a span that is not a point.
pub fn cut(side: &Span) -> Real {
    if side.high.value <= Real::ZERO {
        return -&cut(&side.negated());
    }
    if side.low.value < Real::ZERO {
        return Real::ZERO;
    }
    let leap = |exponent: i32| (exponent.abs() + 2).min(LONGEST_LEAP);
    let power = match (exponent(&side.low.value), exponent(&side.high.value)) {
        (None, None) => 0,
        (None, Some(high)) if high > 1 => 0,
        (None, Some(high)) => high - leap(high),
        (Some(low), None) if low < 0 => 0,
        (Some(low), None) => low + leap(low),
        (Some(low), Some(high)) if high - low > 3 => low.midpoint(high),
        (Some(_), Some(high)) => return near_middle(side, high),
    };
    to_real(&(Float::with_val(BINARY64, 1) << power))
}

/// A curve often touches a bound at a simple fraction, so one is preferred while the span is wide.
fn near_middle(side: &Span, exponent: i32) -> Real {
    let bits = shared_bits(side);
    let middle = side.midpoint();
    if bits < 12 && (-6..12).contains(&exponent) {
        let quarter = |end: &Real| &(end + &middle) * &Real::Inline(0.5);
        return Span::closed(quarter(&side.low.value), quarter(&side.high.value)).simplest();
    }
    let exact = middle.rational().map_or_else(Rational::new, |it| it.into_owned());
    to_real(&Float::with_val(bits + 3, exact))
}

/// The e with 2^(e-1) ≤ |value| < 2^e. Zero and the infinities have none.
pub fn exponent(value: &Real) -> Option<i32> {
    to_float(value, BINARY64, Round::Zero).0.get_exp()
}

/// About how many leading bits the ends of a span have in common.
pub fn shared_bits(side: &Span) -> u32 {
    if !side.is_bounded() {
        return 0;
    }
    let size = exponent(&side.low.value).max(exponent(&side.high.value));
    let width = exponent(&(&side.high.value + &-&side.low.value));
    size.zip(width).map_or(0, |(size, width)| (size - width).max(0).unsigned_abs())
}
