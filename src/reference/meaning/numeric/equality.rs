//! When two arguments are equal in every solution of a box.

use super::condition::can_precede;
use super::meaning::{confined, solvable};
use super::real::Real;
use super::span::Span;
use super::{Answer, Limit};
use crate::syntax::Relation::{self, *};

/// Whether arguments `i` < `j` are equal in every solution.
pub fn forced(relation: Relation, spans: &[Span], i: usize, j: usize) -> Answer {
    if is_identity(relation, spans, i, j) {
        return Ok(true);
    }
    // Otherwise the first can take only a few plain values, and each must fix the second.
    let ends = spans.iter().flat_map(|span| [&span.low.value, &span.high.value]).cloned();
    let mut values: Vec<Real> = ends.chain([-1, 0, 1].map(Real::from)).collect();
    values.retain(|value| spans[i].has(value.clone()));
    values.sort();
    values.dedup();
    let mut sliced = spans.to_vec();
    let mut rest = spans[i].clone();
    let mut between = Vec::new();
    for value in values {
        let point = Span::point(value);
        sliced[i] = point.clone();
        if !confined(relation, &sliced, j, &point)? {
            return Ok(false);
        }
        let [below, above] = point.outside();
        between.push(rest.meet(&below));
        rest = rest.meet(&above);
    }
    for gap in between.into_iter().chain([rest]).filter(|gap| !gap.is_empty()) {
        sliced[i] = gap.clone();
        if solvable(relation, &sliced)? {
            return if confined(relation, &sliced, j, &gap)? {
                Err(Limit::Identity)
            } else {
                Ok(false)
            };
        }
    }
    Ok(true)
}

/// The laws that make two arguments equal over a whole range of values.
fn is_identity(relation: Relation, spans: &[Span], i: usize, j: usize) -> bool {
    match (relation, (i, j), spans) {
        (Uplus | Upluslin, (0, 1), _) => true,
        (Abs, (0, 1), [a, b]) => !a.positive().meets(&b.negated()),
        (Plus | Pluslin | Minus | Minuslin | Gcd, (0, 1), [_, _, other])
        | (Plus | Pluslin | Gcd, (0, 2), [_, other, _])
        | (Minus | Minuslin, (1, 2), [other, _, _]) => other.is(0),
        (Times | Timeslin | Div | Divlin | Intdiv | Lcm | Power | Root, (0, 1), [_, _, other])
        | (Times | Timeslin | Lcm, (0, 2), [_, other, _])
        | (Div | Divlin, (1, 2), [other, _, _]) => other.is(1),
        (Min, (0, 1), [a, this, other]) | (Min, (0, 2), [a, other, this]) => {
            !a.meet(other).meets(&this.below(true))
        }
        (Max, (0, 1), [a, this, other]) | (Max, (0, 2), [a, other, this]) => {
            !a.meet(other).meets(&this.above(true))
        }
        (Mod, (0, 1), [_, b, c]) => b.at_least(0) == *b && !can_precede(c, b, false),
        _ => false,
    }
}
