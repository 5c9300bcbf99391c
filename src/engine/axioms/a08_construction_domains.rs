//! Axiom 8, sub-domains through a construction: given `x₀ = f(x₁…xₙ)`, the sub-domains of
//! x₀…xₙ may be replaced by any that keep the same solutions.
//!
//! This module passes sub-domains down, until only variables hold them. Upward, a compound's
//! sub-domain is worked out whenever a relation reads it.

use super::conclusion::{Conclusion, Restriction, conclude};
use super::domain_reader::DomainReader;
use super::{Fate, a01_empty_domain, a02_universal_domain, a03_intersection, a07_singleton};
use super::{a09_infinite_trees, a10_finite_lists};
use crate::engine::domain::{IntervalSet, Kinds, VariableDomain};
use crate::engine::limit::{Deduce, Limit, MAX_LIST_SIZE, Stop};
use crate::engine::log::Log;
use crate::engine::store::{Cell, Constraint, ConstraintId, Finiteness, Role, SpineEnd, Store};
use crate::proof::{Axiom, Derivation, Fact, FactId};
use crate::syntax::Relation;

/// Applies `fact`, which puts any term in a sub-domain.
#[inline]
pub fn restrict<L: Log>(
    store: &mut Store<L>,
    term: Cell,
    domain: &VariableDomain,
    fact: FactId,
) -> Deduce {
    let term = store.deref(term);
    if term.is_reference() {
        let id = a02_universal_domain::record_of(store, term);
        a03_intersection::intersect(store, id, domain, fact)
    } else if term.is_compound() {
        restrict_compound(store, term, domain.kinds(), fact)
    } else {
        a07_singleton::require_member(store, term, domain, fact)
    }
}

fn restrict_compound<L: Log>(
    store: &mut Store<L>,
    term: Cell,
    kinds: Kinds,
    fact: FactId,
) -> Deduce {
    let possible = store.root_kinds(term);
    let allowed = kinds & possible;
    if allowed.is_empty() {
        return Err(refute(store, term, &[fact]));
    }
    let must_be = |side: Kinds| allowed.is_subset(side) && !possible.is_subset(side);
    for side in [Kinds::LIST, !Kinds::LIST].into_iter().filter(|&side| must_be(side)) {
        match (store.spine(term).1, side == Kinds::LIST) {
            (SpineEnd::Open(tail), _) => pass_down(store, &[fact], [tail], side)?,
            (SpineEnd::Cycle(cell), true) => return Err(refute_endless(store, cell, fact)),
            (SpineEnd::Nil, false) | (SpineEnd::NotAList, true) => {
                return Err(refute(store, term, &[fact]));
            }
            _ => {}
        }
    }
    if must_be(Kinds::FINITE) {
        let survey = store.survey(term);
        if let Some(cycle) = survey.cycle {
            let finite = store.derive(Axiom::ConstructionDomains, &[fact], |store| {
                Fact::In(store.stated(cycle[0]), Kinds::FINITE.stated())
            });
            return Err(a09_infinite_trees::refute_finite(store, &cycle, finite));
        }
        pass_down(store, &[fact], survey.variables, Kinds::FINITE)?;
    } else if must_be(Kinds::INFINITE) {
        store.has_infinite_constraints = true;
        let id = store.add_constraint(Constraint::new(
            Role::Infinite,
            Relation::Infinite,
            &[term],
            fact,
        ));
        store.enqueue(id, false);
    }
    Ok(())
}

fn pass_down<L: Log>(
    store: &mut Store<L>,
    premises: &[FactId],
    parts: impl IntoIterator<Item = Cell>,
    kinds: Kinds,
) -> Deduce {
    let news = parts.into_iter().filter(|&part| !store.root_kinds(part).is_subset(kinds));
    let conclusions: Vec<_> = news.map(|part| Conclusion::kinds(part, kinds)).collect();
    conclude(store, Axiom::ConstructionDomains, premises, conclusions)
}

fn refute<L: Log>(store: &mut Store<L>, term: Cell, premises: &[FactId]) -> Stop {
    let empty = store.derive(Axiom::ConstructionDomains, premises, |store| {
        Fact::In(store.stated(term), Kinds::EMPTY.stated())
    });
    a01_empty_domain::refute(store, empty)
}

fn refute_endless<L: Log>(store: &mut Store<L>, cell: Cell, in_lists: FactId) -> Stop {
    let list = store.derive(Axiom::ConstructionDomains, &[in_lists], |store| {
        Fact::In(store.stated(cell), Kinds::LIST.stated())
    });
    a10_finite_lists::refute_list(store, cell, list)
}

