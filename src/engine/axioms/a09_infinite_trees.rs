//! Axiom 9, infinite trees: if `x₁ = s₁(x₂) ∧ … ∧ xₙ = sₙ(x₁)`, then x₁ is infinite.

use super::a03_intersection;
use crate::engine::domain::Kinds;
use crate::engine::limit::Stop;
use crate::engine::log::Log;
use crate::engine::store::{Cell, Store};
use crate::proof::{Axiom, Fact, FactId};

/// The occurs check: ends the branch, given the fact that a cycle's first compound is finite.
pub fn refute_finite<L: Log>(store: &mut Store<L>, cycle: &[Cell], finite: FactId) -> Stop {
    let first = cycle[0];
    let infinite = store.derive_about(Axiom::InfiniteTrees, &[], cycle, |store| {
        Fact::In(store.stated(first), Kinds::INFINITE.stated())
    });
    a03_intersection::refute_disjoint(store, first, [infinite, finite])
}
