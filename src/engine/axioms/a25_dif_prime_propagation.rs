//! Axiom 25, propagation of `dif'`: trees built alike have `dif'` as soon as two parts do.

use super::a22_disequality_detection;
use super::a24_dif_propagation::Frontier;
use super::domain_reader::DomainReader;
use crate::engine::log::Log;
use crate::engine::store::{Cell, Store};
use crate::proof::{Axiom, Fact, FactId};

/// Derives `dif' x y` from any pair of their frontier. Otherwise `reading` learns what to watch.
pub(super) fn separate<L: Log>(
    store: &mut Store<L>,
    x: Cell,
    y: Cell,
    frontier: &Frontier,
    reading: &mut DomainReader,
) -> Option<FactId> {
    // A pair with two labels comes last, and is the cheapest to see.
    let mut pairs = frontier.open.iter().rev().chain(&frontier.marked);
    let (pair, fact) = pairs.find_map(|&(u, v)| {
        Some(((u, v), a22_disequality_detection::separate(store, u, v, reading)?))
    })?;
    if pair == (x, y) {
        return Some(fact);
    }
    Some(store.derive(Axiom::DifPrimePropagation, &[fact], |store| {
        Fact::DifPrime(store.stated(x), store.stated(y))
    }))
}
