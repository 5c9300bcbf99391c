//! Axiom 17, linearisation of equality: reals with `x = y` have `x - y ≥ 0 ∧ y - x ≥ 0`.

use super::a14_sum;
use crate::engine::limit::Deduce;
use crate::engine::log::Log;
use crate::engine::store::{Asserted, Cell, Form, Store};
use crate::exact::Rational;
use crate::exact::simplex::{Sense, Unknown};
use crate::proof::{Axiom, FactId};

/// Tells the linear system that the variable of an unknown now equals `value`, a number or a
/// variable. `real` is a fact that shows the variable to be a real.
pub fn equate<L: Log>(store: &mut Store<L>, unknown: Unknown, value: Cell, real: FactId) -> Deduce {
    let node = store.unknown_term(unknown);
    let mut form = Form::zero();
    form.add_node(node.address(), Rational::ONE);
    let (other, other_unknown) = match (store.number(value), store.variable_id(value)) {
        (Some(number), _) if store.simplex.value(unknown).as_ref() == Some(&number) => {
            return Ok(());
        }
        (Some(number), _) => {
            form.constant = -number;
            seed!("simplex not told of a value", return Ok(()));
            (value, None)
        }
        (None, Some(id)) if let Some(other) = store.known(id).unknown => {
            form.add_node(store.unknown_term(other).address(), -Rational::ONE);
            seed!("simplex not told of an alias", return Ok(()));
            (store.unknown_term(other), Some(other))
        }
        // A variable that the system does not know simply takes the unknown over.
        (None, Some(id)) => {
            store.known_mut(id).unknown = Some(unknown);
            store.wake_comparisons(id);
            return Ok(());
        }
        (None, None) => return Ok(()),
    };
    let fact = store
        .derive_about(Axiom::LinearEquality, &[real], &[node, other], |_| form.stated(Sense::Zero));
    let unknowns = [unknown, other_unknown.unwrap_or(unknown)];
    a14_sum::add(store, Asserted { form, sense: Sense::Zero, fact }, &unknowns)
}
