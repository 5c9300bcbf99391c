//! Axiom 11 for `X ≠ Y + c` on integers: the value of one side is taken out of the other.
//!
//! In π₄ it is `dif(X, Y)`, or else `minus(D, X, Y)` for a D that may be any integer but c.

use smallvec::SmallVec;

use super::conclusion::conclude_false;
use super::equalities::revise_dif;
use super::{Fate, a03_intersection, a12_solved_form, holes};
use crate::engine::domain::{Interval, IntervalSet, SmallSet, VariableDomain};
use crate::engine::limit::{Deduce, Stop};
use crate::engine::log::Log;
use crate::engine::store::{Constraint, ConstraintId, Exclusion, Store, VariableId, Watcher};
use crate::proof::{Axiom, Fact, FactId};
use crate::syntax::{Intervals, Relation};

/// Adds a disequality, to be revised at once unless its sides are two variables.
pub(super) fn add<L: Log>(store: &mut Store<L>, constraint: Constraint) {
    let id = store.add_constraint(store.current(&constraint));
    if !store.link(id) {
        store.enqueue(id, true);
    }
}

/// Applies the exclusions of a variable that has been bound. Those that are not a matter of one
/// bit are left to [`revise`].
#[inline(never)]
pub(super) fn apply<L: Log>(store: &mut Store<L>, id: VariableId) -> Deduce {
    let own = store.ends(id);
    let is_small = own.is_point() && store.intervals == Intervals::Simple;
    for position in 0..store.exclusions(id).len() {
        let Exclusion { other, offset, constraint } = store.exclusions(id)[position];
        let ends = store.ends(other);
        if !is_small || ends.is_empty() {
            store.enqueue(constraint, true);
        } else if ends.contains(own.low + offset) {
            exclude(store, constraint, other, own.low + offset)?;
        } else if L::ACTIVE && ends.is_point() {
            fix_difference(store, constraint)?;
        }
    }
    Ok(())
}

/// Gives D its value, so that the reference can see that the relation holds. Nothing else reads it.
fn fix_difference<L: Log>(store: &mut Store<L>, id: ConstraintId) -> Deduce {
    let constraint = store.current(store.constraint(id));
    if constraint.relation == Relation::Minus && constraint.arguments()[0].is_reference() {
        a12_solved_form::construct_numbers(store, &constraint)?;
    }
    Ok(())
}

/// Takes out of a variable a value that lies between its bounds.
#[inline(always)]
fn exclude<L: Log>(
    store: &mut Store<L>,
    cause: ConstraintId,
    id: VariableId,
    value: i32,
) -> Deduce {
    if store.ends(id).is_point() {
        return Err(refute(store, cause));
    }
    let known = store.known(id);
    // The linear system hears of a value through the queue, which must come before the next removal.
    match known.domain.small_set().filter(|_| known.unknown.is_none()) {
        Some(set) if set.contains(value) => {
            let rest = set.without(value);
            let fact = if L::ACTIVE { state_removal(store, cause, id, value, rest) } else { 0 };
            a03_intersection::remove(store, id, value, rest, fact);
        }
        Some(_) => {}
        None => store.enqueue(cause, true),
    }
    Ok(())
}

/// The facts that make up a disequality.
fn causes<L: Log>(store: &Store<L>, id: ConstraintId) -> SmallVec<[FactId; 3]> {
    let constraint = store.constraint(id);
    let difference = (constraint.relation == Relation::Minus).then(|| constraint.arguments()[0]);
    let known = difference.and_then(|it| store.known_of(store.deref(it)));
    [constraint.fact].into_iter().chain(known.map(|known| known.fact)).collect()
}

fn refute<L: Log>(store: &mut Store<L>, id: ConstraintId) -> Stop {
    match store.constraint(id).relation {
        _ if !L::ACTIVE => Stop::Fail,
        Relation::Minus => conclude_false(store, Axiom::Narrowing, &causes(store, id)),
        _ => {
            revise_dif(store, id, &store.current(store.constraint(id))).err().unwrap_or(Stop::Fail)
        }
    }
}

/// States that a variable is not `value`, and then that as an integer it is in `rest`.
fn state_removal<L: Log>(
    store: &mut Store<L>,
    cause: ConstraintId,
    id: VariableId,
    value: i32,
    rest: SmallSet,
) -> FactId {
    let variable = store.stated(store.variable_term(id));
    let known = store.known(id).clone();
    let mut premises = causes(store, cause);
    premises.push(known.fact);
    let others = VariableDomain::of_set(IntervalSet::from(Interval::ALL).without(value as f32));
    let differs =
        store.derive(Axiom::Narrowing, &premises, |_| Fact::In(variable.clone(), others.stated()));
    let premises: SmallVec<[_; 3]> =
        known.integer.into_iter().chain([known.fact, differs]).collect();
    store.derive(Axiom::Narrowing, &premises, |_| {
        Fact::In(variable, VariableDomain::of_small_set(rest).stated())
    })
}

/// Revises a disequality in full.
pub(super) fn revise<L: Log>(
    store: &mut Store<L>,
    id: ConstraintId,
    constraint: &Constraint,
) -> Deduce<Fate> {
    let Some((side, value)) = store.forbidden(constraint) else {
        match constraint.sides() {
            (x, y, 0) if x == y => return Err(refute(store, id)),
            (x, y, _) if x == y => {}
            // A side has been bound to another variable, which a copy must wait on.
            _ => add(store, *constraint),
        }
        return Ok(Fate::Entailed);
    };
    let Some(variable) = store.variable_id(side) else {
        let is_met = store.number(side) == Some(value);
        return if is_met {
            Err(refute(store, id))
        } else {
            fix_difference(store, id).map(|()| Fate::Entailed)
        };
    };
    let fate = holes::remove(store, &causes(store, id), side, &value)?;
    if fate == Fate::Waits && !store.has_watcher(variable, id) {
        store.watch(variable, Watcher::always(id));
    }
    Ok(fate)
}
