//! Axiom 14, the sum of constraints: `e ≥ 0 ∧ f ≥ 0 ⇒ e + f ≥ 0`.
//!
//! The simplex searches for the sums that matter, and names their multipliers.

use super::{a13_scaling, a15_order, a16_hidden_constant};
use crate::engine::limit::{Deduce, Stop};
use crate::engine::log::Log;
use crate::engine::store::{Asserted, Form, Store, stated_number};
use crate::exact::Rational;
use crate::exact::simplex::{Certificate, Sense, Unknown};
use crate::proof::{Axiom, Derivation, FactId};

/// Adds a constraint to the linear system. `unknowns` are those of its nodes, in order.
pub fn add<L: Log>(store: &mut Store<L>, mut constraint: Asserted, unknowns: &[Unknown]) -> Deduce {
    a13_scaling::clear_denominators(store, &mut constraint);
    match store.assert(constraint, unknowns) {
        Ok(()) => a16_hidden_constant::reveal(store),
        Err(certificate) if L::ACTIVE => {
            let (form, fact) = combine(store, &certificate, Sense::NonNegative);
            a15_order::require_holds(store, &form.constant, Sense::NonNegative, fact)?;
            Err(Stop::Fail)
        }
        Err(_) => Err(Stop::Fail),
    }
}

/// The two opposite inequalities which show that `x`, or `x - y`, is constant. One equation
/// stands for both when no inequality takes part.
pub fn pin<L: Log>(store: &mut Store<L>, x: Unknown, y: Option<Unknown>) -> Vec<FactId> {
    if !L::ACTIVE {
        return Vec::new();
    }
    let above = store.simplex.certify(x, y, Rational::ONE);
    if above.iter().all(|(tag, _)| store.asserted()[*tag as usize].sense == Sense::Zero) {
        return vec![combine(store, &above, Sense::Zero).1];
    }
    let below = store.simplex.certify(x, y, -Rational::ONE);
    [above, below].map(|certificate| combine(store, &certificate, Sense::NonNegative).1).into()
}

/// Each inequality is first brought to its share by axiom 13. An equation keeps its multiplier,
/// whose sign says which of its two inequalities is meant.
fn combine<L: Log>(
    store: &mut Store<L>,
    certificate: &Certificate,
    sense: Sense,
) -> (Form, FactId) {
    let (count, mut sum) = (certificate.len(), Form::zero());
    let mut terms = Vec::with_capacity(count * 3);
    let (mut premises, mut multipliers) = (Vec::with_capacity(count), Vec::with_capacity(count));
    for (tag, multiplier) in certificate {
        let constraint = &store.asserted()[*tag as usize];
        sum.constant = &sum.constant + &(multiplier * &constraint.form.constant);
        terms.extend(constraint.form.terms.iter().map(|(node, it)| (*node, multiplier * it)));
        if constraint.sense == Sense::Zero || multiplier.is_one() {
            premises.push(constraint.fact);
            multipliers.push(stated_number(multiplier));
        } else {
            let mut scaled = constraint.clone();
            a13_scaling::scale(store, &mut scaled, multiplier);
            premises.push(scaled.fact);
            multipliers.push(stated_number(&Rational::ONE));
        }
    }
    terms.sort_unstable_by_key(|(node, _)| *node);
    for shares in terms.chunk_by(|a, b| a.0 == b.0) {
        let total = shares[1..].iter().fold(shares[0].1.clone(), |total, (_, it)| &total + it);
        sum.terms.extend((!total.is_zero()).then_some((shares[0].0, total)));
    }
    let fact = store.record(Derivation {
        premises: &premises,
        multipliers: &multipliers,
        conclusions: &[sum.stated(sense)],
        ..Derivation::of(Axiom::Sum)
    });
    (sum, fact)
}
