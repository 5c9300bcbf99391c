//! Axiom 20, detection of equalities: `x = y`, or `x - y ≥ 0 ∧ y - x ≥ 0`, gives `¬dif x y`.

use super::a14_sum;
use super::conclusion::conclude_false;
use crate::engine::limit::Stop;
use crate::engine::log::Log;
use crate::engine::store::{Cell, Store};
use crate::exact::Rational;
use crate::exact::simplex::Unknown;
use crate::proof::{Axiom, Fact, FactId};

/// The unknowns of two dereferenced terms and their difference, if the linear system fixes it.
#[inline]
pub fn constant_difference<L: Log>(
    store: &Store<L>,
    x: Cell,
    y: Cell,
) -> Option<([Unknown; 2], Rational)> {
    let (x, y) = (store.known_of(x)?.unknown?, store.known_of(y)?.unknown?);
    Some(([x, y], store.simplex.difference(x, y)?))
}

/// Derives `¬dif x y` for terms that are unified, or whose constant difference is zero.
pub fn state_equal<L: Log>(store: &mut Store<L>, x: Cell, y: Cell) -> FactId {
    if !L::ACTIVE {
        return 0;
    }
    let linear = constant_difference(store, x, y).filter(|_| x != y);
    let premises = linear.map(|([x, y], _)| a14_sum::pin(store, x, Some(y)));
    let premises = premises.as_deref().unwrap_or_default();
    store.derive(Axiom::EqualityDetection, premises, |store| {
        Fact::NotDif(store.stated(x), store.stated(y))
    })
}

pub fn refute_dif<L: Log>(store: &mut Store<L>, dif: FactId, not_dif: FactId) -> Stop {
    conclude_false(store, Axiom::EqualityDetection, &[dif, not_dif])
}
