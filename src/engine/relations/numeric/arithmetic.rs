//! The four operations, signs, absolute value, minimum and maximum.

use super::{Cases, Construction, Status, restrict, set_to_hull};
use crate::engine::domain::Interval;
use crate::engine::number::rounding;
use crate::exact::Rational;
use crate::syntax::Relation;

#[inline(always)]
pub fn narrow(relation: Relation, arguments: &mut [Interval]) -> Status {
    match (relation, &mut *arguments) {
        (Relation::Plus, [a, b, c]) | (Relation::Minus, [b, a, c]) => sum(a, b, c),
        _ => narrow_other(relation, arguments),
    }
}

fn narrow_other(relation: Relation, arguments: &mut [Interval]) -> Status {
    let possible = match (relation, &mut *arguments) {
        (Relation::Times, [a, b, c]) => {
            let possible = product(a, b, c, Interval::NON_NEGATIVE);
            let by_zero = (*b == Interval::ZERO) | (*c == Interval::ZERO);
            return Status::of(possible, by_zero | (b.is_point() & c.is_point() & a.is_point()));
        }
        (Relation::Div, [a, b, c]) => product(b, a, c, Interval::POSITIVE),
        (Relation::Uplus, [a, b]) => restrict(a, *b) && restrict(b, *a),
        (Relation::Uminus, [a, b]) => restrict(a, -*b) && restrict(b, -*a),
        (Relation::Abs, [a, b]) => restrict(a, magnitudes(*b)) && restrict_magnitude(b, *a),
        (Relation::Min, [a, b, c]) => return minimum(a, b, c),
        (Relation::Max, [a, b, c]) => {
            (*a, *b, *c) = (-*a, -*b, -*c);
            let status = minimum(a, b, c);
            (*a, *b, *c) = (-*a, -*b, -*c);
            return status;
        }
        _ => return Status::Pending,
    };
    Status::of_box(possible, arguments)
}

/// a = b + c.
#[inline(always)]
fn sum(a: &mut Interval, b: &mut Interval, c: &mut Interval) -> Status {
    #[inline(always)]
    fn by(plus: impl Fn(Interval, Interval) -> Interval, [a, b, c]: [&mut Interval; 3]) -> Status {
        let possible =
            restrict(a, plus(*b, *c)) && restrict(b, plus(*a, -*c)) & restrict(c, plus(*a, -*b));
        Status::of(possible, a.is_point() & b.is_point() & c.is_point())
    }
    #[inline(never)]
    fn rounded(a: &mut Interval, b: &mut Interval, c: &mut Interval) -> Status {
        by(Interval::plus, [a, b, c])
    }
    if a.has_small_integer_ends() & b.has_small_integer_ends() & c.has_small_integer_ends() {
        by(Interval::plus_small, [a, b, c])
    } else {
        rounded(a, b, c)
    }
}

/// a = b·c, where c is negative or in `upper`, which leaves 0 out if c is a divisor.
fn product(a: &mut Interval, b: &mut Interval, c: &mut Interval, upper: Interval) -> bool {
    if b.is_subset(Interval::NON_NEGATIVE) & c.is_subset(upper) {
        return unsigned_product(a, b, c);
    }
    let signed = |x: Interval, negative: bool| if negative { -x } else { x };
    let whole = [*a, *b, *c];
    let quadrant = |(negative_b, negative_c): (bool, bool)| {
        let signs = [negative_b != negative_c, negative_b, negative_c];
        let [mut a, mut b, mut c] = std::array::from_fn(|at| signed(whole[at], signs[at]));
        let possible =
            restrict(&mut b, if negative_b { Interval::POSITIVE } else { Interval::NON_NEGATIVE })
                && restrict(&mut c, if negative_c { Interval::POSITIVE } else { upper })
                && unsigned_product(&mut a, &mut b, &mut c);
        possible.then(|| [signed(a, signs[0]), signed(b, signs[1]), signed(c, signs[2])])
    };
    let signs = [(false, false), (false, true), (true, false), (true, true)];
    set_to_hull([a, b, c], signs.into_iter().filter_map(quadrant))
}

/// a = b·c, where b and c have no negative member.
#[inline]
fn unsigned_product(a: &mut Interval, b: &mut Interval, c: &mut Interval) -> bool {
    if (*b == Interval::ZERO) | (*c == Interval::ZERO) {
        return restrict(a, Interval::ZERO);
    }
    let products = Interval::spanning(
        rounding::product(b.low(), c.low()),
        (b.low_open() | c.low_open()) & !has_zero(*b) & !has_zero(*c),
        rounding::product(b.high(), c.high()),
        b.high_open() | c.high_open(),
    );
    let all_allowed = products.is_subset(*a);
    restrict(a, products)
        && (all_allowed
            || (b.is_point() || restrict(b, factors(*a, *c)))
                & (c.is_point() || restrict(c, factors(*a, *b))))
}

