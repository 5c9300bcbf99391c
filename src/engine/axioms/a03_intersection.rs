//! Axiom 3, intersection: `in A x ∧ in B x ≡ in A∩B x`.

use super::{a01_empty_domain, a07_singleton, a11_narrowing};
use crate::engine::domain::{Bits, Ends, Interval, Kinds, SmallSet, VariableDomain};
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
    match interval.as_point() {
        Some(point) => a07_singleton::bind_point(store, id, point, fact),
        None => store.set_bounds(id, interval, fact),
    }
    Ok(interval)
}

#[inline(never)]
fn tighten_around_holes<L: Log>(
    store: &mut Store<L>,
    id: VariableId,
    interval: Interval,
    fact: FactId,
) -> Deduce<Interval> {
    if let Some((set, ends)) = store.known(id).domain.small_set().zip(interval.small_ends()) {
        return tighten_small_set(store, id, set.within(ends), fact).map(Interval::from);
    }
    intersect_sets(store, id, &VariableDomain::of_interval(interval), fact)?;
    Ok(a11_narrowing::interval_of(store, store.deref(store.variable_term(id))))
}

/// Intersects a variable's sub-domain with `ends`, which are a proper part of its hull. Gives the
/// ends that are left, which are empty if a hole has left others than small integers.
#[inline(always)]
pub fn tighten_ends<L: Log>(
    store: &mut Store<L>,
    id: VariableId,
    ends: Ends,
    fact: FactId,
) -> Deduce<Ends> {
    let domain = &store.known(id).domain;
    if domain.is_one_interval() {
        shrink(store, id, ends, Bits::NONE, fact);
        Ok(ends)
    } else if let Some(set) = domain.small_set() {
        tighten_small_set(store, id, set.within(ends), fact)
    } else {
        let left = tighten_around_holes(store, id, ends.into(), fact)?;
        Ok(left.small_ends().unwrap_or(Ends::EMPTY))
    }
}

/// `rest` is what the variable's small set has in common with the interval of `fact`.
#[inline(never)]
fn tighten_small_set<L: Log>(
    store: &mut Store<L>,
    id: VariableId,
    rest: SmallSet,
    fact: FactId,
) -> Deduce<Ends> {
    let fact = store.derive(Axiom::Intersection, &[store.known(id).fact, fact], |store| {
        Fact::In(store.stated(store.variable_term(id)), VariableDomain::of_small_set(rest).stated())
    });
    if rest.is_empty() {
        return Err(a01_empty_domain::refute(store, fact));
    }
    shrink(store, id, rest.ends(), Bits::of(rest), fact);
    Ok(rest.ends())
}

#[inline(always)]
fn shrink<L: Log>(store: &mut Store<L>, id: VariableId, ends: Ends, bits: Bits, fact: FactId) {
    if ends.is_point() {
        a07_singleton::bind(store, id, Cell::signed(ends.low), fact);
    } else {
        store.set_ends(id, ends, bits, fact);
    }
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
    if rest.ends().contains(value) {
        store.make_hole(id, value, Bits::of(rest), fact);
    } else {
        shrink(store, id, rest.ends(), Bits::of(rest), fact);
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
