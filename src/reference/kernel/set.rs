//! Sets of trees: the privileged sub-domains, and the few more that checking them needs.

use std::rc::Rc;

use super::graph::Label;
use crate::proof::{Domain, Kinds};
use crate::reference::meaning::spans::Spans;
use crate::reference::meaning::trees::{CONS, FINITE, INFINITE, LIST, NIL, OTHER, REAL, TREE};
use crate::syntax::Atom;

/// As a greatest size, no limit. As a least size, it only says "at least this".
pub const UNBOUNDED: usize = usize::MAX;

/// The trees of some kinds, with a further condition on the reals and on the non-empty lists.
#[derive(Clone, Debug, PartialEq)]
pub struct Set {
    pub kinds: u8,
    pub reals: Spans,
    /// Only the integers of `reals` belong.
    pub integers: bool,
    /// The least and greatest size of the non-empty lists.
    pub sizes: (usize, usize),
    /// For a vector of n reals: the last n of these hold its elements.
    elements: Option<Rc<[Spans]>>,
}

impl Set {
    #[inline]
    pub fn kinds(kinds: u8) -> Set {
        let reals = if kinds & REAL == 0 { Spans::default() } else { Spans::all() };
        Set { kinds, reals, integers: false, sizes: (1, UNBOUNDED), elements: None }
    }

    #[inline]
    pub fn reals(reals: Spans) -> Set {
        Set { kinds: if reals.is_empty() { 0 } else { REAL }, reals, ..Set::kinds(0) }
    }

    pub fn integers(low: f64, high: f64) -> Set {
        Set { integers: true, ..Set::reals(Spans::closed(low, high)) }.tidy()
    }

    #[inline]
    pub fn lists(least: usize, most: usize) -> Set {
        let kinds = if least == 0 { LIST } else { CONS };
        Set { sizes: (least.max(1), most), ..Set::kinds(kinds) }.tidy()
    }

    pub fn of(domain: &Domain) -> Set {
        match domain {
            Domain::Kinds(kinds) => Set::kinds(kinds.0),
            Domain::Reals(intervals) => Set::reals(Spans::of(intervals)),
            Domain::Lists(size) => Set::lists(*size, *size),
            Domain::ListsFrom(size) => Set::lists(*size, UNBOUNDED),
            Domain::Vectors(elements) => {
                Set::vectors(elements.iter().map(|intervals| Spans::of(intervals)).collect())
            }
        }
    }

    fn vectors(elements: Rc<[Spans]>) -> Set {
        match elements.len() {
            0 => Set::kinds(NIL),
            _ if elements.iter().any(Spans::is_empty) => Set::kinds(0),
            size => Set {
                sizes: (size, size),
                elements: Some(elements),
                ..Set::kinds(Kinds::FINITE_LIST)
            },
        }
    }

    #[inline]
    pub fn well_formed(domain: &Domain) -> bool {
        match domain {
            Domain::Kinds(kinds) => kinds.0 & !TREE == 0,
            Domain::Reals(intervals) => Spans::well_formed(intervals),
            Domain::Lists(size) | Domain::ListsFrom(size) => *size < UNBOUNDED,
            Domain::Vectors(elements) => elements.iter().all(|each| Spans::well_formed(each)),
        }
    }

    /// Drops the kinds that have no tree left, and the conditions on kinds that are absent.
    #[inline]
    fn tidy(mut self) -> Set {
        if self.integers {
            self.reals = self.reals.round_inward();
        }
        if self.reals.is_empty() || self.kinds & REAL == 0 {
            (self.kinds, self.reals, self.integers) = (self.kinds & !REAL, Spans::default(), false);
        }
        if self.sizes.0 > self.sizes.1 || self.kinds & CONS == 0 {
            (self.kinds, self.sizes, self.elements) = (self.kinds & !CONS, (1, UNBOUNDED), None);
        }
        self
    }

    #[inline]
    pub fn elements(&self) -> Option<&[Spans]> {
        self.elements.as_ref().map(|all| &all[all.len() - self.sizes.0..])
    }

