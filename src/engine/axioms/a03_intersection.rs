//! Axiom 3, intersection: `in A x ∧ in B x ≡ in A∩B x`.

use super::{a01_empty_domain, a07_singleton, a11_narrowing};
use crate::engine::domain::{Bits, Interval, Kinds, SmallSet, VariableDomain};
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
    if let (Some(old), Some(new)) = (known.domain.hull(), domain.as_interval()) {
        if old.is_subset(new) {
            return Ok(());
        } else if new.is_subset(old) && store.intervals == Intervals::Simple {
            return tighten(store, id, new, fact).map(drop);
        }
    }
    intersect_sets(store, id, domain, fact)
}

fn intersect_sets<L: Log>(
    store: &mut Store<L>,
    id: VariableId,
    domain: &VariableDomain,
    fact: FactId,
) -> Deduce {
    let known = store.known(id);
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

/// Intersects a variable's sub-domain with `interval`, which is a proper part of its hull.
/// Gives the hull that is left, which a pending `int` or a hole may have made smaller still.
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
    if !store.known(id).domain.is_one_interval() {
        return tighten_around_holes(store, id, interval, fact);
    }
    shrink(store, id, interval, Bits::NONE, fact);
    Ok(interval)
}

#[inline(always)]
fn shrink<L: Log>(store: &mut Store<L>, id: VariableId, hull: Interval, bits: Bits, fact: FactId) {
    match hull.as_point() {
        Some(point) => a07_singleton::bind_point(store, id, point, fact),
        None => store.set_bounds(id, hull, bits, fact),
    }
}

#[inline(never)]
fn tighten_around_holes<L: Log>(
    store: &mut Store<L>,
    id: VariableId,
    interval: Interval,
    fact: FactId,
) -> Deduce<Interval> {
    let known = store.known(id);
    let Some((set, (low, high))) = known.domain.small_set().zip(interval.small_ends()) else {
        intersect_sets(store, id, &VariableDomain::of_interval(interval), fact)?;
        return Ok(a11_narrowing::interval_of(store, store.deref(store.variable_term(id))));
    };
    let rest = set.within(low, high);
    let fact = store.derive(Axiom::Intersection, &[known.fact, fact], |store| {
        Fact::In(store.stated(store.variable_term(id)), VariableDomain::of_small_set(rest).stated())
    });
    if rest.is_empty() {
        return Err(a01_empty_domain::refute(store, fact));
    }
    shrink(store, id, rest.hull(), Bits::of(rest), fact);
    Ok(rest.hull())
}

/// Takes one of several values from a variable. `fact` puts it in the rest.
#[inline(always)]
pub fn remove<L: Log>(
    store: &mut Store<L>,
    id: VariableId,
    value: i32,
    rest: SmallSet,
    fact: FactId,
) {
    if store.hull(id).surrounds(value as f32) {
        store.make_hole(id, value, Bits::of(rest), fact);
    } else {
        shrink(store, id, rest.hull(), Bits::of(rest), fact);
    }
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
