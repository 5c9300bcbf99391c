//! The privileged sub-domains in all their forms (§3.2), with intersection and smallest union.

use std::cmp::Ordering;

use super::{Interval, IntervalSet, Kinds};
use crate::exact::Rational;
use crate::syntax::Intervals;

/// A doubly rational tree, which only its store can look into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ground(pub u64);

pub trait Grounds {
    fn same(&self, one: Ground, other: Ground) -> bool;
    fn number(&self, tree: Ground) -> Option<Rational>;
    /// The singletons of a list's elements.
    fn elements(&self, tree: Ground) -> Option<Vec<Domain>>;
}

#[derive(Clone, Debug, PartialEq)]
pub enum Domain {
    /// Never just the reals. `[]` alone is `Kinds(NIL)`.
    Kinds(Kinds),
    /// Never empty. A binary32 number alone is a point.
    Reals(IntervalSet),
    /// The lists of one size, at least 1, and of these kinds.
    Lists(usize, Kinds),
    Vectors(Vec<IntervalSet>),
    /// Any other singleton, with kinds that contain it.
    Only(Ground, Kinds),
}

impl Domain {
    pub const EMPTY: Domain = Domain::Kinds(Kinds::EMPTY);
    pub const TREE: Domain = Domain::Kinds(Kinds::TREE);

    pub fn of_kinds(kinds: Kinds) -> Domain {
        if kinds == Kinds::REAL {
            Domain::Reals(Interval::ALL.into())
        } else {
            Domain::Kinds(kinds)
        }
    }

    pub fn of_set(set: IntervalSet) -> Domain {
        if set.is_empty() { Domain::EMPTY } else { Domain::Reals(set) }
    }

    pub fn of_integer(integer: usize) -> Domain {
        Domain::Reals(Interval::of_integer(integer as i64).into())
    }

    pub fn of_size(size: usize) -> Domain {
        if size == 0 {
            Domain::Kinds(Kinds::NIL)
        } else {
            Domain::Lists(size, Kinds::NON_EMPTY_LIST)
        }
    }

    pub fn is_empty(&self) -> bool {
        *self == Domain::EMPTY
    }

    pub fn kinds(&self) -> Kinds {
        match self {
            Domain::Kinds(kinds) | Domain::Lists(_, kinds) | Domain::Only(_, kinds) => *kinds,
            Domain::Reals(_) => Kinds::REAL,
            Domain::Vectors(_) => Kinds::NON_EMPTY_LIST & Kinds::FINITE,
        }
    }

    /// The numbers that it may hold.
    pub fn reals(&self) -> IntervalSet {
        match self {
            Domain::Reals(set) => set.clone(),
            _ if self.kinds().meets(Kinds::REAL) => Interval::ALL.into(),
            _ => Interval::EMPTY.into(),
        }
    }

    pub fn as_point(&self) -> Option<f32> {
        if let Domain::Reals(set) = self { set.hull().as_point() } else { None }
    }

    pub fn is_singleton(&self) -> bool {
        matches!(self, Domain::Only(..) | Domain::Kinds(Kinds::NIL)) || self.as_point().is_some()
    }

    pub fn ignoring_finiteness(self) -> Domain {
        match self {
            Domain::Kinds(kinds) => Domain::Kinds(kinds.ignoring_finiteness()),
            Domain::Lists(size, kinds) => Domain::Lists(size, kinds.ignoring_finiteness()),
            other => other,
        }
    }

    /// The smallest sub-domain of category (b) around it: no bounds, unless they fix a value.
    pub fn category_b(&self) -> Domain {
        match self {
            Domain::Reals(_) if !self.is_singleton() => Domain::of_kinds(Kinds::REAL),
            Domain::Vectors(sets) => Domain::Vectors(vec![Interval::ALL.into(); sets.len()]),
            other => other.clone(),
        }
    }
}

