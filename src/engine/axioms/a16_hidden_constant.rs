//! Axiom 16, hidden constants: `a + b·x ≥ 0 ∧ -a - b·x ≥ 0 ≡ x = -a/b`.

use super::a14_sum;
use super::conclusion::{Conclusion, conclude};
use crate::engine::limit::Deduce;
use crate::engine::log::Log;
use crate::engine::store::{Cell, Form, Store};
use crate::exact::Rational;
use crate::proof::{Axiom, FactId};

/// Binds each variable that the linear system has just fixed, and wakes those whose differences
/// it may have fixed.
pub fn reveal<L: Log>(store: &mut Store<L>) -> Deduce {
    while let Some(unknown) = store.simplex.pop_touched() {
        let term = store.deref(store.unknown_term(unknown));
        // If it is bound already, axiom 17 tells the simplex its value, or has done so.
        let Some(id) = store.variable_id(term) else { continue };
        match store.simplex.value(unknown) {
            Some(value) => {
                seed!("hidden constant missed", continue);
                let premises = a14_sum::pin(store, unknown, None);
                fix(store, term, value, &premises)?;
            }
            None => store.wake_comparisons(id),
        }
    }
    Ok(())
}

/// The variable and its value, if `form = 0` is an equation in one variable. It needs no simplex.
pub fn root(form: &Form) -> Option<(Cell, Rational)> {
    let [(node, coefficient)] = form.terms.as_slice() else { return None };
    Some((Cell::reference(*node), -form.constant.checked_div(coefficient)?))
}

pub fn fix<L: Log>(
    store: &mut Store<L>,
    variable: Cell,
    value: Rational,
    premises: &[FactId],
) -> Deduce {
    let value = store.number_cell(value);
    conclude(store, Axiom::HiddenConstant, premises, [Conclusion::Equal(variable, value)])
}
