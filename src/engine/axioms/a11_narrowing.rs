//! Axiom 11, narrowing: given a relation, the category (a) sub-domains of its arguments may be
//! replaced by any that keep the same solutions. These rules take the smallest.

use smallvec::SmallVec;

use super::conclusion::{Conclusion, Restriction, conclude, conclude_false};
use super::domain_reader::{Detail, DomainReader, lattice};
use super::{Fate, a02_universal_domain, a03_intersection, a08_construction_domains};
use crate::engine::domain::{Domain, Interval, IntervalSet, Kinds, VariableDomain};
use crate::engine::limit::{Deduce, Stop};
use crate::engine::log::Log;
use crate::engine::relations::numeric::{self, Status};
use crate::engine::relations::trees;
use crate::engine::store::{Cell, Constraint, ConstraintId, Store, VariableId};
use crate::proof::{Axiom, Derivation, Fact, FactId};
use crate::syntax::{Intervals, Relation};

/// The first narrowing of a relation: each argument gets the kinds that it has in every tuple.
pub(super) fn narrow_kinds<L: Log>(store: &mut Store<L>, constraint: &Constraint) -> Deduce {
    let relation = constraint.relation;
    let kinds = |position| {
        if relation.is_on_trees() { trees::argument_kinds(relation, position) } else { Kinds::REAL }
    };
    let news = constraint.arguments().iter().enumerate().filter_map(|(position, &argument)| {
        let known = store.root_kinds(store.deref(argument));
        (!known.is_subset(kinds(position))).then(|| Conclusion::kinds(argument, kinds(position)))
    });
    let conclusions: SmallVec<[_; 4]> = news.collect();
    conclude(store, Axiom::Narrowing, &[constraint.fact], conclusions)
}

/// What a narrowing of numbers has come to.
pub(super) struct Narrowed {
    pub fate: Fate,
    /// Whether it has fixed an argument.
    pub has_bound: bool,
    /// Whether the fixed arguments may give axiom 12 more to say.
    pub may_construct: bool,
}

impl Narrowed {
    /// Rounding to integers, or a variable that is two arguments, can overshoot what was asked.
    #[inline(always)]
    pub fn new(status: Status, overshot: bool, has_bound: bool, may_construct: bool) -> Narrowed {
        let fate = match status {
            Status::Entailed => Fate::Entailed,
            _ if overshot => Fate::Again,
            _ => Fate::Waits,
        };
        Narrowed { fate, has_bound, may_construct }
    }
}

/// Narrows a relation on numbers, whose arguments are dereferenced and known to be reals.
pub(super) fn narrow_numbers<L: Log>(
    store: &mut Store<L>,
    constraint: &Constraint,
) -> Deduce<Narrowed> {
    let (status, overshot) = match store.intervals {
        Intervals::Simple => narrow_intervals(store, constraint)?,
        Intervals::Union => narrow_unions(store, constraint)?,
    };
    Ok(Narrowed::new(status, overshot, store.current(constraint) != *constraint, true))
}

#[cold]
pub(super) fn refute<L: Log>(store: &mut Store<L>, id: ConstraintId) -> Stop {
    conclude_false(store, Axiom::Narrowing, &premises(store, &store.current(store.constraint(id))))
}

/// These two also say whether the store has gone past what the relation asked.
fn narrow_intervals<L: Log>(
    store: &mut Store<L>,
    constraint: &Constraint,
) -> Deduce<(Status, bool)> {
    let arguments = constraint.arguments();
    let mut before = [Interval::ALL; 4];
    for (interval, &argument) in before.iter_mut().zip(arguments) {
        *interval = interval_of(store, argument);
    }
    let mut after = before;
    let status = numeric::narrow(constraint.relation, &mut after[..arguments.len()]);
    if status == Status::Failed {
        return Err(conclude_false(store, Axiom::Narrowing, &premises(store, constraint)));
    }
    let changed = (0..arguments.len()).filter(|&at| after[at] != before[at]);
    let news = changed.map(|at| (at, VariableDomain::of_interval(after[at])));
    for (fact, (at, domain)) in (state(store, constraint, news.clone())..).zip(news) {
        a08_construction_domains::restrict(store, arguments[at], &domain, fact)?;
    }
    let overshot = |at: usize| interval_of(store, store.deref(arguments[at])) != after[at];
    Ok((status, after != before && (0..arguments.len()).any(overshot)))
}

