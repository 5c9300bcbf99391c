//! Axiom 10, lists have a finite size: if `y₁ = [x₁|y₂] ∧ … ∧ yₙ = [xₙ|y₁]`, then y₁ is no list.

use super::a03_intersection;
use crate::engine::domain::Kinds;
use crate::engine::limit::Stop;
use crate::engine::log::Log;
use crate::engine::store::{Cell, Store};
use crate::proof::{Axiom, Fact, FactId};

/// Ends the branch, given the fact that a cell which is its own distant tail is a list.
pub fn refute_list<L: Log>(store: &mut Store<L>, cell: Cell, list: FactId) -> Stop {
    let tails = store.cells(cell).map(|(_, tail)| tail).take_while(|&tail| tail != cell);
    let cycle: Vec<_> = std::iter::once(cell).chain(tails).collect();
    let endless = store.derive_about(Axiom::FiniteLists, &[], &cycle, |store| {
        Fact::In(store.stated(cell), (!Kinds::LIST).stated())
    });
    a03_intersection::refute_disjoint(store, cell, [endless, list])
}
