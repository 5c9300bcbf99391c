//! Axiom 1, the empty sub-domain: `in ∅ x ≡ false`.

use crate::engine::domain::VariableDomain;
use crate::engine::limit::{Deduce, Stop};
use crate::engine::log::Log;
use crate::engine::store::Store;
use crate::proof::{Axiom, Fact, FactId};

/// Ends the branch if `fact` puts a term in a sub-domain that is empty.
#[inline]
pub fn require_inhabited<L: Log>(
    store: &mut Store<L>,
    domain: &VariableDomain,
    fact: FactId,
) -> Deduce {
    if domain.is_empty() { Err(refute(store, fact)) } else { Ok(()) }
}

pub fn refute<L: Log>(store: &mut Store<L>, in_empty: FactId) -> Stop {
    store.derive(Axiom::EmptyDomain, &[in_empty], |_| Fact::False);
    Stop::Fail
}
