//! a = b − k·c with 0 ≤ a < c, for some integer k. For each k the solutions form a polygon.

use super::{Cases, Construction, Status, restrict, set_to_hull};
use crate::engine::domain::Interval;
use crate::exact::Rational;

/// The narrowing is the best when c is fixed, or when k has at most this many values.
const MAX_QUOTIENTS: i64 = 64;

pub fn narrow(arguments: &mut [Interval]) -> Status {
    let [a, b, c] = arguments else { return Status::Pending };
    // From b ≥ 0 follows k ≥ 0, and so a ≤ b.
    let possible = restrict(a, c.below().intersect(Interval::NON_NEGATIVE))
        && (!b.is_subset(Interval::NON_NEGATIVE)
            || restrict(a, b.at_most()) && restrict(b, a.at_least()))
        && restrict(c, a.above());
    if !possible {
        return Status::Failed;
    }
    let whole = [*a, *b, *c];
    let [least, greatest] = quotient_bounds(*b, *c);
    if c.is_point() && count(&least, &greatest).is_none_or(|count| count > 3) {
        // Any quotient but the first and the last allows every remainder, so only b's ends can move.
        let near = |k: Option<Rational>, inward: i64| {
            let polygons = k.map(|k| [&k + Rational::from(inward), k].map(|k| polygon(whole, &k)));
            polygons.map_or(Interval::ALL, |two| {
                two.into_iter().flatten().fold(Interval::EMPTY, |hull, part| hull.hull(part[1]))
            })
        };
        return Status::of(
            restrict(b, near(least, 1).at_least().intersect(near(greatest, -1).at_most())),
            false,
        );
    }
    match polygons(whole) {
        Some(polygons) => Status::of_box(set_to_hull([a, b, c], polygons), arguments),
        None => Status::Pending,
    }
}

/// Bounds on k = ⌊b/c⌋ for positive c, where there are any.
fn quotient_bounds(b: Interval, c: Interval) -> [Option<Rational>; 2] {
    let floor = |b: f32, c: f32| {
        let b = Rational::from_f32(b)?;
        match Rational::from_f32(c) {
            Some(c) if !b.is_zero() => Some(b.checked_div(&c)?.floor()),
            _ => Some(if b.is_negative() { -Rational::ONE } else { Rational::ZERO }),
        }
    };
    [
        floor(b.low(), if b.low() < 0.0 { c.low() } else { c.high() }),
        floor(b.high(), if b.high() < 0.0 { c.high() } else { c.low() }),
    ]
}

fn count(least: &Option<Rational>, greatest: &Option<Rational>) -> Option<i64> {
    (greatest.as_ref()? - least.as_ref()? + Rational::ONE).to_i64()
}

/// The box of each polygon, if there are few.
fn polygons(whole: [Interval; 3]) -> Option<impl Iterator<Item = [Interval; 3]>> {
    let [least, greatest] = quotient_bounds(whole[1], whole[2]);
    let count = count(&least, &greatest).filter(|&count| count <= MAX_QUOTIENTS)?;
    let least = least?;
    Some((0..count).filter_map(move |step| polygon(whole, &(&least + Rational::from(step)))))
}

/// `x·X + y·Y + constant ≥ 0`, or `> 0`.
struct HalfPlane {
    x: Rational,
    y: Rational,
    constant: Rational,
    strict: bool,
}

/// The smallest box around the solutions with the quotient k.
fn polygon(whole: [Interval; 3], k: &Rational) -> Option<[Interval; 3]> {
    let (zero, one) = (&Rational::ZERO, &Rational::ONE);
    // `forms` gives a, b and c in terms of X, the argument to bound, and another argument Y.
    let bound = |forms: [[&Rational; 2]; 3]| {
        let [a, _, c] = forms;
        let mut sides = vec![HalfPlane {
            x: c[0] - a[0],
            y: c[1] - a[1],
            constant: Rational::ZERO,
            strict: true,
        }];
        for ([x, y], range) in forms.into_iter().zip(whole) {
            if let Some(low) = Rational::from_f32(range.low()) {
                sides.push(HalfPlane {
                    x: x.clone(),
                    y: y.clone(),
                    constant: -low,
                    strict: range.low_open(),
                });
            }
            if let Some(high) = Rational::from_f32(range.high()) {
                sides.push(HalfPlane { x: -x, y: -y, constant: high, strict: range.high_open() });
            }
        }
        project(&sides)
    };
    Some([
        bound([[one, zero], [one, k], [zero, one]])?,
        bound([[one, &-k], [one, zero], [zero, one]])?,
        bound([[zero, one], [k, one], [one, zero]])?,
    ])
}

/// The values of X in a polygon, by Fourier's elimination of Y.
fn project(sides: &[HalfPlane]) -> Option<Interval> {
    let free = sides.iter().filter(|side| side.y.is_zero());
    let free = free.map(|side| (side.x.clone(), side.constant.clone(), side.strict));
    let combined = sides.iter().filter(|side| side.y.is_positive()).flat_map(|p| {
        sides.iter().filter(|side| side.y.is_negative()).map(move |q| {
            (
                &p.y * &q.x - &q.y * &p.x,
                &p.y * &q.constant - &q.y * &p.constant,
                p.strict | q.strict,
            )
        })
    });
    // The greatest lower bounds of X and of -X. A strict one beats an equal one that is not.
    let mut bounds: [Option<(Rational, bool)>; 2] = [None, None];
    for (factor, constant, strict) in free.chain(combined) {
        match (-&constant).checked_div(&factor.abs()) {
            Some(value) => {
                let best = &mut bounds[usize::from(factor.is_negative())];
                *best = best.take().max(Some((value, strict)));
            }
            None if constant.is_negative() || (strict && constant.is_zero()) => return None,
            None => {}
        }
    }
    if let [Some((low, low_strict)), Some((minus_high, high_strict))] = &bounds {
        let overlap = low + minus_high;
        if overlap.is_positive() || (overlap.is_zero() && (low_strict | high_strict)) {
            return None;
        }
    }
    let [from_low, from_minus_high] = bounds.map(|bound| match bound {
        Some((value, true)) => Interval::enclosing(&value).above(),
        Some((value, false)) => Interval::enclosing(&value).at_least(),
        None => Interval::ALL,
    });
    Some(from_low.intersect(-from_minus_high))
}

pub fn construct(fixed: &[Option<Rational>]) -> Construction {
    match fixed {
        [Some(a), ..] if a.is_negative() => Construction::False,
        [_, _, Some(c)] if !c.is_positive() => Construction::False,
        [_, Some(b), Some(c)] => {
            let remainder = b.checked_div(c).map(|ratio| b - c * ratio.floor());
            Construction::value_if_rational(fixed, 0, remainder)
        }
        [Some(a), None, Some(c)] => Construction::false_if(a >= c),
        [Some(a), Some(b), None] if a != b => {
            // c is |b - a| divided by a positive integer, and is greater than a.
            let distance = (b - a).abs();
            if distance > *a && distance <= a + a {
                Construction::value(fixed, 2, distance)
            } else {
                Construction::false_if(distance <= *a)
            }
        }
        _ => Construction::None,
    }
}

pub fn cases(narrowed: &[Interval]) -> Cases {
    let &[a, b, c] = narrowed else { return Cases::Connected };
    polygons([a, b, c]).map_or(Cases::Connected, Cases::exactly)
}
