//! The greatest common divisor, the least common multiple and the integer quotient.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;
use smallvec::smallvec;

use super::{Cases, Construction, Deduction, Status, restrict, set_to_hull};
use crate::engine::domain::Interval;
use crate::engine::number::rounding;
use crate::exact::Rational;
use crate::syntax::Relation;

/// `gcd` and `lcm` try every pair of operands when there are at most this many.
const MAX_PAIRS: u128 = 1024;

pub fn narrow(relation: Relation, arguments: &mut [Interval]) -> Status {
    let [a, b, c] = arguments else { return Status::Pending };
    if relation == Relation::Intdiv {
        return Status::of_box(integer_quotient(a, b, c), arguments);
    }
    loop {
        let before = [*a, *b, *c];
        let naturals = [&mut *a, &mut *b, &mut *c].into_iter().all(|x| {
            *x = x.intersect(Interval::NON_NEGATIVE).integers();
            !x.is_empty()
        });
        if !(naturals
            && if relation == Relation::Gcd { gcd_bounds(a, b, c) } else { lcm_bounds(a, b, c) })
        {
            return Status::Failed;
        }
        if [*a, *b, *c] == before {
            break;
        }
    }
    match solutions(relation, [*a, *b, *c]) {
        Some(solutions) => Status::of_box(set_to_hull([a, b, c], solutions), arguments),
        None => Status::Pending,
    }
}

fn is_positive(x: Interval) -> bool {
    x.is_subset(Interval::POSITIVE)
}

/// A divisor of a positive number is positive, and no greater.
fn divides(divisor: &mut Interval, multiple: &mut Interval) -> bool {
    !is_positive(*multiple)
        || restrict(divisor, multiple.at_most().intersect(Interval::POSITIVE))
            && restrict(multiple, divisor.at_least())
}

fn gcd_bounds(a: &mut Interval, b: &mut Interval, c: &mut Interval) -> bool {
    if *a == Interval::ZERO {
        return restrict(b, *a) && restrict(c, *a);
    }
    divides(a, b) && divides(a, c) && restrict(a, b.hull(*c).at_most())
}

fn lcm_bounds(a: &mut Interval, b: &mut Interval, c: &mut Interval) -> bool {
    if *b == Interval::ZERO || *c == Interval::ZERO {
        return restrict(a, Interval::ZERO);
    }
    (!is_positive(b.hull(*c)) || restrict(a, Interval::POSITIVE))
        && divides(b, a)
        && divides(c, a)
        && restrict(a, rounding::product(b.high(), c.high()).at_most())
}

/// The naturals of an interval that has been narrowed to them. No bound stands as `u128::MAX`.
pub fn naturals(x: Interval) -> RangeInclusive<u128> {
    let last = x.high() as u128 - u128::from(x.high_open() && x.high().is_finite());
    x.low() as u128 + u128::from(x.low_open())..=last
}

/// The cells of every solution of `gcd` or `lcm`, if the box is small.
fn solutions(
    relation: Relation,
    [a, b, c]: [Interval; 3],
) -> Option<impl Iterator<Item = [Interval; 3]>> {
    let count = |x: Interval| (naturals(x).end() - naturals(x).start()).saturating_add(1);
    let pairs = naturals(b).flat_map(move |b| naturals(c).map(move |c| (b, c)));
    let cells = pairs.map(move |(b, c)| {
        let gcd = b.gcd(&c);
        // A product that saturates is past the last binary32 number, like the true one.
        let result =
            if relation == Relation::Gcd { gcd } else { (b / gcd.max(1)).saturating_mul(c) };
        [result, b, c].map(rounding::natural)
    });
    (count(b).saturating_mul(count(c)) <= MAX_PAIRS)
        .then(|| cells.filter(move |cell| cell[0].is_subset(a)))
}

/// The least and the greatest of some integers.
type Bounds = [Rational; 2];

/// a = ⌊b/c⌋ on integers with c ≥ 1, that is, a·c ≤ b < (a + 1)·c.
fn integer_quotient(a: &mut Interval, b: &mut Interval, c: &mut Interval) -> bool {
    // No bound stands as one so far out that the same cells hold solutions, b's beyond every a·c.
    let (Some(quotients), Some(dividends), Some(divisors)) =
        (bounds(*a, 1e60), bounds(*b, 1e150), bounds(c.intersect(Interval::POSITIVE), 1e60))
    else {
        return false;
    };
    let Some(divisors) = feasible_divisors(&quotients, &dividends, divisors) else { return false };
    // Each bound of a and b is monotone in c, so it is reached at the least or the greatest divisor.
    let reached = |bound: &dyn Fn(&Rational) -> Rational| {
        Interval::enclosing(&bound(&divisors[0])).hull(Interval::enclosing(&bound(&divisors[1])))
    };
    let quotient = |end: usize| reached(&|c| floor_of(&dividends[end], c));
    let least = reached(&|c| &quotients[0] * c);
    let greatest = reached(&|c| (&quotients[1] + Rational::ONE) * c - Rational::ONE);
    restrict(a, quotient(0).hull(quotient(1)))
        && restrict(b, least.hull(greatest))
        && restrict(c, reached(&Rational::clone))
        && [a, b].into_iter().all(|x| restrict(x, x.integers()))
}

