//! Axiom 21, equalities in `beq` and `bdif`: `¬dif x y` gives `beq(1,x,y)` and `bdif(0,x,y)`.

use super::conclusion::conclude_equal;
use super::posting;
use crate::engine::limit::Deduce;
use crate::engine::log::Log;
use crate::engine::store::{Cell, Constraint, Store};
use crate::proof::{Axiom, FactId};
use crate::syntax::Relation;

/// The boolean of a `beq` or a `bdif` when its two trees are equal, or are not.
pub fn flag_when(relation: Relation, equal: bool) -> Cell {
    Cell::small(u32::from(equal == (relation == Relation::Beq)))
}

pub fn decide_equal<L: Log>(
    store: &mut Store<L>,
    constraint: &Constraint,
    not_dif: FactId,
) -> Deduce {
    let (flag, value) = (constraint.arguments()[0], flag_when(constraint.relation, true));
    conclude_equal(store, Axiom::EqualityBooleans, &[constraint.fact, not_dif], flag, value)
}

/// The contrapositive: the other boolean gives `dif`. Says whether that is the case.
pub fn become_dif<L: Log>(store: &mut Store<L>, constraint: &Constraint) -> bool {
    let &[flag, x, y] = constraint.arguments() else { return false };
    if flag != flag_when(constraint.relation, false) {
        return false;
    }
    let fact = store.derive(Axiom::EqualityBooleans, &[constraint.fact], |store| {
        store.stated_relation(Relation::Dif, &[x, y])
    });
    posting::defer_dif(store, [x, y], fact);
    true
}
