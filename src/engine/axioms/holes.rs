//! Axiom 11 on unions, for single relations on integers while the others keep to their bounds.

use smallvec::SmallVec;

use super::conclusion::conclude_false;
use super::{
    Fate, a08_construction_domains as a08, a12_solved_form as a12,
    a22_disequality_detection as a22, a23_disequality_booleans as a23,
};
use crate::engine::domain::{Interval, IntervalSet, VariableDomain};
use crate::engine::limit::Deduce;
use crate::engine::log::Log;
use crate::engine::relations::numeric::{self, Status};
use crate::engine::store::{Cell, Constraint, Store};
use crate::exact::Rational;
use crate::proof::{Axiom, Fact, FactId};
use crate::syntax::{Intervals, Relation};

/// Gives `None` for a `beq` that its sides' sub-domains do not settle, which is then revised as usual.
pub(super) fn revise<L: Log>(
    store: &mut Store<L>,
    constraint: &Constraint,
) -> Deduce<Option<Fate>> {
    let (Relation::Beq, &[flag, x, y]) = (constraint.relation, constraint.arguments()) else {
        return narrow(store, constraint).map(Some);
    };
    let (variable, other) = if x.is_reference() { (x, y) } else { (y, x) };
    let Some(known) = store.known_of(variable).filter(|_| x != y) else { return Ok(None) };
    let is_open = store.known_of(flag).is_some_and(|it| it.domain.interval() == Interval::UNIT);
    Ok(match store.number(other) {
        None if flag == Cell::small(0) => Some(Fate::Waits),
        Some(value) if flag == Cell::small(0) => {
            Some(remove(store, &[constraint.fact], variable, &value)?)
        }
        Some(value) if !known.domain.contains(&value) => {
            let dif_prime = a22::state_disjoint(store, x, y);
            a23::decide_different(store, constraint, dif_prime)?;
            Some(Fate::Entailed)
        }
        Some(_) if is_open && store.intervals == Intervals::Simple => Some(Fate::Waits),
        _ => None,
    })
}

/// Takes out of a variable's sub-domain a value that the causes forbid, if that can be done.
pub(super) fn remove<L: Log>(
    store: &mut Store<L>,
    causes: &[FactId],
    variable: Cell,
    value: &Rational,
) -> Deduce<Fate> {
    let Some(known) = store.known_of(variable).filter(|known| known.domain.contains(value)) else {
        return Ok(Fate::Entailed);
    };
    let rest = Interval::enclosing(value).as_point().map(|it| known.domain.set().without(it));
    let Some(rest) = rest.filter(|rest| !rest.contains(value)) else { return Ok(Fate::Waits) };
    let premises: SmallVec<[_; 3]> = causes.iter().copied().chain([known.fact]).collect();
    restrict(store, &premises, variable, rest)?;
    Ok(Fate::Entailed)
}

fn narrow<L: Log>(store: &mut Store<L>, constraint: &Constraint) -> Deduce<Fate> {
    use Relation::{Mod, Power, Square, Times};
    let (relation, arguments) = (constraint.relation, constraint.arguments());
    // The other relations take runs of integers to runs of integers.
    let scatters = matches!(relation, Times | Square | Power | Mod);
    let mut premises = SmallVec::<[FactId; 5]>::from_slice(&[constraint.fact]);
    let mut sets = SmallVec::<[IntervalSet; 4]>::new();
    for (position, &argument) in arguments.iter().enumerate() {
        let (set, fact) = read(store, argument, scatters && position > 0);
        sets.push(set);
        premises.extend(fact);
    }
    let status = numeric::narrow_union(relation, &mut sets);
    if status == Status::Failed {
        return Err(conclude_false(store, Axiom::Narrowing, &premises));
    }
    let mut has_narrowed = false;
    for (&argument, set) in arguments.iter().zip(&sets) {
        if let Some(known) = store.known_of(argument)
            && let runs = runs(set)
            && !known.domain.set().is_subset(&runs)
        {
            restrict(store, &premises, argument, runs)?;
            has_narrowed = true;
        }
    }
    // Its own changes wake it again, and only then is the store sure to hold all that it has found.
    match status {
        Status::Entailed if !has_narrowed => Ok(Fate::Entailed),
        _ if store.current(constraint) != *constraint => Ok(Fate::Waits),
        _ => a12::construct_numbers(store, constraint),
    }
}

/// An argument's sub-domain and its fact; if `apart`, with a piece for each integer where they are few.
fn read<L: Log>(store: &mut Store<L>, term: Cell, apart: bool) -> (IntervalSet, Option<FactId>) {
    let Some(known) = store.known_of(term) else {
        let interval = store.number(term).map_or(Interval::ALL, |it| Interval::enclosing(&it));
        return (interval.into(), None);
    };
    let (mut sets, fact) = ([known.domain.set()], known.fact);
    let Some(integer) = known.integer.filter(|_| apart) else {
        return (known.domain.set(), Some(fact));
    };
    numeric::narrow_union(Relation::Int, &mut sets);
    let [points] = sets;
    let fact = store.derive(Axiom::Narrowing, &[integer, fact], |store| {
        Fact::In(store.stated(term), VariableDomain::of_set(points.clone()).stated())
    });
    (points, Some(fact))
}

/// The same set, with the gaps that hold no integer filled, so that 1, 2 and 3 take one piece.
fn runs(set: &IntervalSet) -> IntervalSet {
    let bridges = set.pieces().windows(2).filter_map(|pair| {
        let gap = pair[0].after().intersect(pair[1].before());
        gap.integers().is_empty().then_some(gap)
    });
    IntervalSet::from(Interval::ALL).restricted_to(bridges.chain(set.pieces().iter().copied()))
}

fn restrict<L: Log>(
    store: &mut Store<L>,
    premises: &[FactId],
    variable: Cell,
    set: IntervalSet,
) -> Deduce {
    let domain = VariableDomain::of_set(set);
    let fact = store.derive(Axiom::Narrowing, premises, |store| {
        Fact::In(store.stated(variable), domain.stated())
    });
    a08::restrict(store, variable, &domain, fact)
}