/// The x ≥ 0 whose product by some member of `other` is in `products`. Neither has a negative member.
#[inline]
fn factors(products: Interval, other: Interval) -> Interval {
    if has_zero(products) & has_zero(other) {
        seed!("zero factor forgotten", return Interval::ZERO);
        return Interval::NON_NEGATIVE;
    }
    if products == Interval::ZERO {
        return Interval::ZERO;
    }
    Interval::spanning(
        rounding::quotient(products.low(), other.high()),
        (products.low_open() | other.high_open()) & !has_zero(products),
        rounding::quotient(products.high(), other.low()),
        products.high_open() | other.low_open(),
    )
}

#[inline]
fn has_zero(x: Interval) -> bool {
    Interval::ZERO.is_subset(x)
}

/// The absolute values of the members.
pub fn magnitudes(x: Interval) -> Interval {
    x.intersect(Interval::NON_NEGATIVE).hull((-x).intersect(Interval::NON_NEGATIVE))
}

/// Keeps the members whose absolute value is allowed, and tells whether there is one.
pub fn restrict_magnitude(x: &mut Interval, allowed: Interval) -> bool {
    seed!("negative root forgotten", return restrict(x, allowed));
    *x = x.intersect(allowed).hull(x.intersect(-allowed));
    !x.is_empty()
}

fn minimum(a: &mut Interval, b: &mut Interval, c: &mut Interval) -> Status {
    if !restrict(a, b.hull(*c).intersect(b.at_most()).intersect(c.at_most())) {
        return Status::Failed;
    }
    // An operand can be greater than the minimum only if the other can be that minimum.
    let allowed = |other: Interval| if a.meets(other) { a.at_least() } else { *a };
    (*b, *c) = (b.intersect(allowed(*c)), c.intersect(allowed(*b)));
    Status::of(true, a.is_point() && (a == b || a == c))
}

pub fn construct(relation: Relation, fixed: &[Option<Rational>]) -> Construction {
    let value = |position, value| Construction::value(fixed, position, value);
    let ratio = |position, x: &Rational, y: &Rational| match x.checked_div(y) {
        Some(ratio) => value(position, ratio),
        None => Construction::truth(x.is_zero()),
    };
    use Relation::*;
    match (relation, fixed) {
        (Plus, [_, Some(b), Some(c)]) => value(0, b + c),
        (Plus, [Some(a), None, Some(c)]) => value(1, a - c),
        (Plus, [Some(a), Some(b), None]) => value(2, a - b),
        (Plus, [None, Some(b), None]) if b.is_zero() => Construction::equal(0, 2),
        (Plus | Minus, [None, None, Some(c)]) if c.is_zero() => Construction::equal(0, 1),

        (Minus, [_, Some(b), Some(c)]) => value(0, b - c),
        (Minus, [Some(a), None, Some(c)]) => value(1, a + c),
        (Minus, [Some(a), Some(b), None]) => value(2, b - a),
        (Minus, [Some(a), None, None]) if a.is_zero() => Construction::equal(1, 2),

        (Times, [_, Some(b), Some(c)]) => value(0, b * c),
        (Times, [Some(a), None, Some(c)]) => ratio(1, a, c),
        (Times, [Some(a), Some(b), None]) => ratio(2, a, b),
        (Times, [None, Some(x), None] | [None, None, Some(x)]) if x.is_zero() => {
            value(0, Rational::ZERO)
        }
        (Times, [None, Some(b), None]) if b.is_one() => Construction::equal(0, 2),
        (Times | Div, [None, None, Some(c)]) if c.is_one() => Construction::equal(0, 1),

        (Div, [_, _, Some(c)]) if c.is_zero() => Construction::False,
        (Div, [_, Some(b), Some(c)]) => ratio(0, b, c),
        (Div, [Some(a), None, Some(c)]) => value(1, a * c),
        (Div, [Some(a), Some(b), None]) if a.is_zero() || b.is_zero() => {
            Construction::false_if(a != b)
        }
        (Div, [Some(a), Some(b), None]) => ratio(2, b, a),

        (Uplus, [_, Some(b)]) => value(0, b.clone()),
        (Uplus, [Some(a), None]) => value(1, a.clone()),
        (Uplus, [None, None]) => Construction::equal(0, 1),
        (Uminus, [_, Some(b)]) => value(0, -b),
        (Uminus, [Some(a), None]) => value(1, -a),
        (Abs, [_, Some(b)]) => value(0, b.abs()),
        (Abs, [Some(a), None]) if a.is_zero() => value(1, Rational::ZERO),
        (Abs, [Some(a), None]) => Construction::false_if(a.is_negative()),

        (Min, [_, Some(b), Some(c)]) => value(0, b.min(c).clone()),
        (Max, [_, Some(b), Some(c)]) => value(0, b.max(c).clone()),
        (Min | Max, [Some(a), Some(x), None] | [Some(a), None, Some(x)]) if a != x => {
            let free = if fixed[1].is_none() { 1 } else { 2 };
            if (a < x) == (relation == Min) { value(free, a.clone()) } else { Construction::False }
        }
        _ => Construction::None,
    }
}

pub fn cases(relation: Relation, narrowed: &[Interval]) -> Cases {
    match relation {
        Relation::Times | Relation::Div | Relation::Abs => {
            Cases::by_sign(narrowed).unwrap_or(Cases::Connected)
        }
        _ => Cases::Connected,
    }
}
