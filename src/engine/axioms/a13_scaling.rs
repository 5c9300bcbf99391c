//! Axiom 13, multiplication by a positive number: `e ≥ 0 ≡ k·e ≥ 0`.

use crate::engine::log::Log;
use crate::engine::store::{Asserted, Store, stated_number};
use crate::exact::Rational;
use crate::proof::{Axiom, Derivation};

/// Clears the denominators of a constraint, since the other linear axioms speak of integers.
pub fn clear_denominators<L: Log>(store: &mut Store<L>, constraint: &mut Asserted) {
    let form = &constraint.form;
    let coefficients =
        form.terms.iter().map(|(_, coefficient)| coefficient).chain([&form.constant]);
    let factor = coefficients
        .filter(|c| !c.is_integer())
        .fold(Rational::ONE, |k, c| &denominator(&(c * &k)) * &k);
    if !factor.is_one() {
        scale(store, constraint, &factor);
    }
}

/// Multiplies a constraint by a positive number.
pub fn scale<L: Log>(store: &mut Store<L>, constraint: &mut Asserted, factor: &Rational) {
    let form = &mut constraint.form;
    for coefficient in
        form.terms.iter_mut().map(|(_, coefficient)| coefficient).chain([&mut form.constant])
    {
        *coefficient = &*coefficient * factor;
    }
    if L::ACTIVE {
        constraint.fact = store.record(Derivation {
            premises: &[constraint.fact],
            multipliers: &[stated_number(factor)],
            conclusions: &[form.stated(constraint.sense)],
            ..Derivation::of(Axiom::Scaling)
        });
    }
}

fn denominator(number: &Rational) -> Rational {
    number.small().map_or_else(
        || number.to_big().denom().clone().into(),
        |(_, denominator)| denominator.into(),
    )
}
