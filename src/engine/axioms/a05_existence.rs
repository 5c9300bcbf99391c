//! Axiom 5, at least one solution: for all u there are x₁…xₙ with each `xᵢ = tᵢ(x, u)`.
//!
//! So naming new constructions, even ones that refer to each other, loses no solution.

use crate::engine::log::Log;
use crate::engine::store::{Address, Store};
use crate::proof::{Axiom, Derivation};

/// Introduces all the variables and constructions pushed on the heap since `start`.
#[inline]
pub fn declare_from<L: Log>(store: &mut Store<L>, start: Address) {
    if L::ACTIVE && start < store.top() {
        let fresh = &store.definitions_from(start);
        store.record(Derivation { fresh, ..Derivation::of(Axiom::Existence) });
    }
}
