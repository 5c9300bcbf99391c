//! The sub-domain of a term, with the facts that it rests on and the variables that can change it.

use smallvec::SmallVec;

use super::a02_universal_domain;
use crate::engine::domain::{Domain, Ground, Grounds, Interval, Kinds, Lattice};
use crate::engine::log::Log;
use crate::engine::store::{
    Cell, Constraint, ConstraintId, Finiteness, Role, SpineEnd, Store, Watcher,
};
use crate::exact::Rational;
use crate::proof::FactId;
use crate::syntax::Relation;

/// How far into a compound a rule needs to see. Looking no further saves time and wake-ups.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Detail {
    /// Whether it is a list, and of which size.
    Spine,
    /// Also the intervals of a list's elements, and whether it is ground.
    Elements,
    /// Also whether it is finite.
    Whole,
}

#[derive(Default)]
pub struct DomainReader {
    pub premises: SmallVec<[FactId; 4]>,
    variables: SmallVec<[Cell; 4]>,
    /// The open ends of non-empty lists, which only matter once they close.
    tails: SmallVec<[Cell; 2]>,
}

impl DomainReader {
    pub fn citing(fact: FactId) -> DomainReader {
        let mut reading = DomainReader::default();
        reading.premises.push(fact);
        reading
    }

    /// Takes a dereferenced term's own sub-domain as a premise, if it is a variable.
    pub fn note<L: Log>(&mut self, store: &Store<L>, term: Cell) {
        if term.is_reference() {
            self.variables.push(term);
            self.cite(store, term);
        }
    }

    fn cite<L: Log>(&mut self, store: &Store<L>, variable: Cell) {
        if L::ACTIVE {
            self.premises.extend(store.known_of(variable).map(|known| known.fact));
        }
    }

    /// The smallest sub-domain that axioms 7 to 10 give a dereferenced term, up to `detail`.
    pub fn domain<L: Log>(&mut self, store: &Store<L>, term: Cell, detail: Detail) -> Domain {
        if !term.is_compound() {
            self.note(store, term);
            return leaf_domain(store, term);
        }
        let (size, end) = store.spine(term);
        let mut kinds = self.listness(store, end);
        if detail == Detail::Spine || detail == Detail::Elements && matches!(end, SpineEnd::Open(_))
        {
            return if end == SpineEnd::Nil {
                Domain::Lists(size, kinds)
            } else {
                Domain::Kinds(kinds)
            };
        }
        let survey = store.survey(term);
        survey.variables.iter().for_each(|&variable| self.note(store, variable));
        let required = store.infinite_parts(&survey).first().map(|&(_, id)| id);
        self.premises.extend(required.map(|id| store.constraint(id).fact));
        match survey.finiteness(store, term) {
            _ if detail < Detail::Whole => {}
            Finiteness::Finite => kinds = kinds & Kinds::FINITE,
            Finiteness::Unknown if required.is_none() => {}
            Finiteness::Unknown | Finiteness::Infinite => kinds = kinds & Kinds::INFINITE,
        }
        if survey.variables.is_empty() {
            Domain::Only(Ground(term.bits()), kinds)
        } else if end != SpineEnd::Nil {
            Domain::Kinds(kinds)
        } else if store.cells(term).all(|(head, _)| store.root_kinds(head) == Kinds::REAL) {
            let lattice = lattice(store);
            Domain::Vectors(
                store
                    .cells(term)
                    .map(|(head, _)| lattice.category_a(leaf_domain(store, head)).reals())
                    .collect(),
            )
        } else {
            Domain::Lists(size, kinds)
        }
    }

    fn listness<L: Log>(&mut self, store: &Store<L>, end: SpineEnd) -> Kinds {
        let kinds = compound_kinds(store, end);
        match end {
            SpineEnd::Open(tail) if kinds == Kinds::NON_EMPTY_LIST => {
                self.cite(store, tail);
                self.tails.push(tail);
            }
            SpineEnd::Open(tail) => self.note(store, tail),
            _ => {}
        }
        kinds
    }

    /// Has a constraint woken when anything that was read changes.
    pub fn watch<L: Log>(self, store: &mut Store<L>, constraint: ConstraintId) {
        for variable in self.variables {
            watch_variable(store, variable, constraint);
        }
        for tail in self.tails {
            follow_spine(store, tail, constraint);
        }
    }
}

/// Watches a variable that was unbound when it was read.
pub fn watch_variable<L: Log>(store: &mut Store<L>, variable: Cell, constraint: ConstraintId) {
    if store.deref(variable) != variable {
        return store.enqueue(constraint, true);
    }
    let id = a02_universal_domain::record_of(store, variable);
    if !store.has_watcher(id, constraint) {
        store.watch(id, Watcher::always(constraint));
    }
}

/// Wakes a constraint if a list has closed, and otherwise leaves a watcher at its present end.
pub fn follow_spine<L: Log>(store: &mut Store<L>, rest: Cell, constraint: ConstraintId) {
    let SpineEnd::Open(tail) = store.spine(rest).1 else { return store.enqueue(constraint, true) };
    let role = Role::Spine(constraint);
    let id = a02_universal_domain::record_of(store, tail);
    let follows = |&Watcher { constraint: watcher, .. }| {
        store.is_idle(watcher) && store.constraint(watcher).role == role
    };
    if !store.watchers(id).iter().any(follows) {
        let follower = store.add_constraint(Constraint::new(role, Relation::List, &[tail], 0));
        store.watch(id, Watcher::always(follower));
    }
}

/// The kinds of a compound whose spine ends so, whether or not it is finite.
fn compound_kinds<L: Log>(store: &Store<L>, end: SpineEnd) -> Kinds {
    match end {
        SpineEnd::Nil => Kinds::NON_EMPTY_LIST,
        SpineEnd::Open(tail) if store.root_kinds(tail).is_subset(Kinds::LIST) => {
            Kinds::NON_EMPTY_LIST
        }
        SpineEnd::Open(tail) if store.root_kinds(tail).meets(Kinds::LIST) => Kinds::COMPOUND,
        _ => Kinds::OTHER_COMPOUND,
    }
}

/// The sub-domain of a variable, a constant or a ground compound.
fn leaf_domain<L: Log>(store: &Store<L>, term: Cell) -> Domain {
    if term.is_reference() {
        return store.known_of(term).map_or(Domain::TREE, |known| known.domain.domain());
    }
    let kinds = if term.is_compound() {
        compound_kinds(store, store.spine(term).1)
    } else {
        store.root_kinds(term)
    };
    match store.number(term).map(|number| Interval::enclosing(&number)) {
        Some(point) if point.as_point().is_some() => Domain::Reals(point.into()),
        _ if term == Cell::NIL => Domain::Kinds(kinds),
        _ => Domain::Only(Ground(term.bits()), kinds),
    }
}

pub fn lattice<L: Log>(store: &Store<L>) -> Lattice<'_> {
    Lattice { grounds: store, intervals: store.intervals }
}

impl<L: Log> Grounds for Store<L> {
    fn same(&self, one: Ground, other: Ground) -> bool {
        self.identical(Cell::from_bits(one.0), Cell::from_bits(other.0))
    }

    fn number(&self, tree: Ground) -> Option<Rational> {
        Store::number(self, Cell::from_bits(tree.0))
    }

    fn elements(&self, tree: Ground) -> Option<Vec<Domain>> {
        let elements = Store::elements(self, Cell::from_bits(tree.0))?;
        Some(elements.into_iter().map(|element| leaf_domain(self, element)).collect())
    }
}
