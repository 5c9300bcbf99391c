//! π, and a = f(b) for the exponential, logarithmic, circular and hyperbolic functions.
//!
//! Only the image of an interval is computed. The way back is a search among the cells of b for the
//! first and the last whose image meets a, so it needs no inverse and no count of periods.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use smallvec::{SmallVec, smallvec};

use super::union::MAX_CUTS;
use super::{Cases, Construction, Status, restrict};
use crate::engine::domain::{Interval, MAX_PIECES};
use crate::engine::number::elementary::Function;
use crate::engine::number::exact;
use crate::exact::Rational;
use crate::syntax::Relation;

fn function(relation: Relation) -> Option<Function> {
    Some(match relation {
        Relation::Arccos => Function::Arccos,
        Relation::Arcsin => Function::Arcsin,
        Relation::Arctan => Function::Arctan,
        Relation::Cos => Function::Cos,
        Relation::Cosh => Function::Cosh,
        Relation::Cot => Function::Cot,
        Relation::Coth => Function::Coth,
        Relation::Exp => Function::Exp,
        Relation::Ln => Function::Ln,
        Relation::Log => Function::Log,
        Relation::Sin => Function::Sin,
        Relation::Sinh => Function::Sinh,
        Relation::Tan => Function::Tan,
        Relation::Tanh => Function::Tanh,
        _ => return None,
    })
}

/// The image of each stretch on which a function is continuous and monotone.
type Images = SmallVec<[Interval; 6]>;

fn images(function: Function, x: Interval) -> Images {
    use Function::*;
    const INFINITY: f64 = f64::INFINITY;
    let unit = Interval::UNIT.hull(-Interval::UNIT);
    let stretches: &[(Interval, bool)] = match function {
        Sin => return circular(function, x, [[0.0, 1.0], [1.0, 0.0], [0.0, -1.0], [-1.0, 0.0]]),
        Cos => return circular(function, x, [[1.0, 0.0], [0.0, -1.0], [-1.0, 0.0], [0.0, 1.0]]),
        Tan => return circular(function, x, [[0.0, INFINITY], [-INFINITY, 0.0]]),
        Cot if x == Interval::ZERO => &[],
        Cot => return circular(function, x, [[INFINITY, 0.0], [0.0, -INFINITY]]),
        Arctan | Exp | Sinh | Tanh => &[(Interval::ALL, true)],
        Ln | Log => &[(Interval::POSITIVE, true)],
        Arcsin => &[(unit, true)],
        Arccos => &[(unit, false)],
        Cosh => &[(Interval::NEGATIVE, false), (Interval::NON_NEGATIVE, true)],
        Coth => &[(Interval::NEGATIVE, false), (Interval::POSITIVE, false)],
    };
    let parts = stretches.iter().map(|&(stretch, rises)| (stretch.intersect(x), rises));
    let parts = parts.filter(|(part, _)| !part.is_empty());
    parts.map(|(part, rises)| monotone(end_values(function, part), rises)).collect()
}

/// The cell of a value, and whether the value is only approached.
type End = (Interval, bool);

/// A high end of zero is approached from the left.
fn ends(x: Interval) -> [f32; 2] {
    [x.low(), if x.high() == 0.0 { -0.0 } else { x.high() }]
}

fn end_values(function: Function, x: Interval) -> [End; 2] {
    let [low, high] = ends(x);
    [(function.cell(low), x.low_open()), (function.cell(high), x.high_open())]
}

fn monotone([start, end]: [End; 2], rises: bool) -> Interval {
    let (low, high) = if rises { (start, end) } else { (end, start) };
    Interval::spanning(low.0, low.1, high.0, high.1)
}

/// `period` has the values at the start and the end of each quarter turn, from 0 on.
fn circular<const N: usize>(function: Function, x: Interval, period: [[f64; 2]; N]) -> Images {
    if let Some(point) = x.as_point() {
        return smallvec![function.cell(point)];
    }
    let whole = |quarter: usize| period[quarter % N].map(|value| (Interval::cell_of(value), false));
    let rises = |quarter: usize| period[quarter % N][0] < period[quarter % N][1];
    let width = (f64::from(x.high()) - f64::from(x.low())) / FRAC_PI_2;
    if width > 4.5 {
        return (0..N).map(|quarter| monotone(whole(quarter), rises(quarter))).collect();
    }
    // The signs give the number of boundaries crossed modulo 4, and the width gives it to within 1.
    let [first, last] = ends(x).map(quadrant);
    let crossed = (last + 4 - first) % 4;
    let last = first + if width > crossed as f64 + 2.0 { crossed + 4 } else { crossed };
    let [start, end] = end_values(function, x);
    let image = |quarter| {
        let [from, to] = whole(quarter);
        let values =
            [if quarter == first { start } else { from }, if quarter == last { end } else { to }];
        monotone(values, rises(quarter))
    };
    (first..=last).map(image).collect()
}

