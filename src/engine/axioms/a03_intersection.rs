//! Axiom 3, intersection: `in A x ∧ in B x ≡ in A∩B x`.

use super::{a01_empty_domain, a07_singleton, a11_narrowing};
use crate::engine::domain::{Interval, Kinds, VariableDomain};
use crate::engine::limit::{Deduce, Stop};
use crate::engine::log::Log;
use crate::engine::store::{Cell, Store, VariableId};
use crate::proof::{Axiom, Fact, FactId};
use crate::syntax::Intervals;

/// Adds `fact`, which puts an unbound variable in `domain`, to what is known of it.
#[inline]
pub fn intersect<L: Log>(
    store: &mut Store<L>,
    id: VariableId,
    domain: &VariableDomain,
    fact: FactId,
) -> Deduce {
    let known = store.known(id);
    if let (Some(old), Some(new)) = (known.domain.as_interval(), domain.as_interval()) {
        if old.is_subset(new) {
            return Ok(());
        } else if new.is_subset(old) && store.intervals == Intervals::Simple {
            return tighten(store, id, new, fact).map(drop);
        }
    }
    let both = known.domain.intersect(domain);
    if both == known.domain {
        return Ok(());
    }
    let premises = [known.fact, fact];
    let fact = if !L::ACTIVE || both == *domain {
        fact
    } else {
        store.derive(Axiom::Intersection, &premises, |store| {
            Fact::In(store.stated(store.variable_term(id)), both.stated())
        })
    };
    replace(store, id, both, fact)
}

/// Intersects a variable's single interval with `interval`, which is a proper part of it.
/// Gives the interval that is left, which a pending `int` may have rounded.
#[inline(always)]
pub fn tighten<L: Log>(
    store: &mut Store<L>,
    id: VariableId,
    mut interval: Interval,
    mut fact: FactId,
) -> Deduce<Interval> {
    if let Some(integer) = store.known(id).integer {
        (interval, fact) = a11_narrowing::round_interval(store, id, integer, interval, fact);
    }
    if interval.is_empty() {
        return Err(a01_empty_domain::refute(store, fact));
    }
    match interval.as_point() {
        Some(point) => a07_singleton::bind_point(store, id, point, fact),
        None => store.set_bounds(id, interval, fact),
    }
    Ok(interval)
}

/// Gives a variable a sub-domain smaller than the one that it has.
#[inline]
pub fn replace<L: Log>(
    store: &mut Store<L>,
    id: VariableId,
    mut domain: VariableDomain,
    mut fact: FactId,
) -> Deduce {
    if let Some(integer) = store.known(id).integer {
        a11_narrowing::round_to_integers(store, id, integer, &mut domain, &mut fact);
    }
    a01_empty_domain::require_inhabited(store, &domain, fact)?;
    if !a07_singleton::bind_if_singleton(store, id, &domain, fact) {
        store.set_domain(id, domain, fact);
        store.wake(id, false);
    }
    Ok(())
}

/// Ends the branch, given two facts that put a term in disjoint sub-domains.
pub fn refute_disjoint<L: Log>(store: &mut Store<L>, term: Cell, facts: [FactId; 2]) -> Stop {
    let empty = store.derive(Axiom::Intersection, &facts, |store| {
        Fact::In(store.stated(term), Kinds::EMPTY.stated())
    });
    a01_empty_domain::refute(store, empty)
}
