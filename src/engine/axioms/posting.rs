//! Adding a relation to the store: its first revision, and what it then waits on.

use super::fixpoint::settle;
use std::cmp::Ordering;

use super::{
    Fate, a02_universal_domain, a11_narrowing as a11, a12_solved_form as a12,
    a18_numeric_typing as a18, a19_linearisation as a19, a22_disequality_detection as a22,
    exclusions,
};
use crate::engine::domain::{Interval, Kinds};
use crate::engine::limit::Deduce;
use crate::engine::log::Log;
use crate::engine::relations::{numeric, trees};
use crate::engine::store::{Cell, Constraint, ConstraintId, Role, Store, Watcher};
use crate::proof::FactId;
use crate::syntax::Relation;

/// Adds a relation, which is already a fact, to a settled store, and settles it again.
pub fn post<L: Log>(
    store: &mut Store<L>,
    relation: Relation,
    arguments: &[Cell],
    fact: FactId,
) -> Deduce {
    let role = match relation {
        Relation::Dif | Relation::Beq | Relation::Bdif => Role::Equality,
        _ if relation.is_on_trees() => Role::Trees,
        _ if relation.is_linear() => Role::Linear,
        _ => Role::Numeric,
    };
    let constraint = store.current(&Constraint::new(role, relation, arguments, fact));
    let numeric = |&term: &Cell| store.root_kinds(term).meets(Kinds::REAL);
    match role {
        Role::Linear if !constraint.arguments().iter().all(numeric) => {
            a18::require_reals(store, &constraint)?
        }
        Role::Numeric if !constraint.arguments().iter().all(numeric) => {
            a11::narrow_kinds(store, &constraint)?
        }
        Role::Linear => {
            if a19::linearise(store, &constraint)? != Fate::Entailed {
                watch_arguments(store, &constraint);
            }
        }
        Role::Numeric => post_numeric(store, &constraint)?,
        _ => {
            a11::narrow_kinds(store, &constraint)?;
            if trees::kinds_tested(relation).is_none_or(|(_, reified)| reified) {
                defer(store, &constraint);
            }
        }
    }
    settle(store)
}

/// Most relations are entailed as soon as they are posted, and then leave nothing behind.
fn post_numeric<L: Log>(store: &mut Store<L>, constraint: &Constraint) -> Deduce {
    let any_fixed = constraint.arguments().iter().any(|term| !term.is_reference());
    let may_construct = any_fixed || constraint.relation == Relation::Uplus;
    let constructed = may_construct && a12::construct_numbers(store, constraint)? == Fate::Entailed;
    a11::narrow_kinds(store, constraint)?;
    if constructed {
        return Ok(());
    }
    let current = store.current(constraint);
    if current.relation == Relation::Int {
        return a11::require_integer(store, current.arguments()[0], current.fact);
    }
    let fate = a11::narrow_numbers(store, &current)?.fate;
    if fate != Fate::Entailed {
        let id = watch_arguments(store, constraint);
        if fate == Fate::Again || store.current(constraint) != *constraint {
            store.enqueue(id, true);
        }
    }
    Ok(())
}

/// Adds a constraint on numbers. A variable that is only compared with constants wakes it only by passing one.
fn watch_arguments<L: Log>(store: &mut Store<L>, constraint: &Constraint) -> ConstraintId {
    let current = store.current(constraint);
    let (id, arguments) = (store.add_constraint(current), current.arguments());
    let compared = match current.role {
        Role::Equality => Some(2),
        Role::Holes if current.relation == Relation::Beq => Some(2),
        Role::Numeric => numeric::compared(current.relation),
        _ => None,
    };
    let first = arguments.len() - compared.unwrap_or(0);
    let pivot = |term: &Cell| Interval::of_integer(term.as_integer()?).as_point();
    for (at, &argument) in arguments.iter().enumerate() {
        let Some(variable) = store.variable_id(argument) else { continue };
        let others = match at.cmp(&first) {
            Ordering::Less => &[],
            Ordering::Equal => &arguments[first + 1..],
            Ordering::Greater => &arguments[first..=first],
        };
        if others.is_empty() || others.iter().any(|other| pivot(other).is_none()) {
            store.watch(variable, Watcher::always(id));
        } else {
            others
                .iter()
                .filter_map(pivot)
                .for_each(|pivot| store.watch(variable, Watcher { constraint: id, pivot }));
        }
    }
    id
}

/// Adds a relation on trees, to be revised in its turn. One that compares a variable with an
/// integer need only hear of the bounds that pass that integer.
fn defer<L: Log>(store: &mut Store<L>, constraint: &Constraint) {
    let current = store.current(constraint);
    let (Role::Equality, &[.., x, y]) = (current.role, current.arguments()) else {
        let id = store.add_constraint(current);
        return store.enqueue(id, true);
    };
    let (variable, other) = if x.is_reference() { (x, y) } else { (y, x) };
    let has_pivot = variable.is_reference() && other.as_integer().is_some();
    let is_on_numbers = has_pivot && a22::plain_intervals(store, x, y).is_some();
    let id = if has_pivot {
        a02_universal_domain::record_of(store, variable);
        watch_arguments(store, &current)
    } else {
        store.add_constraint(current)
    };
    store.enqueue(id, !is_on_numbers);
}

/// Posts a relation on integers, which may make holes in their sub-domains.
pub fn post_with_holes<L: Log>(
    store: &mut Store<L>,
    relation: Relation,
    arguments: &[Cell],
    fact: FactId,
) -> Deduce {
    if relation == Relation::Dif {
        exclusions::add(store, Constraint::new(Role::Apart, relation, arguments, fact));
    } else {
        let id = watch_arguments(store, &Constraint::new(Role::Holes, relation, arguments, fact));
        store.enqueue(id, true);
    }
    settle(store)
}

/// Posts `minus(D, X, Y)` on integers, for a D that nothing else will constrain. If D may be any
/// integer but one, the relation is a disequality, and D need never be narrowed.
pub fn post_apart<L: Log>(store: &mut Store<L>, arguments: &[Cell], fact: FactId) -> Deduce {
    let differences = store.known_of(arguments[0]).map(|known| known.domain.set());
    let offset = differences.as_ref().and_then(|set| {
        let [below, above] = set.pieces() else { return None };
        let gap = below.after().intersect(above.before()).integers().small_ends()?;
        let is_only_gap = gap.is_point() && gap.low != 0 && set.hull() == Interval::ALL;
        is_only_gap.then_some(Cell::signed(gap.low))
    });
    let (Some(offset), &[difference, x, y]) = (offset, arguments) else {
        return post_with_holes(store, Relation::Minus, arguments, fact);
    };
    exclusions::add(
        store,
        Constraint::new(Role::Apart, Relation::Minus, &[difference, x, y, offset], fact),
    );
    settle(store)
}

/// Adds a `dif` that a rule has derived, to be revised in its turn.
pub(super) fn defer_dif<L: Log>(store: &mut Store<L>, pair: [Cell; 2], fact: FactId) {
    seed!("derived dif dropped", return);
    defer(store, &Constraint::new(Role::Equality, Relation::Dif, &pair, fact));
}