/// `libm` reduces the argument exactly, so the signs are right however large it is.
fn quadrant(x: f32) -> usize {
    let (sine, cosine) = libm::sincos(x.into());
    match (sine.is_sign_negative(), cosine.is_sign_negative()) {
        (false, false) => 0,
        (false, true) => 1,
        (true, true) => 2,
        (true, false) => 3,
    }
}

pub fn narrow(relation: Relation, arguments: &mut [Interval]) -> Status {
    let possible = match (function(relation), &mut *arguments) {
        (None, [a]) => restrict(a, Interval::cell_of(PI)),
        (Some(function), [a, b]) => {
            let reached = images(function, *b).into_iter().map(|image| image.intersect(*a));
            *a = reached.fold(Interval::EMPTY, Interval::hull);
            let has_solution = |x| images(function, x).iter().any(|image| image.meets(*a));
            if !a.is_empty() {
                *b = first_cell_with(*b, has_solution)
                    .hull(-first_cell_with(-*b, |x| has_solution(-x)));
            }
            !a.is_empty()
        }
        _ => return Status::Pending,
    };
    Status::of_box(possible, arguments)
}

/// The first cell of `x` that has a solution, given that some cell has.
fn first_cell_with(mut x: Interval, has_solution: impl Fn(Interval) -> bool) -> Interval {
    if has_solution(x.first_cell()) {
        return x.first_cell();
    }
    while let Some((lower, upper)) = x.halves() {
        x = if has_solution(lower) { lower } else { upper };
    }
    x
}

/// By Lindemann's theorem each function has at most one rational point, except the decimal
/// logarithm, which has one for each power of ten.
pub fn construct(relation: Relation, fixed: &[Option<Rational>]) -> Construction {
    use Function::*;
    let (Some(function), [a, b]) = (function(relation), fixed) else {
        return Construction::false_if(fixed.iter().any(Option::is_some));
    };
    let rational_point = match function {
        Arcsin | Arctan | Sin | Sinh | Tan | Tanh => Some((Rational::ZERO, Rational::ZERO)),
        Cos | Cosh | Exp => Some((Rational::ONE, Rational::ZERO)),
        Arccos | Ln => Some((Rational::ZERO, Rational::ONE)),
        Cot | Coth | Log => None,
    };
    let ten = Rational::from(10);
    match (a, b) {
        (_, Some(b)) if !is_defined_at(function, b) => Construction::False,
        (_, Some(b)) if function == Log => {
            let negative = || Some(-exact::logarithm(&b.recip()?, &ten)?);
            Construction::value_if_rational(fixed, 0, exact::logarithm(b, &ten).or_else(negative))
        }
        (_, Some(b)) => {
            let value = rational_point.filter(|(_, at)| at == b).map(|(value, _)| value);
            Construction::value_if_rational(fixed, 0, value)
        }
        (Some(a), None) if !takes_value(function, a) => Construction::False,
        (Some(a), None) if function == Log && a.is_integer() => {
            let power = exact::power(&ten, &a.abs());
            let power = if a.is_negative() { power.and_then(|power| power.recip()) } else { power };
            power.map_or(Construction::TooLarge, |power| Construction::value(fixed, 1, power))
        }
        (Some(a), None) => match rational_point {
            Some((value, at)) if value == *a && !matches!(function, Sin | Cos | Tan) => {
                Construction::value(fixed, 1, at)
            }
            _ => Construction::None,
        },
        (None, None) => Construction::None,
    }
}

fn is_defined_at(function: Function, b: &Rational) -> bool {
    !images(function, Interval::enclosing(b)).is_empty()
}

fn takes_value(function: Function, a: &Rational) -> bool {
    match function {
        Function::Arccos => !a.is_negative() && exact::is_below_pi(a),
        Function::Arcsin | Function::Arctan => exact::is_below_pi(&(a + a).abs()),
        _ => images(function, Interval::ALL).iter().any(|image| image.contains(a)),
    }
}

pub fn cases(relation: Relation, narrowed: &[Interval]) -> Cases {
    let (Some(function), &[a, b]) = (function(relation), narrowed) else { return Cases::Connected };
    let images = images(function, b);
    let turns = (f64::from(b.high()) - f64::from(b.low())) / TAU;
    let is_circular =
        matches!(function, Function::Sin | Function::Cos | Function::Tan | Function::Cot);
    // A gap in every turn is too many pieces, and the search for rarer gaps is too many cuts.
    let hopeless = is_circular && turns > MAX_PIECES as f64 && b.cell_count() > MAX_CUTS;
    if images.len() == 1 {
        return Cases::Connected;
    }
    if Interval::ZERO.is_subset(b) && (!hopeless || function == Function::Cot) {
        return Cases::split(narrowed, 1, Cases::SIGNS);
    }
    match Cases::at_gaps(narrowed, 0, images.iter().copied()) {
        Cases::Connected if !hopeless && !images.iter().all(|image| image.is_subset(a)) => {
            Cases::halved(narrowed, 1)
        }
        cases => cases,
    }
}
