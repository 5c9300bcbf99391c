//! Computing an argument from the others, for the evaluator. Apart from plain interval arithmetic,
//! a bound is only ever proposed here, and kept once the slice beyond it has no solution.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::meaning::{confined, solvable};
use super::real::Real;
use super::span::{End, Span};
use crate::syntax::Relation::{self, *};

/// The longest exact value that is computed, and the longest bound of a wider span, in bits.
const VALUE_BITS: u32 = 1 << 16;
const BOUND_BITS: u32 = 1 << 9;

/// A part of `spans[position]` that holds this argument of every solution in the box.
pub fn project(relation: Relation, spans: &[Span], position: usize) -> Span {
    let side = &spans[position];
    if let Some(span) = by_arithmetic(relation, spans, position) {
        return side.meet(&shortened(span));
    }
    let mut exact = exact_value(relation, spans, position).map(Span::point).into_iter();
    if let Some(point) = exact.find(|point| confined(relation, spans, position, point) == Ok(true))
    {
        return side.meet(&shortened(point));
    }
    // Each question that reaches a limit is slow, so after the first no more are asked.
    let is_hard = std::cell::Cell::new(false);
    let may_solve = |slice: &Span| {
        let mut sliced = spans.to_vec();
        sliced[position] = side.meet(slice);
        !sliced[position].is_empty()
            && (is_hard.get()
                || solvable(relation, &sliced).inspect_err(|_| is_hard.set(true)) != Ok(false))
    };
    if !may_solve(side) {
        return Span::EMPTY;
    }
    let mirrored = from_lowest(&side.negated(), &|slice| may_solve(&slice.negated()));
    from_lowest(side, &may_solve).meet(&mirrored.negated())
}

fn by_arithmetic(relation: Relation, spans: &[Span], position: usize) -> Option<Span> {
    Some(match (relation.interval_twin(), position, spans) {
        (Uplus, 0, [_, x]) | (Uplus, 1, [x, _]) => x.clone(),
        (Uminus, 0, [_, x]) | (Uminus, 1, [x, _]) => x.negated(),
        (Plus, 0, [_, x, y]) | (Minus, 1, [x, _, y]) => x.plus(y),
        (Plus, 1, [x, _, y]) | (Plus, 2, [x, y, _]) => x.minus(y),
        (Minus, 0, [_, x, y]) | (Minus, 2, [y, x, _]) => x.minus(y),
        (Times, 0, [_, x, y]) | (Div, 1, [x, _, y]) => x.times(y),
        (Times, 1, [x, _, y]) | (Times, 2, [x, y, _]) | (Div, 0, [_, x, y]) if !y.has(0) => {
            if y.positive().is_empty() { x.negated().over(&y.negated()) } else { x.over(y) }
        }
        (Lt, 0, [_, x]) | (Gt, 1, [x, _]) => x.below(true),
        (Le, 0, [_, x]) | (Ge, 1, [x, _]) => x.below(false),
        (Gt, 0, [_, x]) | (Lt, 1, [x, _]) => x.above(true),
        (Ge, 0, [_, x]) | (Le, 1, [x, _]) => x.above(false),
        (twin @ (Cc | Co | Oc | Oo), 0, [_, x, y]) => {
            x.above(matches!(twin, Oc | Oo)).meet(&y.below(matches!(twin, Co | Oo)))
        }
        _ => return None,
    })
}

/// A guess at the one value of an argument when the others are fixed.
fn exact_value(relation: Relation, spans: &[Span], position: usize) -> Option<Real> {
    let others = spans.iter().enumerate().filter(|&(at, _)| at != position);
    let values: Vec<Rational> = others
        .map(|(_, span)| Some(span.as_point()?.rational()?.into_owned()))
        .collect::<Option<_>>()?;
    let root = |x: &Rational, n: u32| {
        let [top, bottom] = [x.numer(), x.denom()].map(|part| part.clone().abs().root(n));
        Rational::from((top, bottom)) * x.clone().signum()
    };
    let power =
        |x: &Rational, n: u32| (bits(x).saturating_mul(n) <= VALUE_BITS).then(|| x.clone().pow(n));
    let value = match (relation, position, &values[..]) {
        (Floor, 0, [b]) => b.clone().floor(),
        (Ceil, 0, [b]) => b.clone().ceil(),
        (Gcd, 0, [b, c]) => Integer::from(b.numer().gcd_ref(c.numer())).into(),
        (Lcm, 0, [b, c]) => Integer::from(b.numer().lcm_ref(c.numer())).into(),
        (Intdiv, 0, [b, c]) if *c > 0 => (b.clone() / c).floor(),
        (Mod, 0, [b, c]) if *c > 0 => b - (b.clone() / c).floor() * c,
        (Abs, _, [x]) => x.clone().abs(),
        (Min | Max, 1 | 2, [a, _]) => a.clone(),
        (Min, 0, [b, c]) => b.min(c).clone(),
        (Max, 0, [b, c]) => b.max(c).clone(),
        (Square, 0, [x]) | (Sqrt, 1, [x]) => power(x, 2)?,
        (Sqrt, 0, [x]) | (Square, 1, [x]) => root(x, 2),
        (Power, 0, [x, n]) | (Root, 1, [x, n]) => power(x, n.numer().to_u32()?)?,
        (Root, 0, [x, n]) | (Power, 1, [x, n]) => root(x, n.numer().to_u32().filter(|&n| n > 0)?),
        _ => return None,
    };
    let is_mirrored = !spans[position].has(&value);
    Some(if is_mirrored { -value } else { value }.into())
}

fn bits(value: &Rational) -> u32 {
    value.numer().significant_bits().max(value.denom().significant_bits())
}

/// Rounds long ends outward, so that no chain of products can make numbers explode.
fn shortened(mut span: Span) -> Span {
    let limit = if span.as_point().is_some() { VALUE_BITS } else { BOUND_BITS };
    let is_long = |end: &End| matches!(&end.value, Real::Big(value) if bits(value) > limit);
    if is_long(&span.low) {
        span.low = End::lower(Real::Inline(span.low.value.approximation().next_down()), true);
    }
    if is_long(&span.high) {
        span.high = End::upper(Real::Inline(span.high.value.approximation().next_up()), true);
    }
    span
}

/// `side` from its lowest solution, which is found by bisection over the `f64` numbers in order.
fn from_lowest(side: &Span, may_solve: &dyn Fn(&Span) -> bool) -> Span {
    let any_below = |bound: &Real| {
        *bound > side.high.value || may_solve(&Span::point(bound.clone()).below(true))
    };
    if any_below(&Real::Inline(side.low.value.approximation().next_up().min(f64::MAX))) {
        return side.clone();
    }
    let number =
        |rank: i64| Real::Inline(f64::from_bits(rank.unsigned_abs()).copysign(rank as f64));
    let last = f64::INFINITY.to_bits() as i64;
    let (mut low, mut high) = (1 - last, last);
    while low + 1 < high {
        let middle = low.midpoint(high);
        if any_below(&number(middle)) { high = middle } else { low = middle }
    }
    let attains = |value: &Real| may_solve(&Span::point(value.clone()));
    let simple = Span::open(number(low), number(high)).simplest();
    let bound = if attains(&simple) && !any_below(&simple) { simple } else { number(low) };
    side.meet(&Span::point(bound.clone()).above(!attains(&bound)))
}
