//! Axiom 18, numeric typing: every argument of a relation whose name ends in `lin` is a real.

use smallvec::SmallVec;

use super::conclusion::{Conclusion, conclude};
use crate::engine::domain::Kinds;
use crate::engine::limit::Deduce;
use crate::engine::log::Log;
use crate::engine::store::{Constraint, Store};
use crate::proof::Axiom;

pub fn require_reals<L: Log>(store: &mut Store<L>, constraint: &Constraint) -> Deduce {
    let untyped = constraint
        .arguments()
        .iter()
        .filter(|&&term| store.root_kinds(store.deref(term)) != Kinds::REAL);
    let conclusions: SmallVec<[_; 3]> =
        untyped.map(|&term| Conclusion::kinds(term, Kinds::REAL)).collect();
    conclude(store, Axiom::NumericTyping, &[constraint.fact], conclusions)
}