fn narrow_unions<L: Log>(store: &mut Store<L>, constraint: &Constraint) -> Deduce<(Status, bool)> {
    // One narrowing may cut thousands of boxes, which is too long to count as a single step.
    store.check_limits(0)?;
    let arguments = constraint.arguments();
    let set_of = |store: &Store<L>, term| {
        store
            .known_of(term)
            .map_or_else(|| interval_of(store, term).into(), |known| known.domain.set())
    };
    let before: SmallVec<[IntervalSet; 4]> =
        arguments.iter().map(|&argument| set_of(store, argument)).collect();
    let mut after = before.clone();
    let status = numeric::narrow_union(constraint.relation, &mut after);
    if status == Status::Failed {
        return Err(conclude_false(store, Axiom::Narrowing, &premises(store, constraint)));
    }
    let changed = (0..arguments.len()).filter(|&at| after[at] != before[at]);
    let changed: SmallVec<[_; 4]> =
        changed.map(|at| (at, VariableDomain::of_set(after[at].clone()))).collect();
    let first = state(store, constraint, changed.iter().cloned());
    for (fact, (at, domain)) in (first..).zip(&changed) {
        a08_construction_domains::restrict(store, arguments[*at], domain, fact)?;
    }
    // An argument that has just been bound counts too: rounding may have taken it past what was asked.
    let moved =
        (0..arguments.len()).any(|at| set_of(store, store.deref(arguments[at])) != before[at]);
    Ok((status, moved))
}

/// A number that is not a binary32 one enters as the open interval around it.
#[inline]
pub(super) fn interval_of<L: Log>(store: &Store<L>, term: Cell) -> Interval {
    if let Some(integer) = term.as_integer() {
        Interval::of_integer(integer)
    } else if let Some(known) = store.known_of(term) {
        known.domain.interval()
    } else {
        store.number(term).map_or(Interval::ALL, |number| Interval::enclosing(&number))
    }
}

#[inline(always)]
fn premises<L: Log>(store: &Store<L>, constraint: &Constraint) -> SmallVec<[FactId; 5]> {
    let mut premises = SmallVec::new();
    if L::ACTIVE {
        premises.push(constraint.fact);
        premises.extend(
            constraint.arguments().iter().filter_map(|&term| Some(store.known_of(term)?.fact)),
        );
    }
    premises
}

/// States the new sub-domains of some arguments, and gives the first of those facts.
fn state<L: Log>(
    store: &mut Store<L>,
    constraint: &Constraint,
    news: impl Iterator<Item = (usize, VariableDomain)>,
) -> FactId {
    if !L::ACTIVE {
        return 0;
    }
    let fact = |(at, domain): (usize, VariableDomain)| {
        Fact::In(store.stated(constraint.arguments()[at]), domain.stated())
    };
    let conclusions: &SmallVec<[_; 4]> = &news.map(fact).collect();
    if conclusions.is_empty() {
        return 0;
    }
    let premises = &premises(store, constraint);
    store.record(Derivation { premises, conclusions, ..Derivation::of(Axiom::Narrowing) })
}

/// Makes `int` pending on a variable that is known to be a real.
pub(super) fn require_integer<L: Log>(
    store: &mut Store<L>,
    variable: Cell,
    integer: FactId,
) -> Deduce {
    let id = a02_universal_domain::record_of(store, variable);
    if store.known(id).integer.is_some() {
        return Ok(());
    }
    let known = store.known_mut(id);
    known.integer = Some(integer);
    let (mut domain, mut fact) = (known.domain.clone(), known.fact);
    round_to_integers(store, id, integer, &mut domain, &mut fact);
    if domain == store.known(id).domain {
        Ok(())
    } else {
        a03_intersection::replace(store, id, domain, fact)
    }
}

/// Narrows by a pending `int` the sub-domain that `fact` is about to give a variable.
#[inline]
pub(super) fn round_to_integers<L: Log>(
    store: &mut Store<L>,
    id: VariableId,
    integer: FactId,
    domain: &mut VariableDomain,
    fact: &mut FactId,
) {
    if domain.is_empty() {
        return;
    }
    let rounded = if store.intervals == Intervals::Simple && domain.is_one_interval() {
        VariableDomain::of_interval(domain.interval().integers())
    } else if store.intervals == Intervals::Simple {
        let set = domain.set();
        VariableDomain::of_set(set.restricted_to(set.pieces().iter().map(|piece| piece.integers())))
    } else {
        let mut set = [domain.set()];
        match numeric::narrow_union(Relation::Int, &mut set) {
            Status::Failed => VariableDomain::of_kinds(Kinds::EMPTY),
            Status::Pending | Status::Entailed => VariableDomain::of_set(set[0].clone()),
        }
    };
    if rounded != *domain {
        *fact = state_rounding(store, id, [integer, *fact], &rounded);
        *domain = rounded;
    }
}

