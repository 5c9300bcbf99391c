//! Revising `dif`, `beq` and `bdif`: which of axioms 20 to 25 applies when.

use super::a24_dif_propagation::Frontier;
use super::domain_reader::{Detail, DomainReader};
use super::{
    Fate, a03_intersection, a11_narrowing as a11, a12_solved_form as a12,
    a20_equality_detection as a20, a21_equality_booleans as a21, a22_disequality_detection as a22,
    a23_disequality_booleans as a23, a25_dif_prime_propagation as a25,
};
use crate::engine::domain::{Domain, Interval, Kinds, VariableDomain};
use crate::engine::limit::Deduce;
use crate::engine::log::Log;
use crate::engine::store::{Cell, Constraint, ConstraintId, Store, VariableId};
use crate::proof::{Axiom, Fact, FactId};
use crate::syntax::Intervals;

/// Revises a `dif`, `beq` or `bdif` between numbers, where their intervals alone settle the matter.
#[inline(always)]
pub(super) fn compare_numbers<L: Log>(
    store: &mut Store<L>,
    constraint: &Constraint,
    by_binding: bool,
) -> Deduce<Option<Fate>> {
    let (flag, x, y) = match *constraint.arguments() {
        [flag, x, y] => (Some(flag), x, y),
        [x, y] => (None, x, y),
        _ => return Ok(None),
    };
    let Some([a, b]) = a22::plain_intervals(store, x, y) else { return Ok(None) };
    if !a.meets(b) {
        if flag.is_some() {
            let dif_prime = a22::state_disjoint(store, x, y);
            a23::decide_different(store, constraint, dif_prime)?;
        }
        return Ok(Some(Fate::Entailed));
    }
    if flag.is_none()
        && store.intervals == Intervals::Simple
        && let Some(rest) = open_end(store, [x, y], [a, b])
    {
        return leave_end(store, constraint.fact, rest).map(|()| Some(Fate::Entailed));
    }
    // Unless a binding woke it, it already watches its variables.
    let is_interior = |point: Interval, other: Interval| {
        point.as_point().is_none_or(|it| other.without(it) == other)
    };
    let waits = !by_binding
        && store.intervals == Intervals::Simple
        && match flag {
            Some(flag) => {
                store.known_of(flag).is_some_and(|it| it.domain.interval() == Interval::UNIT)
            }
            None => is_interior(a, b) && is_interior(b, a),
        };
    Ok(waits.then_some(Fate::Waits))
}

/// The variable of a `dif` whose other side is one of its ends, and its interval without that end.
fn open_end<L: Log>(
    store: &Store<L>,
    [x, y]: [Cell; 2],
    [a, b]: [Interval; 2],
) -> Option<(VariableId, Interval)> {
    let (variable, interval, other) = if x.is_reference() { (x, a, b) } else { (y, b, a) };
    let rest = interval.without(other.as_point()?);
    Some((store.variable_id(variable)?, rest)).filter(|_| rest != interval)
}

fn leave_end<L: Log>(
    store: &mut Store<L>,
    dif: FactId,
    (id, rest): (VariableId, Interval),
) -> Deduce {
    let fact = store.derive(Axiom::Narrowing, &[dif, store.known(id).fact], |store| {
        Fact::In(store.stated(store.variable_term(id)), VariableDomain::of_interval(rest).stated())
    });
    a03_intersection::tighten(store, id, rest, fact).map(drop)
}

pub(super) fn revise_dif<L: Log>(
    store: &mut Store<L>,
    id: ConstraintId,
    constraint: &Constraint,
) -> Deduce<Fate> {
    let (x, y) = (constraint.arguments()[0], constraint.arguments()[1]);
    let frontier = Frontier::between(store, x, y, true);
    if let Some(not_dif) = frontier.join(store, x, y) {
        return Err(a20::refute_dif(store, constraint.fact, not_dif));
    }
    let mut reading = DomainReader::default();
    if a25::separate(store, x, y, &frontier, &mut reading).is_some()
        || frontier.pass_dif_down(store, x, y, constraint.fact)
    {
        return Ok(Fate::Entailed);
    }
    reading.watch(store, id);
    if !can_remove(store, x, y) && !can_remove(store, y, x) {
        return Ok(Fate::Waits);
    }
    let mut reading = DomainReader::citing(constraint.fact);
    let domains = a11::read_trees(store, constraint, &mut reading);
    a11::narrow_trees(store, constraint, &domains, &reading.premises)
}

/// Whether taking a constant out of a variable's sub-domain can leave a smaller sub-domain.
fn can_remove<L: Log>(store: &Store<L>, variable: Cell, constant: Cell) -> bool {
    let Some(known) = store.known_of(variable) else { return false };
    let point = store.number(constant).and_then(|number| Interval::enclosing(&number).as_point());
    let interval = known.domain.interval();
    let removable =
        |point| store.intervals == Intervals::Union || interval.without(point) != interval;
    constant == Cell::NIL || known.domain.kinds() == Kinds::REAL && point.is_some_and(removable)
}

pub(super) fn revise_reified_equality<L: Log>(
    store: &mut Store<L>,
    id: ConstraintId,
    constraint: &Constraint,
) -> Deduce<Fate> {
    let &[flag, x, y] = constraint.arguments() else { return Ok(Fate::Entailed) };
    if !flag.is_reference()
        && (a21::become_dif(store, constraint)
            || a12::construct_trees(store, constraint)? == Fate::Entailed)
    {
        return Ok(Fate::Entailed);
    }
    let frontier = Frontier::between(store, x, y, false);
    if let Some(not_dif) = frontier.join(store, x, y) {
        return a21::decide_equal(store, constraint, not_dif).map(|()| Fate::Entailed);
    }
    let mut reading = DomainReader::default();
    if let Some(dif_prime) = a25::separate(store, x, y, &frontier, &mut reading) {
        return a23::decide_different(store, constraint, dif_prime).map(|()| Fate::Entailed);
    }
    reading.note(store, flag);
    reading.watch(store, id);
    let boolean = Interval::new(0.0, false, 1.0, false);
    if store.intervals == Intervals::Simple
        && store.known_of(flag).is_some_and(|known| known.domain.interval() == boolean)
    {
        return Ok(Fate::Waits);
    }
    // While the trees may be equal or not, only the boolean can be narrowed.
    let mut reading = DomainReader::citing(constraint.fact);
    let domains = [reading.domain(store, flag, Detail::Spine), Domain::TREE, Domain::TREE];
    a11::narrow_trees(store, constraint, &domains, &reading.premises)
}
