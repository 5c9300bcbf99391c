//! Relations read as linear constraints, whether or not the axioms read them so.

use std::collections::BTreeMap;

use rug::Rational;

use super::farkas::{Row, Sense};
use crate::reference::meaning::numeric::Span;
use crate::syntax::Relation::{self, *};

fn value(span: &Span) -> Option<Rational> {
    Some(span.as_point()?.rational()?.into_owned())
}

impl Row {
    /// The places whose span is a point go into the constant.
    fn new(sense: Sense, parts: &[(Rational, usize)], spans: &[Span]) -> Row {
        let mut row = Row { terms: BTreeMap::new(), constant: Rational::new(), sense };
        for (coefficient, at) in parts {
            match value(&spans[*at]) {
                Some(value) => row.constant += value * coefficient,
                None => *row.terms.entry(*at).or_default() += coefficient,
            }
        }
        row.terms.retain(|_, coefficient| !coefficient.is_zero());
        row
    }

    fn signed(sense: Sense, parts: &[(i32, usize)], spans: &[Span]) -> Row {
        let parts: Vec<_> = parts.iter().map(|&(sign, at)| (sign.into(), at)).collect();
        Row::new(sense, &parts, spans)
    }
}

/// Rows that mean just what the relation means in this box, if it is linear there.
pub fn exact(relation: Relation, places: &[usize], spans: &[Span]) -> Option<Vec<Row>> {
    let zero = |parts: &[(i32, usize)]| vec![Row::signed(Sense::Zero, parts, spans)];
    let above = |high: usize, low: usize, strictly: bool| {
        let sense = if strictly { Sense::Positive } else { Sense::NonNegative };
        Row::signed(sense, &[(1, high), (-1, low)], spans)
    };
    let product = |result: usize, factor: usize, other: usize| {
        let parts = [((-1).into(), result), (value(&spans[factor])?, other)];
        Some(vec![Row::new(Sense::Zero, &parts, spans)])
    };
    Some(match (relation.interval_twin(), places) {
        (Uplus, &[a, b]) => zero(&[(1, a), (-1, b)]),
        (Uminus, &[a, b]) => zero(&[(1, a), (1, b)]),
        (Plus, &[a, b, c]) | (Minus, &[b, a, c]) => zero(&[(-1, a), (1, b), (1, c)]),
        (Times, &[a, b, c]) => product(a, b, c).or_else(|| product(a, c, b))?,
        (Div, &[a, b, c]) if !spans[c].has(0) => product(b, c, a).or_else(|| product(b, a, c))?,
        (Gt, &[a, b]) | (Lt, &[b, a]) => vec![above(a, b, true)],
        (Ge, &[a, b]) | (Le, &[b, a]) => vec![above(a, b, false)],
        (twin @ (Cc | Co | Oc | Oo), &[a, b, c]) => {
            vec![above(a, b, matches!(twin, Oc | Oo)), above(c, a, matches!(twin, Co | Oo))]
        }
        _ => return None,
    })
}

/// Rows that hold of every solution of the relation in this box.
pub fn implied(relation: Relation, places: &[usize], spans: &[Span]) -> Vec<Row> {
    let read = |relation, places: &[usize]| exact(relation, places, spans).unwrap_or_default();
    let precedes = |low: usize, high: usize| spans[low].high <= spans[high].low;
    let tested = |truth: usize, when_true, when_false| match &spans[truth] {
        span if span.is(1) => read(when_true, &places[1..]),
        span if span.is(0) => read(when_false, &places[1..]),
        _ => Vec::new(),
    };
    match (relation, places) {
        (Abs, &[_, b]) if spans[b].negated().positive().is_empty() => read(Uplus, places),
        (Abs, &[_, b]) if spans[b].positive().is_empty() => read(Uminus, places),
        (Abs, &[a, b]) => {
            [1, -1].map(|sign| Row::signed(Sense::NonNegative, &[(1, a), (sign, b)], spans)).into()
        }
        (Min, &[a, b, c]) if precedes(b, c) => read(Uplus, &[a, b]),
        (Min, &[a, b, c]) if precedes(c, b) => read(Uplus, &[a, c]),
        (Min, &[a, b, c]) => [read(Le, &[a, b]), read(Le, &[a, c])].concat(),
        (Max, &[a, b, c]) if precedes(c, b) => read(Uplus, &[a, b]),
        (Max, &[a, b, c]) if precedes(b, c) => read(Uplus, &[a, c]),
        (Max, &[a, b, c]) => [read(Ge, &[a, b]), read(Ge, &[a, c])].concat(),
        (Floor | Ceil, &[a, b]) => {
            let (high, low) = if relation == Floor { (b, a) } else { (a, b) };
            let mut near = Row::signed(Sense::Positive, &[(1, low), (-1, high)], spans);
            near.constant += 1u8;
            [read(Ge, &[high, low]), vec![near]].concat()
        }
        (Mod, &[a, _, c]) => read(Lt, &[a, c]),
        (Bgt, &[truth, ..]) => tested(truth, Gt, Le),
        (Blt, &[truth, ..]) => tested(truth, Lt, Ge),
        (Bge, &[truth, ..]) => tested(truth, Ge, Lt),
        (Ble, &[truth, ..]) => tested(truth, Le, Gt),
        _ => read(relation, places),
    }
}
