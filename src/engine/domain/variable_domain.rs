//! The sub-domains that a variable can hold. The other forms make it a construction.

use std::rc::Rc;

use super::{Domain, Interval, IntervalSet, Kinds};
use crate::exact::Rational;
use crate::proof;

#[derive(Clone, Debug, PartialEq)]
pub struct VariableDomain {
    kinds: Kinds,
    /// The hull of the reals. It is narrower than all of them only when the kinds are `REAL`.
    interval: Interval,
    /// Only for two pieces or more.
    pieces: Option<Rc<IntervalSet>>,
}

impl VariableDomain {
    pub fn of_kinds(kinds: Kinds) -> VariableDomain {
        VariableDomain { kinds, interval: Interval::ALL, pieces: None }
    }

    #[inline]
    pub fn of_interval(interval: Interval) -> VariableDomain {
        VariableDomain { kinds: Kinds::REAL, interval, pieces: None }
    }

    pub fn of_set(set: IntervalSet) -> VariableDomain {
        let interval = set.hull();
        VariableDomain {
            kinds: Kinds::REAL,
            interval,
            pieces: (set.pieces().len() > 1).then(|| Rc::new(set)),
        }
    }

    #[inline]
    pub fn kinds(&self) -> Kinds {
        self.kinds
    }

    #[inline]
    pub fn interval(&self) -> Interval {
        self.interval
    }

    #[inline]
    pub fn is_one_interval(&self) -> bool {
        self.pieces.is_none()
    }

    /// The interval, if the sub-domain is just that.
    #[inline(always)]
    pub fn as_interval(&self) -> Option<Interval> {
        (self.kinds == Kinds::REAL && self.pieces.is_none()).then_some(self.interval)
    }

    /// For a sub-domain that is just an interval.
    #[inline(always)]
    pub fn set_interval(&mut self, interval: Interval) {
        self.interval = interval;
    }

    pub fn set(&self) -> IntervalSet {
        self.pieces.as_deref().cloned().unwrap_or_else(|| self.interval.into())
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty() || self.interval.is_empty()
    }

    pub fn contains(&self, number: &Rational) -> bool {
        self.kinds.meets(Kinds::REAL)
            && self
                .pieces
                .as_ref()
                .map_or_else(|| self.interval.contains(number), |set| set.contains(number))
    }

    #[inline]
    pub fn intersect(&self, other: &VariableDomain) -> VariableDomain {
        let kinds = self.kinds & other.kinds;
        if kinds != Kinds::REAL {
            VariableDomain::of_kinds(kinds)
        } else if self.is_one_interval() && other.is_one_interval() {
            VariableDomain::of_interval(self.interval.intersect(other.interval))
        } else {
            VariableDomain::of_set(self.set().intersect(&other.set()))
        }
    }

    pub fn domain(&self) -> Domain {
        if self.kinds == Kinds::REAL {
            Domain::Reals(self.set())
        } else {
            Domain::Kinds(self.kinds)
        }
    }

    pub fn stated(&self) -> proof::Domain {
        match &self.pieces {
            _ if self.is_empty() => Kinds::EMPTY.stated(),
            _ if self.kinds != Kinds::REAL => self.kinds.stated(),
            Some(set) => proof::Domain::Reals(stated_reals(set.pieces())),
            None => proof::Domain::Reals(stated_reals(&[self.interval])),
        }
    }
}

pub fn stated_reals(pieces: &[Interval]) -> proof::Reals {
    let state = |piece: &Interval| proof::Interval {
        low: piece.low(),
        high: piece.high(),
        low_open: piece.low_open(),
        high_open: piece.high_open(),
    };
    pieces.iter().map(state).collect()
}
