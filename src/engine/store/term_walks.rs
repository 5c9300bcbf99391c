//! Walks over terms that may be cyclic, shared or very deep.

use std::cmp::Ordering;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::{Address, Cell, ConstraintId, Role, Shape, Store};
use crate::engine::domain::Kinds;
use crate::engine::log::Log;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpineEnd {
    Nil,
    Open(Cell),
    /// A list cell that is its own distant tail.
    Cycle(Cell),
    NotAList,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finiteness {
    Finite,
    Unknown,
    Infinite,
}

/// What one walk finds in a term.
#[derive(Debug, Default)]
pub struct TermSummary {
    /// Each once, from left to right.
    pub variables: Vec<Cell>,
    /// The first cycle met: each compound has the next as an argument.
    pub cycle: Option<Vec<Cell>>,
    /// By cycles and by the variables' kinds. `None` while on the current path.
    compounds: FxHashMap<Address, Option<Finiteness>>,
}

impl TermSummary {
    /// For a dereferenced part of the surveyed term.
    pub fn finiteness<L: Log>(&self, store: &Store<L>, part: Cell) -> Finiteness {
        match part.shape() {
            Shape::Compound(address) => {
                self.compounds.get(&address).copied().flatten().unwrap_or(Finiteness::Infinite)
            }
            _ => match store.root_kinds(part) {
                kinds if kinds.is_subset(Kinds::FINITE) => Finiteness::Finite,
                kinds if kinds.is_subset(Kinds::INFINITE) => Finiteness::Infinite,
                _ => Finiteness::Unknown,
            },
        }
    }
}

impl<L: Log> Store<L> {
    /// The kinds that the root of a dereferenced term allows.
    #[inline]
    pub fn root_kinds(&self, term: Cell) -> Kinds {
        match term.shape() {
            Shape::Variable(_) => {
                self.known_of(term).map_or(Kinds::TREE, |known| known.domain.kinds())
            }
            Shape::Compound(address) if self.at(address) == Cell::CONS => Kinds::COMPOUND,
            Shape::Compound(_) => Kinds::OTHER_COMPOUND,
            Shape::Atom(_) if term == Cell::NIL => Kinds::NIL,
            Shape::Integer(_) => Kinds::REAL,
            Shape::Boxed(_) if self.number(term).is_some() => Kinds::REAL,
            Shape::Atom(_) | Shape::Boxed(_) => Kinds::NAME,
        }
    }

    /// How many list cells start a term, and what follows them. Cycles are found by Brent's method.
    pub fn spine(&self, term: Cell) -> (usize, SpineEnd) {
        let mut rest = self.deref(term);
        let (mut count, mut landmark) = (0_usize, rest);
        while rest.is_compound() && self.at(rest.address()) == Cell::CONS {
            rest = self.argument(rest.address(), 1);
            count += 1;
            if rest == landmark {
                return (count, SpineEnd::Cycle(rest));
            }
            if count.is_power_of_two() {
                landmark = rest;
            }
        }
        match rest {
            Cell::NIL => (count, SpineEnd::Nil),
            _ if rest.is_reference() => (count, SpineEnd::Open(rest)),
            _ => (count, SpineEnd::NotAList),
        }
    }

    /// Each list cell's head and tail, without end on a cyclic list.
    pub fn cells(&self, list: Cell) -> impl Iterator<Item = (Cell, Cell)> {
        std::iter::successors(self.as_cons(self.deref(list)), |&(_, tail)| self.as_cons(tail))
    }

    /// The elements of a list that ends in `[]`.
    pub fn elements(&self, list: Cell) -> Option<Vec<Cell>> {
        (self.spine(list).1 == SpineEnd::Nil)
            .then(|| self.cells(list).map(|(head, _)| head).collect())
    }

    pub fn survey(&self, term: Cell) -> TermSummary {
        let mut survey = TermSummary::default();
        let mut seen = FxHashSet::default();
        let mut path: Vec<(Address, usize, Finiteness)> = Vec::new();
        let mut next = Some(self.deref(term));
        while let Some(part) = next.take() {
            match part.shape() {
                Shape::Variable(address) if seen.insert(address) => survey.variables.push(part),
                Shape::Compound(address) => match survey.compounds.get(&address) {
                    None => {
                        survey.compounds.insert(address, None);
                        path.push((address, 0, Finiteness::Finite));
                    }
                    Some(None) if survey.cycle.is_none() => {
                        let cycle = path
                            .iter()
                            .map(|frame| Cell::compound(frame.0))
                            .skip_while(|&cell| cell != part);
                        survey.cycle = Some(cycle.collect());
                    }
                    Some(_) => {}
                },
                _ => {}
            }
            while let Some((address, position, finiteness)) = path.last_mut() {
                if *position > 0 {
                    *finiteness = (*finiteness)
                        .max(survey.finiteness(self, self.argument(*address, *position - 1)));
                }
                if *position < self.at(*address).arity() {
                    next = Some(self.argument(*address, *position));
                    *position += 1;
                    break;
                }
                survey.compounds.insert(*address, Some(*finiteness));
                path.pop();
            }
        }
        survey
    }

    /// The compounds of a surveyed term that a pending constraint makes infinite, each with that
    /// constraint. It may speak of a copy, which is the same tree by axiom 6.
    pub fn infinite_parts(&self, survey: &TermSummary) -> Vec<(Cell, ConstraintId)> {
        if !self.has_infinite_constraints {
            return Vec::new();
        }
        let variables = survey.variables.iter().filter_map(|&variable| self.variable_id(variable));
        let mut constraints: Vec<_> = variables
            .flat_map(|id| self.watchers(id).iter().map(|watcher| watcher.constraint))
            .filter(|&id| self.constraint(id).role == Role::Infinite && self.is_pending(id))
            .collect();
        constraints.sort_unstable();
        constraints.dedup();
        let copies = |id: ConstraintId| {
            let term = self.constraint(id).arguments()[0];
            let parts = survey.compounds.keys().map(|&address| Cell::compound(address));
            parts.filter(move |&part| self.identical(part, term)).map(move |part| (part, id))
        };
        constraints.into_iter().flat_map(copies).collect()
    }

    /// Walks two terms side by side, left to right, and shows `visit` each pair of distinct parts
    /// at the same place, with whether they are compounds built alike. Stops when it says `false`.
    pub fn align(&self, one: Cell, other: Cell, mut visit: impl FnMut(Cell, Cell, bool) -> bool) {
        let mut pairs: SmallVec<[_; 8]> = smallvec![(self.deref(one), self.deref(other))];
        let mut seen = FxHashSet::default();
        while let Some((a, b)) = pairs.pop() {
            let alike = !a.is_reference() && !b.is_reference() && self.same_label(a, b);
            if a == b || alike && (!a.is_compound() || !seen.insert((a, b))) {
                continue;
            }
            if !visit(a, b, alike) {
                return;
            }
            if alike {
                pairs.extend(self.arguments(a.address()).zip(self.arguments(b.address())).rev());
            }
        }
    }

    /// The standard order of ISO Prolog. On cyclic terms it is that of the first difference met.
    pub fn order(&self, one: Cell, other: Cell) -> Ordering {
        let (one, other) = (self.deref(one), self.deref(other));
        let mut order = self.order_of_roots(one, other);
        if order.is_eq() && one.is_compound() {
            self.align(one, other, |a, b, alike| {
                order = if alike { Ordering::Equal } else { self.order_of_roots(a, b) };
                alike
            });
        }
        order
    }

    fn order_of_roots(&self, one: Cell, other: Cell) -> Ordering {
        let rank = |term: Cell| match term.shape() {
            Shape::Variable(_) => 0,
            Shape::Boxed(_) if self.number(term).is_none() => 1,
            Shape::Integer(_) | Shape::Boxed(_) => 2,
            Shape::Atom(_) => 3,
            Shape::Compound(_) => 4,
        };
        let label = |term| self.functor_of(term).map(|it| (it.arity(), it.name().name()));
        let float = |term| self.approximation(term).unwrap_or_default();
        match (one.as_integer().zip(other.as_integer()), rank(one), rank(other)) {
            (Some((a, b)), ..) => a.cmp(&b),
            (_, 0, 0) => one.address().cmp(&other.address()),
            (_, 1, 1) => float(one).total_cmp(&float(other)),
            (_, 2, 2) => self.number(one).cmp(&self.number(other)),
            (_, 3.., 3..) => label(one).cmp(&label(other)),
            (_, a, b) => a.cmp(&b),
        }
    }

    /// Whether two terms are the same tree whatever their variables are.
    pub fn identical(&self, one: Cell, other: Cell) -> bool {
        let mut identical = true;
        self.align(one, other, |_, _, alike| {
            identical = alike;
            alike
        });
        identical
    }
}
