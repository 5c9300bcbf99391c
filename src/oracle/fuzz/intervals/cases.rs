//! Making cases for an interval library, and making them smaller.

use fastrand::Rng;

use super::inputs::{hard, interval, tame};
use crate::oracle::check::enclosure::RealQuery;
use crate::oracle::model::{Expr, Op};
use crate::oracle::solvers::{Bounds, ENTIRE, Narrowing, Profile};
use crate::reference::meaning::function::BINARY64;

/// One case in this many composes two operations, on ordinary numbers.
const COMPOSED: u8 = 12;

/// An operation on these terms. An integer exponent is a constant.
fn applied(rng: &mut Rng, op: Op, mut operand: impl FnMut(&mut Rng) -> Expr) -> Expr {
    let takes_integer = op.function().is_some_and(|function| function.takes_integer());
    let argument = |position| match position {
        1 if takes_integer && rng.u8(..8) == 0 => Expr::int(rng.i64(-1100..=1100) | 1),
        1 if takes_integer => {
            Expr::int(Some(rng.i64(-5..=8)).filter(|&n| n != 0 || op == Op::Pown).unwrap_or(2))
        }
        _ => operand(rng),
    };
    Expr::Op(op, (0..op.record().parameters.len()).map(argument).collect())
}

pub fn generate(rng: &mut Rng, [outer, inner]: [Op; 2], profile: &Profile) -> Narrowing {
    let is_composed = rng.u8(..COMPOSED) == 0;
    let mut count = 0..;
    let term = match is_composed {
        true => applied(rng, outer, |rng| {
            applied(rng, inner, |rng| Expr::Var(usize::from(rng.u8(..2))))
        }),
        false => applied(rng, outer, |_| Expr::Var(count.next().unwrap_or(0))),
    };
    let number = if is_composed { tame } else { hard };
    let bounds = (0..3).map(|_| interval(rng, number)).chain([ENTIRE]).collect();
    let mut case = tidied(Narrowing { bounds, term });
    if case.operations().iter().all(|op| profile.contracts.contains(op)) && rng.bool() {
        let result = case.result();
        let planted = rng.bool().then(|| planted(rng, &mut case, number)).flatten();
        case.bounds[result] = planted.unwrap_or_else(|| interval(rng, number));
    }
    case
}

/// Bounds around the value at one point, which the box is widened to hold.
fn planted(rng: &mut Rng, case: &mut Narrowing, number: fn(&mut Rng) -> f64) -> Option<Bounds> {
    let mut point = case.clone();
    for variable in 0..case.result() {
        let value = number(rng);
        let [low, high] = case.bounds[variable];
        point.bounds[variable] = [value; 2];
        case.bounds[variable] = [low.min(value), high.max(value)];
    }
    let query = RealQuery::of_narrowing(&point)?;
    let value = &query.system.narrowed(&query.required, BINARY64)?[query.variables.last()?.1];
    let bounds = [&value.low, &value.high].map(|end| end.value.approximation());
    (bounds[0] < f64::INFINITY && bounds[1] > f64::NEG_INFINITY).then_some(bounds)
}

/// Without the inputs that the term lacks, and with the others in order of appearance.
fn tidied(Narrowing { bounds, mut term }: Narrowing) -> Narrowing {
    let mut order: Vec<usize> = Vec::new();
    term.rewrite(&mut |part| {
        if let Expr::Var(variable) = part {
            order.extend(Some(*variable).filter(|it| !order.contains(it)));
            *variable = order.iter().position(|it| it == variable).unwrap_or(0);
        }
    });
    let bounds = order.iter().map(|&old| bounds[old]).chain(bounds.last().copied()).collect();
    Narrowing { bounds, term }
}

/// How hard a number is to read: its significant bits, and the size of its exponent.
fn length(value: f64) -> u32 {
    let bits = 52 - value.to_bits().trailing_zeros().min(52);
    let exponent = libm::frexp(value).1.unsigned_abs();
    if value.is_infinite() {
        4
    } else {
        bits + (exponent + 1).ilog2() + u32::from(value.is_sign_negative())
    }
}

fn size(case: &Narrowing) -> u32 {
    let of_bounds =
        |&[low, high]: &Bounds| length(low) + if low == high { 0 } else { length(high) + 2 };
    case.bounds.iter().map(of_bounds).sum::<u32>() + 1000 * case.operations().len() as u32
}

/// Simpler cases, the simplest first.
pub fn smaller(case: &Narrowing) -> Vec<Narrowing> {
    let parts = case.term.arguments().iter().filter(|part| matches!(part, Expr::Op(..)));
    let mut cases: Vec<Narrowing> =
        parts.map(|part| tidied(Narrowing { term: part.clone(), ..case.clone() })).collect();
    let shorter = |value: f64| {
        let cut = |bits: u32| f64::from_bits(value.to_bits() >> bits << bits);
        [0.0, 1.0, -1.0, value.round(), cut(52), cut(44), cut(26)]
    };
    for variable in 0..case.result() + usize::from(!case.is_forward()) {
        let [low, high] = case.bounds[variable];
        let points = [low, high].into_iter().chain(shorter(low)).map(|it| [it; 2]);
        let others =
            shorter(low).map(|it| [it, high]).into_iter().chain(shorter(high).map(|it| [low, it]));
        let is_interval = |&[low, high]: &Bounds| low <= high && (low < high || low.is_finite());
        for bounds in points.chain(others).filter(is_interval) {
            let mut changed = case.clone();
            changed.bounds[variable] = bounds;
            cases.push(changed);
        }
    }
    cases.retain(|it| size(it) < size(case));
    cases.sort_by_key(size);
    cases.dedup();
    cases
}