    /// The least and greatest size of the lists, `[]` included.
    #[inline]
    pub fn list_sizes(&self) -> (usize, usize) {
        let least = if self.kinds & NIL == 0 { self.sizes.0 } else { 0 };
        (least, if self.kinds & CONS == 0 { 0 } else { self.sizes.1 })
    }

    pub fn intersection(&self, other: &Set) -> Set {
        let elements = match (self.elements(), other.elements()) {
            (Some(a), Some(b)) if a.len() == b.len() => {
                return Set::vectors(a.iter().zip(b).map(|(a, b)| a.intersection(b)).collect());
            }
            _ => self.elements.clone().or_else(|| other.elements.clone()),
        };
        Set {
            kinds: self.kinds & other.kinds,
            reals: self.reals.intersection(&other.reals),
            integers: self.integers || other.integers,
            sizes: (self.sizes.0.max(other.sizes.0), self.sizes.1.min(other.sizes.1)),
            elements,
        }
        .tidy()
    }

    /// The kinds in which this set may have a tree that the other lacks.
    pub fn kinds_outside(&self, other: &Set) -> u8 {
        let reals_fit = if other.integers {
            self.integers && self.reals.is_within(&other.reals)
        } else if self.integers {
            self.reals.without(&other.reals).round_inward().is_empty()
        } else {
            self.reals.is_within(&other.reals)
        };
        let lists_fit = other.sizes.0 <= self.sizes.0
            && self.sizes.1 <= other.sizes.1
            && match (self.elements(), other.elements()) {
                (_, None) => true,
                (None, Some(_)) => false,
                (Some(a), Some(b)) => a.iter().zip(b).all(|(a, b)| a.is_within(b)),
            };
        let misfits = if reals_fit { 0 } else { REAL } | if lists_fit { 0 } else { CONS };
        self.kinds & (!other.kinds | misfits)
    }

    #[inline]
    pub fn is_within(&self, other: &Set) -> bool {
        self.kinds_outside(other) == 0
    }

    /// Whether a constant belongs; `None` for a compound.
    pub fn holds(&self, label: &Label) -> Option<bool> {
        Some(match label {
            Label::Atom(Atom::NIL) => self.kinds & NIL != 0,
            Label::Atom(_) | Label::Float(_) => self.kinds & Kinds::IDENTIFIER != 0,
            Label::Number(value) => {
                self.reals.contains(value) && (!self.integers || value.is_integer())
            }
            Label::Compound(..) => return None,
        })
    }

    /// A set that holds every argument of the compounds in this one, or the head of each list cell.
    pub fn arguments(&self) -> Set {
        match self.elements() {
            Some([first, ..]) => Set::reals(first.clone()),
            _ => Set::kinds(if self.kinds & INFINITE == 0 { FINITE } else { TREE }),
        }
    }

    /// A set that holds the tail of each list cell in this one.
    pub fn tails(&self) -> Set {
        let if_has = |kinds: u8, tails: u8| if self.kinds & kinds == 0 { 0 } else { tails };
        let kinds = if_has(Kinds::FINITE_LIST, LIST & FINITE)
            | if_has(Kinds::INFINITE_LIST, LIST)
            | if_has(Kinds::FINITE_OTHER, FINITE & !LIST)
            | if_has(Kinds::INFINITE_OTHER, TREE & !LIST);
        let (least, most) = self.sizes;
        Set {
            sizes: ((least - 1).max(1), if most == UNBOUNDED { most } else { most - 1 }),
            elements: self.elements.clone(),
            ..Set::kinds(if least > 1 { kinds & !NIL } else { kinds })
        }
        .tidy()
    }

    /// A set that holds the trees made of `count` list cells, one at least, before a tree of this.
    pub fn behind(&self, count: usize) -> Set {
        let lists = if self.kinds & LIST == 0 { 0 } else { CONS };
        let others = if self.kinds & !LIST == 0 { 0 } else { OTHER };
        let (least, most) = self.list_sizes();
        let sizes = (least.saturating_add(count), most.saturating_add(count));
        Set { sizes, ..Set::kinds(lists | others) }.tidy()
    }
}
