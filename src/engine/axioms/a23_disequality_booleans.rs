//! Axiom 23, disequalities in `beq` and `bdif`: `dif' x y` gives `beq(0,x,y)` and `bdif(1,x,y)`.

use super::a21_equality_booleans::flag_when;
use super::conclusion::conclude_equal;
use crate::engine::limit::Deduce;
use crate::engine::log::Log;
use crate::engine::store::{Constraint, Store};
use crate::proof::{Axiom, FactId};

pub fn decide_different<L: Log>(
    store: &mut Store<L>,
    constraint: &Constraint,
    dif_prime: FactId,
) -> Deduce {
    let (flag, value) = (constraint.arguments()[0], flag_when(constraint.relation, false));
    conclude_equal(store, Axiom::DisequalityBooleans, &[constraint.fact, dif_prime], flag, value)
}
