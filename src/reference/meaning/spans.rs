//! Unions of intervals of reals. The bounds are `f64`, which holds binary32 numbers and sizes.

use std::ops::Deref;
use std::rc::Rc;

use rug::Rational;

use crate::proof::{Interval, Reals};

/// A place between reals: just below a number (`false`) or just above it (`true`).
type Cut = (f64, bool);

const BOTTOM: Cut = (f64::NEG_INFINITY, true);
const TOP: Cut = (f64::INFINITY, false);

/// Below this magnitude, every integer and its neighbours are `f64` numbers.
pub const EXACT_INTEGERS: f64 = (1u64 << 52) as f64;

/// Disjoint, non-empty intervals in ascending order, each given by two cuts.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Spans(Pieces);

/// A sequence that is cheap to copy.
#[derive(Clone, Debug, Default, PartialEq)]
enum Pieces {
    #[default]
    None,
    One((Cut, Cut)),
    Several(Rc<[(Cut, Cut)]>),
}

impl Deref for Pieces {
    type Target = [(Cut, Cut)];

    #[inline]
    fn deref(&self) -> &[(Cut, Cut)] {
        match self {
            Pieces::None => &[],
            Pieces::One(only) => std::slice::from_ref(only),
            Pieces::Several(all) => all,
        }
    }
}

impl FromIterator<(Cut, Cut)> for Pieces {
    #[inline]
    fn from_iter<I: IntoIterator<Item = (Cut, Cut)>>(pieces: I) -> Pieces {
        let mut pieces = pieces.into_iter();
        let Some(first) = pieces.next() else { return Pieces::None };
        let Some(second) = pieces.next() else { return Pieces::One(first) };
        Pieces::Several([first, second].into_iter().chain(pieces).collect())
    }
}

impl Spans {
    #[inline]
    pub fn all() -> Spans {
        Spans(Pieces::One((BOTTOM, TOP)))
    }

    pub fn between(low: f64, low_open: bool, high: f64, high_open: bool) -> Spans {
        let from = (low, low_open || low.is_infinite());
        let to = (high, !high_open && high.is_finite());
        Spans(if from < to { Pieces::One((from, to)) } else { Pieces::None })
    }

    pub fn closed(low: f64, high: f64) -> Spans {
        Spans::between(low, false, high, false)
    }

    #[inline]
    fn cuts(interval: &Interval) -> (Cut, Cut) {
        ((interval.low.into(), interval.low_open), (interval.high.into(), !interval.high_open))
    }

    /// Whether the intervals are non-empty, disjoint, ascending, and open at infinity.
    #[inline]
    pub fn well_formed(intervals: &[Interval]) -> bool {
        let mut reached = BOTTOM;
        intervals.iter().map(Spans::cuts).all(|(from, to)| {
            let fits = reached <= from && from < to && to <= TOP;
            reached = to;
            fits
        })
    }

    /// The intervals must be well formed.
    #[inline]
    pub fn of(intervals: &[Interval]) -> Spans {
        Spans(intervals.iter().map(Spans::cuts).collect())
    }

    /// Exact when every bound is a binary32 number.
    pub fn intervals(&self) -> Reals {
        let interval = |&(from, to): &(Cut, Cut)| Interval {
            low: from.0 as f32,
            low_open: from.1,
            high: to.0 as f32,
            high_open: !to.1,
        };
        self.0.iter().map(interval).collect()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The greatest lower and least upper bound.
    #[inline]
    pub fn bounds(&self) -> Option<(f64, f64)> {
        Some((self.0.first()?.0.0, self.0.last()?.1.0))
    }

    #[inline]
    pub fn point(&self) -> Option<f64> {
        self.bounds().filter(|(low, high)| low == high).map(|(low, _)| low)
    }

    /// The members, if they are finitely many.
    pub fn points(&self) -> Option<Vec<f64>> {
        self.0.iter().map(|(from, to)| (from.0 == to.0).then_some(from.0)).collect()
    }

    pub fn contains(&self, value: &Rational) -> bool {
        let exactly = as_bound(value);
        let below = |&(at, above): &Cut| match exactly {
            Some(value) => (value, false) < (at, above),
            None => *value < at,
        };
        let index = self.0.partition_point(|(_, to)| !below(to));
        self.0.get(index).is_some_and(|(from, _)| !below(from))
    }

    pub fn intersection(&self, other: &Spans) -> Spans {
        let (mut i, mut j) = (0, 0);
        let overlaps = std::iter::from_fn(|| {
            let (a, b) = (self.0.get(i)?, other.0.get(j)?);
            let from = if a.0 < b.0 { b.0 } else { a.0 };
            let to = if a.1 < b.1 { a.1 } else { b.1 };
            if a.1 < b.1 {
                i += 1
            } else {
                j += 1
            }
            Some((from, to))
        });
        Spans(overlaps.filter(|(from, to)| from < to).collect())
    }

    pub fn complement(&self) -> Spans {
        let starts = [BOTTOM].into_iter().chain(self.0.iter().map(|span| span.1));
        let ends = self.0.iter().map(|span| span.0).chain([TOP]);
        Spans(starts.zip(ends).filter(|(from, to)| from < to).collect())
    }

    pub fn union(&self, other: &Spans) -> Spans {
        self.complement().intersection(&other.complement()).complement()
    }

    pub fn without(&self, other: &Spans) -> Spans {
        self.intersection(&other.complement())
    }

    #[inline]
    pub fn is_within(&self, other: &Spans) -> bool {
        match &other.0[..] {
            [(from, to)] => self.0.iter().all(|span| *from <= span.0 && span.1 <= *to),
            [] => self.is_empty(),
            _ => self.without(other).is_empty(),
        }
    }

    /// Moves each bound inward to an integer, so that every integer stays.
    pub fn round_inward(&self) -> Spans {
        let round = |&(from, to): &(Cut, Cut)| {
            let low = if from.1 { from.0.floor() + 1.0 } else { from.0.ceil() };
            let high = if to.1 { to.0.floor() } else { to.0.ceil() - 1.0 };
            let from = if from.0.abs() < EXACT_INTEGERS { (low, false) } else { from };
            let to = if to.0.abs() < EXACT_INTEGERS { (high, true) } else { to };
            (from < to).then_some((from, to))
        };
        Spans(self.0.iter().filter_map(round).collect())
    }

    /// How many integers there are, unless the union is unbounded.
    pub fn count_integers(&self) -> Option<Rational> {
        // The least integer above a cut.
        let next = |(at, above): Cut| {
            Rational::from_f64(at).map(|at| if above { at.floor() + 1u8 } else { at.ceil() })
        };
        self.0.iter().map(|&(from, to)| Some(next(to)? - next(from)?)).sum()
    }
}

/// The `f64` that equals a rational, if there is one.
#[inline]
pub fn as_bound(value: &Rational) -> Option<f64> {
    match value.numer().to_i32() {
        Some(integer) if value.is_integer() => Some(integer.into()),
        _ => Some(value.to_f64()).filter(|bound| *value == *bound),
    }
}
