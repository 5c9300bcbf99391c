//! Axiom 2, the universal sub-domain: every x is in the set of all trees.

use crate::engine::domain::{Kinds, VariableDomain};
use crate::engine::log::Log;
use crate::engine::store::{Cell, Store, VariableId};
use crate::proof::{Axiom, Fact};

/// The record of a dereferenced variable. One that has none starts in the set of all trees.
#[inline]
pub fn record_of<L: Log>(store: &mut Store<L>, variable: Cell) -> VariableId {
    store.variable_id(variable).unwrap_or_else(|| {
        let fact = store.derive(Axiom::UniversalDomain, &[], |store| {
            Fact::In(store.stated(variable), Kinds::TREE.stated())
        });
        store.constrain(variable.address(), VariableDomain::of_kinds(Kinds::TREE), fact)
    })
}