/// An infinite compound has an infinite argument. That waits until only one can be.
pub(super) fn revise_infinite<L: Log>(
    store: &mut Store<L>,
    id: ConstraintId,
    constraint: &Constraint,
) -> Deduce<Fate> {
    let term = constraint.arguments()[0];
    let survey = store.survey(term);
    let mut reading = DomainReader::citing(constraint.fact);
    survey.variables.iter().for_each(|&variable| reading.note(store, variable));
    match survey.finiteness(store, term) {
        Finiteness::Infinite => return Ok(Fate::Entailed),
        Finiteness::Finite => return Err(refute(store, term, &reading.premises)),
        Finiteness::Unknown => {}
    }
    if store.infinite_parts(&survey).iter().any(|&(_, other)| other != id) {
        return Ok(Fate::Entailed);
    }
    let mut part = term;
    while part.is_compound() {
        let mut open = store
            .arguments(part.address())
            .filter(|&u| survey.finiteness(store, u) != Finiteness::Finite);
        let (Some(only), None) = (open.next(), open.next()) else { break };
        part = only;
    }
    if part == term {
        reading.watch(store, id);
        wake_readers(store, &survey.variables);
        return Ok(Fate::Waits);
    }
    pass_down(store, &reading.premises, [part], Kinds::INFINITE)?;
    Ok(Fate::Entailed)
}

/// Whoever has read an infinite compound, or a copy of it, watches its variables.
fn wake_readers<L: Log>(store: &mut Store<L>, variables: &[Cell]) {
    let ids = variables.iter().filter_map(|&variable| store.variable_id(variable));
    let readers: Vec<_> = ids
        .flat_map(|id| store.watchers(id).iter().map(|watcher| watcher.constraint))
        .filter(|&id| matches!(store.constraint(id).role, Role::Trees | Role::Equality))
        .collect();
    readers.into_iter().for_each(|id| store.enqueue(id, false));
}

/// Applies `fact`, which makes a term a list of `size` elements, or of at least so many.
pub(super) fn restrict_size<L: Log>(
    store: &mut Store<L>,
    term: Cell,
    size: usize,
    exact: bool,
    fact: FactId,
) -> Deduce {
    let (count, end) = store.spine(term);
    let fits = !exact || count <= size;
    match end {
        SpineEnd::Nil if fits && count >= size => Ok(()),
        SpineEnd::Open(tail) if fits && count >= size => {
            pass_down(store, &[fact], [tail], if exact { Kinds::NIL } else { Kinds::LIST })
        }
        SpineEnd::Open(tail) if count == 0 => unfold(store, tail, size, exact, fact),
        SpineEnd::Open(tail) if fits => conclude(
            store,
            Axiom::ConstructionDomains,
            &[fact],
            [Conclusion::In(tail, Restriction::Size { size: size - count, exact })],
        ),
        SpineEnd::Cycle(cell) => Err(refute_endless(store, cell, fact)),
        _ => Err(refute(store, term, &[fact])),
    }
}

/// A variable that is a list of known size becomes that many cells.
fn unfold<L: Log>(
    store: &mut Store<L>,
    variable: Cell,
    size: usize,
    exact: bool,
    fact: FactId,
) -> Deduce {
    if size > MAX_LIST_SIZE {
        return Err(Stop::Limit(Limit::ListSize));
    }
    store.check_limits(size * 3 * size_of::<Cell>())?;
    let start = store.top();
    for remaining in (0..size).rev() {
        store.push(Cell::CONS);
        store.push_variable();
        store.push(match remaining {
            0 if exact => Cell::NIL,
            0 => Cell::reference(store.top()),
            _ => Cell::compound(store.top() + 1),
        });
    }
    let (list, tail) = (Cell::compound(start), store.at(store.top() - 1));
    let mut first = 0;
    if L::ACTIVE {
        let mut conclusions = vec![Fact::Equal(store.stated(variable), store.stated(list))];
        conclusions.extend((!exact).then(|| Fact::In(store.stated(tail), Kinds::LIST.stated())));
        let (fresh, conclusions) = (&store.definitions_from(start), &conclusions);
        first = store.record(Derivation {
            premises: &[fact],
            fresh,
            conclusions,
            ..Derivation::of(Axiom::ConstructionDomains)
        });
    }
    store.bind(variable.address(), list);
    if exact {
        Ok(())
    } else {
        restrict(store, tail, &VariableDomain::of_kinds(Kinds::LIST), first + 1)
    }
}

/// Applies `fact`, which makes a term a list with one element in each set.
pub(super) fn restrict_vector<L: Log>(
    store: &mut Store<L>,
    term: Cell,
    sets: Vec<IntervalSet>,
    fact: FactId,
) -> Deduce {
    let size = Restriction::Size { size: sets.len(), exact: true };
    conclude(store, Axiom::ConstructionDomains, &[fact], [Conclusion::In(term, size)])?;
    let element =
        |((head, _), set)| Conclusion::In(head, Restriction::Variable(VariableDomain::of_set(set)));
    let conclusions: Vec<_> = store.cells(term).zip(sets).map(element).collect();
    conclude(store, Axiom::ConstructionDomains, &[fact], conclusions)
}
