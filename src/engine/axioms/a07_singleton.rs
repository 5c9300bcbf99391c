//! Axiom 7, singletons: `x = t ≡ in {a} x`, where the ground term t denotes the tree a.

use super::a03_intersection;
use crate::engine::domain::{Interval, Kinds, VariableDomain};
use crate::engine::limit::Deduce;
use crate::engine::log::Log;
use crate::engine::store::{Cell, Store, VariableId};
use crate::exact::Rational;
use crate::proof::{Axiom, Fact, FactId};

/// From right to left: binds a variable that `fact` leaves one value, and says whether it did.
#[inline]
pub fn bind_if_singleton<L: Log>(
    store: &mut Store<L>,
    id: VariableId,
    domain: &VariableDomain,
    fact: FactId,
) -> bool {
    match domain.interval().as_point() {
        Some(point) => bind_point(store, id, point, fact),
        None if domain.kinds() == Kinds::NIL => bind(store, id, Cell::NIL, fact),
        None => return false,
    }
    true
}

/// The point is in the variable's sub-domain, and is an integer if it must be.
#[inline(always)]
pub fn bind_point<L: Log>(store: &mut Store<L>, id: VariableId, point: f32, fact: FactId) {
    let small = i64::from(point as i32);
    let value = match Cell::integer(small).filter(|_| small as f64 == f64::from(point)) {
        Some(cell) => cell,
        None => store.number_cell(Rational::from_f32(point).unwrap_or(Rational::ZERO)),
    };
    bind(store, id, value, fact);
}

/// Binds a variable to the one value that `fact` leaves it.
#[inline(always)]
pub fn bind<L: Log>(store: &mut Store<L>, id: VariableId, value: Cell, fact: FactId) {
    let variable = store.variable_term(id);
    store.derive(Axiom::Singleton, &[fact], |store| {
        Fact::Equal(store.stated(variable), store.stated(value))
    });
    // Only the linear system still has to hear of the value.
    match store.known(id).unknown {
        Some(_) => store.bind(variable.address(), value),
        None => store.fix(id, value),
    }
}

/// From left to right: ends the branch unless a constant is in the sub-domain that `fact` gives it.
#[inline]
pub fn require_member<L: Log>(
    store: &mut Store<L>,
    constant: Cell,
    domain: &VariableDomain,
    fact: FactId,
) -> Deduce {
    seed!("value not tested against its domain", return Ok(()));
    // No bound lies inside the open interval around a number, so that interval decides.
    let own = match (constant.as_integer(), store.number(constant)) {
        (Some(integer), _) => VariableDomain::of_interval(Interval::of_integer(integer)),
        (None, Some(number)) => VariableDomain::of_interval(Interval::enclosing(&number)),
        (None, None) => VariableDomain::of_kinds(store.root_kinds(constant)),
    };
    if !own.intersect(domain).is_empty() {
        return Ok(());
    }
    let singleton =
        store.derive(Axiom::Singleton, &[], |store| Fact::In(store.stated(constant), own.stated()));
    Err(a03_intersection::refute_disjoint(store, constant, [singleton, fact]))
}
