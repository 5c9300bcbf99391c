//! The numbers and the sets of reals that an answer writes.

use rug::Rational;

use crate::reference::meaning::number::from_exact;
use crate::reference::meaning::spans::Spans;
use crate::syntax::{Atom, Number, Relation, Term, TermId, View, pseudo_term};

/// The value of a signed number, or of a fraction of two.
pub fn number(term: &Term, id: TermId) -> Option<Rational> {
    match term.view(id) {
        View::Compound(Atom::SLASH, &[top, bottom]) => quotient(term, top, bottom),
        _ => signed(term, id),
    }
}

pub fn quotient(term: &Term, top: TermId, bottom: TermId) -> Option<Rational> {
    Some(signed(term, top)? / signed(term, bottom).filter(|value| !value.is_zero())?)
}

fn signed(term: &Term, id: TermId) -> Option<Rational> {
    let plain = |id| match term.view(id) {
        View::Number(Number::Exact(value)) => Some(from_exact(value)),
        _ => None,
    };
    match term.view(id) {
        View::Compound(Atom::MINUS, &[only]) => plain(only).map(|value| -value),
        _ => plain(id),
    }
}

/// The reals that an interval or a union stands for, less a sliver where a bound is not an `f64`.
pub fn reals(term: &Term, id: TermId) -> Option<Spans> {
    let (mut parts, mut pieces) = (vec![id], Vec::new());
    while let Some(id) = parts.pop() {
        let call = term.callable(id);
        match call.and_then(|(name, bounds)| Some((pseudo_term(name, bounds.len())?, bounds))) {
            _ if number(term, id).is_some() => {
                pieces.push(interval(term, Relation::Cc, &[id, id])?)
            }
            Some((Relation::U, sides)) => parts.extend(sides),
            Some((relation, bounds)) => pieces.push(interval(term, relation, bounds)?),
            None => return None,
        }
    }
    while pieces.len() > 1 {
        pieces = pieces.chunks(2).map(|pair| pair[0].union(&pair[pair.len() - 1])).collect();
    }
    pieces.pop()
}

fn interval(term: &Term, relation: Relation, bounds: &[TermId]) -> Option<Spans> {
    use Relation::*;
    let (low, high) = match (relation, bounds) {
        (Real, []) => (None, None),
        (Ge | Gt, &[low]) => (Some(low), None),
        (Le | Lt, &[high]) => (None, Some(high)),
        (Cc | Co | Oc | Oo, &[low, high]) => (Some(low), Some(high)),
        _ => return None,
    };
    let bound = |id: Option<TermId>, outward: f64| {
        let Some(id) = id else { return Some(outward) };
        let value = number(term, id)?;
        let near = value.to_f64().clamp(f64::MIN, f64::MAX);
        Some(match (outward < 0.0, value.partial_cmp(&near)?) {
            (true, std::cmp::Ordering::Greater) => near.next_up(),
            (false, std::cmp::Ordering::Less) => near.next_down(),
            _ => near,
        })
    };
    let (low, high) = (bound(low, f64::NEG_INFINITY)?, bound(high, f64::INFINITY)?);
    Some(Spans::between(
        low,
        matches!(relation, Gt | Oc | Oo),
        high,
        matches!(relation, Lt | Co | Oo),
    ))
}
