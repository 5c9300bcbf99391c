//! Axiom 15, order: `-a ≥ 0 ≡ false` when a is positive.

use super::conclusion::conclude_false;
use crate::engine::limit::Deduce;
use crate::engine::log::Log;
use crate::engine::store::Store;
use crate::exact::Rational;
use crate::exact::simplex::Sense;
use crate::proof::{Axiom, FactId};

/// Decides a linear fact that has no variable left.
pub fn require_holds<L: Log>(
    store: &mut Store<L>,
    constant: &Rational,
    sense: Sense,
    fact: FactId,
) -> Deduce {
    let holds = match sense {
        Sense::NonNegative => !constant.is_negative(),
        Sense::Zero => constant.is_zero(),
    };
    if holds { Ok(()) } else { Err(conclude_false(store, Axiom::Order, &[fact])) }
}