/// The operations that depend on the variant of the sub-domains, or look into ground trees.
#[derive(Clone, Copy)]
pub struct Lattice<'a> {
    pub grounds: &'a dyn Grounds,
    pub intervals: Intervals,
}

impl Lattice<'_> {
    /// The smallest sub-domain of category (a) around it: 1/3 becomes an open interval.
    pub fn category_a(&self, domain: Domain) -> Domain {
        match domain {
            Domain::Only(_, Kinds::REAL) => self.describe(&domain),
            other => other,
        }
    }

    /// The sub-domains of the elements, if it only holds lists of one size.
    pub fn elements(&self, domain: &Domain) -> Option<Vec<Domain>> {
        match domain {
            Domain::Kinds(Kinds::NIL) => Some(Vec::new()),
            Domain::Lists(size, _) => Some(vec![Domain::TREE; *size]),
            Domain::Vectors(sets) => Some(sets.iter().cloned().map(Domain::Reals).collect()),
            Domain::Only(tree, _) => self.grounds.elements(*tree),
            Domain::Kinds(_) | Domain::Reals(_) => None,
        }
    }

    /// The smallest sub-domain around a singleton that is not itself of form 14.
    fn describe(&self, domain: &Domain) -> Domain {
        let &Domain::Only(tree, kinds) = domain else { return domain.clone() };
        if let Some(number) = self.grounds.number(tree) {
            return Domain::Reals(Interval::enclosing(&number).into());
        }
        let Some(elements) = self.grounds.elements(tree) else { return Domain::Kinds(kinds) };
        if elements.iter().all(|element| element.kinds() == Kinds::REAL) {
            Domain::Vectors(elements.iter().map(|element| self.describe(element).reals()).collect())
        } else {
            Domain::Lists(elements.len(), kinds)
        }
    }

    pub fn meets(&self, one: &Domain, other: &Domain) -> bool {
        !self.intersect(one, other).is_empty()
    }

    pub fn intersect(&self, one: &Domain, other: &Domain) -> Domain {
        use Domain::{Lists, Only, Reals, Vectors};
        let kinds = one.kinds() & other.kinds();
        let keep_if =
            |holds: bool, domain: &Domain| if holds { domain.clone() } else { Domain::EMPTY };
        match (one, other) {
            _ if kinds.is_empty() => Domain::EMPTY,
            (Domain::Kinds(_), Domain::Kinds(_)) => Domain::of_kinds(kinds),
            (Lists(size, _), Domain::Kinds(_)) | (Domain::Kinds(_), Lists(size, _)) => {
                Lists(*size, kinds)
            }
            (narrow, Domain::Kinds(_)) | (Domain::Kinds(_), narrow) => narrow.clone(),
            (Only(a, _), Only(b, _)) => keep_if(self.grounds.same(*a, *b), one),
            // No bound lies inside the open interval around a number, so the description decides.
            (only @ Only(..), set) | (set, only @ Only(..)) => {
                keep_if(self.meets(&self.describe(only), set) && self.has_shape(only, set), only)
            }
            (Reals(a), Reals(b)) => Domain::of_set(a.intersect(b)),
            (Lists(a, _), Lists(b, _)) if a == b => Lists(*a, kinds),
            (Lists(size, _), vectors @ Vectors(sets))
            | (vectors @ Vectors(sets), Lists(size, _)) => keep_if(sets.len() == *size, vectors),
            (Vectors(a), Vectors(b)) if a.len() == b.len() => {
                let sets: Vec<_> = a.iter().zip(b).map(|(a, b)| a.intersect(b)).collect();
                if sets.iter().any(IntervalSet::is_empty) { Domain::EMPTY } else { Vectors(sets) }
            }
            _ => Domain::EMPTY,
        }
    }

    /// A ground list with an element that is not a number is no vector, whatever its size.
    fn has_shape(&self, only: &Domain, set: &Domain) -> bool {
        !matches!(set, Domain::Vectors(_)) || matches!(self.describe(only), Domain::Vectors(_))
    }

    /// The smallest sub-domain that contains both.
    pub fn hull(&self, one: &Domain, other: &Domain) -> Domain {
        use Domain::{Lists, Only, Reals, Vectors};
        let kinds = (one.kinds() | other.kinds()).closure();
        match (one, other) {
            (&Domain::EMPTY, domain) | (domain, &Domain::EMPTY) => domain.clone(),
            (Only(a, _), Only(b, _)) if self.grounds.same(*a, *b) => one.clone(),
            (Only(..), _) | (_, Only(..)) => self.hull(&self.describe(one), &self.describe(other)),
            (Reals(a), Reals(b)) => Reals(self.join(a, b)),
            (Vectors(a), Vectors(b)) if a.len() == b.len() => {
                Vectors(a.iter().zip(b).map(|(a, b)| self.join(a, b)).collect())
            }
            (Lists(a, _), Lists(b, _)) if a == b => Lists(*a, kinds),
            (Lists(size, _), Vectors(sets)) | (Vectors(sets), Lists(size, _))
                if sets.len() == *size =>
            {
                Lists(*size, kinds)
            }
            _ => Domain::of_kinds(kinds),
        }
    }

    pub fn join(&self, one: &IntervalSet, other: &IntervalSet) -> IntervalSet {
        match self.intervals {
            Intervals::Simple => one.hull().hull(other.hull()).into(),
            Intervals::Union => one.union(other),
        }
    }

    /// The smallest sub-domain that holds all of `domain` but those of `removed` that are singletons.
    pub fn without(&self, domain: &Domain, removed: &[Domain]) -> Domain {
        let removed = removed.iter().filter(|one| one.is_singleton() && self.meets(domain, one));
        if let Domain::Vectors(sets) = domain {
            let points = |one| self.elements(one)?.iter().map(Domain::as_point).collect();
            return self.vectors_without(sets, removed.filter_map(points).collect());
        }
        removed.fold(domain.clone(), |rest, one| match (&rest, one.as_point()) {
            _ if rest.is_singleton() && self.meets(&rest, one) => Domain::EMPTY,
            (Domain::Reals(set), Some(point)) => Domain::of_set(self.puncture(set, point)),
            (Domain::Kinds(kinds), _) if one.kinds() == Kinds::NIL && !rest.is_empty() => {
                Domain::of_kinds((*kinds & !Kinds::NIL).closure())
            }
            _ => rest,
        })
    }

    /// An element loses a value when every vector of the box that has that value is removed.
    fn vectors_without(&self, sets: &[IntervalSet], mut removed: Vec<Vec<f32>>) -> Domain {
        removed.sort_by(|a, b| a.partial_cmp(b).unwrap_or(Ordering::Equal));
        removed.dedup();
        let free: Vec<_> = (0..sets.len()).filter(|&at| !sets[at].hull().is_point()).collect();
        if free.is_empty() && !removed.is_empty() {
            return Domain::EMPTY;
        }
        let mut rest = sets.to_vec();
        for &at in &free {
            let mut others = free.iter().filter(|&&other| other != at);
            let Some(vectors_per_value) =
                others.try_fold(1_usize, |count, &other| count.checked_mul(sets[other].count()?))
            else {
                continue;
            };
            let mut values: Vec<_> = removed.iter().map(|vector| vector[at]).collect();
            values.sort_by(f32::total_cmp);
            for same in values.chunk_by(f32::eq).filter(|same| same.len() == vectors_per_value) {
                rest[at] = self.puncture(&rest[at], same[0]);
            }
        }
        if rest.iter().any(IntervalSet::is_empty) { Domain::EMPTY } else { Domain::Vectors(rest) }
    }

    fn puncture(&self, set: &IntervalSet, point: f32) -> IntervalSet {
        match self.intervals {
            Intervals::Simple => set.without(point).hull().into(),
            Intervals::Union => set.without(point),
        }
    }
}