fn bounds(x: Interval, far: f64) -> Option<Bounds> {
    let x = Some(x.integers()).filter(|x| !x.is_empty())?;
    let end = |value: f32| Rational::from_f64(f64::from(value).clamp(-far, far));
    let step = |open: bool| Rational::from(i64::from(open));
    Some([end(x.low())? + step(x.low_open()), end(x.high())? - step(x.high_open())])
}

/// ⌊x/y⌋, for y ≠ 0.
fn floor_of(x: &Rational, y: &Rational) -> Rational {
    x.checked_div(y).map_or(Rational::ZERO, |ratio| ratio.floor())
}

/// The divisors c that take some dividend to some quotient. Both conditions are linear in c.
fn feasible_divisors(a: &Bounds, b: &Bounds, [mut low, mut high]: Bounds) -> Option<Bounds> {
    for (factor, limit) in
        [(a[0].clone(), b[1].clone()), (-(&a[1] + Rational::ONE), -(&b[0] + Rational::ONE))]
    {
        // factor·c ≤ limit
        if factor.is_positive() {
            high = high.min(floor_of(&limit, &factor));
        } else if factor.is_negative() {
            low = low.max(-floor_of(&-limit, &factor));
        } else if limit.is_negative() {
            return None;
        }
    }
    (low <= high).then_some([low, high])
}

pub fn construct(relation: Relation, fixed: &[Option<Rational>]) -> Construction {
    let signed = relation == Relation::Intdiv;
    if fixed.iter().flatten().any(|x| !x.is_integer() || (x.is_negative() && !signed)) {
        return Construction::False;
    }
    let value = |position, value| Construction::value(fixed, position, value);
    let both = |x: &Rational| {
        Construction::all(smallvec![Deduction::Value(1, x.clone()), Deduction::Value(2, x.clone())])
    };
    let free = if matches!(fixed, [_, None, _]) { 1 } else { 2 };
    use Relation::{Gcd, Intdiv, Lcm};
    match (relation, fixed) {
        (Intdiv, [_, _, Some(c)]) if !c.is_positive() => Construction::False,
        (Intdiv, [_, Some(b), Some(c)]) => value(0, floor_of(b, c)),
        (Intdiv, [Some(a), None, Some(c)]) if c.is_one() => value(1, a.clone()),
        (Intdiv, [Some(a), Some(b), None]) => {
            // Every divisor past |b| gives one quotient, so two of them stand for all.
            let divisors = [Rational::ONE, b.abs() + Rational::from(2)];
            match feasible_divisors(&[a.clone(), a.clone()], &[b.clone(), b.clone()], divisors) {
                Some([low, high]) if low == high => value(2, low),
                divisors => Construction::false_if(divisors.is_none()),
            }
        }
        (Gcd, [_, Some(b), Some(c)]) => value(0, gcd(b, c)),
        (Lcm, [_, Some(b), Some(c)]) => value(0, floor_of(b, &gcd(b, c).max(Rational::ONE)) * c),
        (Gcd, [Some(a), None, None]) if a.is_zero() => both(a),
        (Lcm, [Some(a), None, None]) if a.is_one() => both(a),
        (Gcd, [Some(a), Some(x), None] | [Some(a), None, Some(x)]) => {
            if x.is_zero() {
                value(free, a.clone())
            } else {
                Construction::false_if(gcd(a, x) != *a)
            }
        }
        (Lcm, [Some(a), Some(x), None] | [Some(a), None, Some(x)]) => {
            if x.is_zero() || gcd(a, x) != *x {
                Construction::false_if(a != x)
            } else if has_every_prime_of(&floor_of(a, x), x) {
                // x supplies no prime power of a in full, so the other operand supplies them all.
                value(free, a.clone())
            } else {
                Construction::None
            }
        }
        _ => Construction::None,
    }
}

fn whole(integer: &Rational) -> BigInt {
    integer.to_big().into_raw().0
}

fn gcd(x: &Rational, y: &Rational) -> Rational {
    match (x.to_i64(), y.to_i64()) {
        (Some(x), Some(y)) => x.gcd(&y).into(),
        _ => whole(x).gcd(&whole(y)).into(),
    }
}

fn has_every_prime_of(x: &Rational, positive: &Rational) -> bool {
    whole(x).modpow(&positive.bits().into(), &whole(positive)).is_zero()
}

/// Each divisor of `intdiv` gives a run of quotients and a run of dividends. Tells whether those of
/// the least divisor touch those of the next, as they then do for every later one.
fn runs_touch(a: Interval, b: Interval, c: Interval) -> Option<bool> {
    let ([a0, a1], [b0, b1], [c, _]) = (bounds(a, 1e60)?, bounds(b, 1e150)?, bounds(c, 1e60)?);
    let past = a1 + Rational::ONE;
    let dividends_touch = (&past - &a0) * &c >= a0.max(-past);
    Some(dividends_touch && (&c + Rational::ONE + &b1 - &b0) * &c >= b0.max(-b1))
}

pub fn cases(relation: Relation, narrowed: &[Interval]) -> Cases {
    let &[a, b, c] = narrowed else { return Cases::Connected };
    if relation == Relation::Intdiv {
        // The divisors have no gap. With only one of them, the other arguments have none either.
        return if a.is_point() && b.is_point() || runs_touch(a, b, c) == Some(true) {
            Cases::Connected
        } else {
            Cases::halved(narrowed, 2)
        };
    }
    solutions(relation, [a, b, c]).map_or(Cases::Connected, Cases::exactly)
}