/// Rounds one interval of an integer variable inward.
#[inline(always)]
pub(super) fn round_interval<L: Log>(
    store: &mut Store<L>,
    id: VariableId,
    integer: FactId,
    interval: Interval,
    fact: FactId,
) -> (Interval, FactId) {
    let rounded = interval.integers();
    if !L::ACTIVE || rounded == interval {
        return (rounded, fact);
    }
    (rounded, state_rounding(store, id, [integer, fact], &VariableDomain::of_interval(rounded)))
}

fn state_rounding<L: Log>(
    store: &mut Store<L>,
    id: VariableId,
    premises: [FactId; 2],
    rounded: &VariableDomain,
) -> FactId {
    store.derive(Axiom::Narrowing, &premises, |store| {
        Fact::In(store.stated(store.variable_term(id)), rounded.stated())
    })
}

/// Reads the sub-domains of a tree relation's arguments, as deep as the relation can use them.
pub(super) fn read_trees<L: Log>(
    store: &Store<L>,
    constraint: &Constraint,
    reading: &mut DomainReader,
) -> Vec<Domain> {
    use Relation::*;
    let relation = constraint.relation;
    let read = |&argument| match relation {
        Bfinite | Binfinite | U | If | Dif => reading.domain(store, argument, Detail::Whole),
        Conc => reading.domain(store, argument, Detail::Spine).ignoring_finiteness(),
        _ if trees::ignores_finiteness(relation) => {
            reading.domain(store, argument, Detail::Elements).ignoring_finiteness()
        }
        _ => reading.domain(store, argument, Detail::Spine),
    };
    constraint.arguments().iter().map(read).collect()
}

/// Narrows a relation on trees, given sub-domains of its arguments and the facts behind them.
pub(super) fn narrow_trees<L: Log>(
    store: &mut Store<L>,
    constraint: &Constraint,
    domains: &[Domain],
    premises: &[FactId],
) -> Deduce<Fate> {
    let (relation, lattice) = (constraint.relation, lattice(store));
    let before: Vec<_> = domains.iter().map(|domain| lattice.category_a(domain.clone())).collect();
    let Some(after) = trees::narrow(lattice, relation, &before) else {
        return Err(conclude_false(store, Axiom::Narrowing, premises));
    };
    let after: Vec<_> = after.into_iter().map(|domain| lattice.category_a(domain)).collect();
    let entailed = trees::is_entailed(lattice, relation, &after);
    let mut conclusions = Vec::new();
    for ((&argument, before), after) in constraint.arguments().iter().zip(&before).zip(after) {
        let after =
            if trees::ignores_finiteness(relation) { after.ignoring_finiteness() } else { after };
        if after != *before && !before.is_singleton() {
            conclusions.extend(membership(argument, after).into_iter().flatten());
        }
    }
    conclude(store, Axiom::Narrowing, premises, conclusions)?;
    Ok(if entailed { Fate::Entailed } else { Fate::Waits })
}

/// The basic formulas that put a term in a sub-domain.
pub(super) fn membership(term: Cell, domain: Domain) -> [Option<Conclusion>; 2] {
    let only = |conclusion| [Some(conclusion), None];
    match domain {
        Domain::Kinds(kinds) => only(Conclusion::kinds(term, kinds)),
        Domain::Reals(set) => {
            only(Conclusion::In(term, Restriction::Variable(VariableDomain::of_set(set))))
        }
        Domain::Vectors(sets) => only(Conclusion::In(term, Restriction::Vector(sets))),
        Domain::Only(tree, _) => only(Conclusion::Equal(term, Cell::from_bits(tree.0))),
        Domain::Lists(size, kinds) => [
            Some(Conclusion::In(term, Restriction::Size { size, exact: true })),
            (kinds != Kinds::NON_EMPTY_LIST).then(|| Conclusion::kinds(term, kinds)),
        ],
    }
}
