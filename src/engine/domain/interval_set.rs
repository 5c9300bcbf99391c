//! Unions of intervals: the variant of the sub-domains in the paper's table 2.

use smallvec::SmallVec;

use super::{Interval, SmallSet};
use crate::exact::Rational;

/// The most pieces that a union has. Past it gaps are filled, so no member is ever lost.
pub const MAX_PIECES: usize = 64;

thread_local! {
    static WIDENINGS: std::cell::Cell<u64> = const { std::cell::Cell::new(0) };
}

/// How often this thread has widened a union to fit. Which gaps that keeps depends on the order
/// of the constraints, so the fuzzer must know.
pub fn widenings() -> u64 {
    WIDENINGS.get()
}

fn note_widening() {
    WIDENINGS.set(widenings() + 1);
}

type Pieces = SmallVec<[Interval; 2]>;

/// Non-empty intervals in ascending order, with a gap between each and the next.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct IntervalSet(Pieces);

impl IntervalSet {
    pub fn pieces(&self) -> &[Interval] {
        &self.0
    }

    pub fn hull(&self) -> Interval {
        self.0.first().zip(self.0.last()).map_or(Interval::EMPTY, |(first, last)| first.hull(*last))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The number of members, if it is finite.
    pub fn count(&self) -> Option<usize> {
        self.0.iter().all(|piece| piece.is_point()).then_some(self.0.len())
    }

    pub fn contains(&self, value: &Rational) -> bool {
        self.covers(Interval::enclosing(value))
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        self.0.iter().all(|&piece| other.covers(piece))
    }

    pub fn covers(&self, interval: Interval) -> bool {
        self.0.iter().any(|&piece| interval.is_subset(piece))
    }

    /// Always a subset of `self`, even when it is widened.
    pub fn intersect(&self, other: &Self) -> Self {
        self.restricted_to(other.0.iter().copied())
    }

    pub fn without(&self, value: f32) -> Self {
        let point = Interval::point(value);
        self.restricted_to([point.before(), point.after()])
    }

    /// The members that lie in one of `parts`. If those make too many pieces, then each piece only has
    /// its ends moved in, which keeps the result a subset.
    pub fn restricted_to(&self, parts: impl IntoIterator<Item = Interval>) -> Self {
        let parts = merged(parts);
        let within = |piece: Interval| {
            parts.iter().map(move |part| part.intersect(piece)).filter(|part| !part.is_empty())
        };
        let exact: Pieces = self.0.iter().flat_map(|&piece| within(piece)).collect();
        if exact.len() <= MAX_PIECES {
            return Self(exact);
        }
        note_widening();
        Self(self.0.iter().filter_map(|&piece| within(piece).reduce(Interval::hull)).collect())
    }

    /// Fills the narrowest gaps if there are too many pieces.
    pub fn union(&self, other: &Self) -> Self {
        let mut pieces = merged(self.0.iter().chain(&other.0).copied());
        while pieces.len() > MAX_PIECES {
            note_widening();
            let gap = |at: usize| f64::from(pieces[at].low()) - f64::from(pieces[at - 1].high());
            let at = (1..pieces.len()).min_by(|&x, &y| gap(x).total_cmp(&gap(y))).unwrap_or(1);
            let upper = pieces.remove(at);
            pieces[at - 1] = pieces[at - 1].hull(upper);
        }
        Self(pieces)
    }
}

/// The same reals as ascending pieces that neither overlap nor touch.
fn merged(parts: impl IntoIterator<Item = Interval>) -> Pieces {
    let mut parts: Pieces = parts.into_iter().filter(|part| !part.is_empty()).collect();
    parts
        .sort_unstable_by(|x, y| x.low().total_cmp(&y.low()).then(x.low_open().cmp(&y.low_open())));
    parts.dedup_by(|next, kept| {
        let touches = !kept.after().meets(next.before());
        if touches {
            *kept = kept.hull(*next);
        }
        touches
    });
    parts
}

impl From<SmallSet> for IntervalSet {
    fn from(set: SmallSet) -> Self {
        Self(set.pieces().collect())
    }
}

impl From<Interval> for IntervalSet {
    fn from(interval: Interval) -> Self {
        Self((!interval.is_empty()).then_some(interval).into_iter().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn set(pieces: impl IntoIterator<Item = Interval>) -> IntervalSet {
        pieces.into_iter().fold(IntervalSet::default(), |set, piece| set.union(&piece.into()))
    }

    #[test]
    fn pieces_merge_only_when_nothing_lies_between() {
        let apart = set([Interval::POSITIVE, Interval::NEGATIVE]);
        assert_eq!(apart.pieces(), [Interval::NEGATIVE, Interval::POSITIVE]);
        assert_eq!(apart, IntervalSet::from(Interval::ALL).without(0.0));
        assert!(!apart.contains(&Rational::ZERO) && apart.contains(&Rational::ONE));
        assert_eq!(apart.union(&Interval::ZERO.into()).pieces(), [Interval::ALL]);
    }

    #[test]
    fn a_union_past_the_limit_loses_no_member() {
        let squares = || (0..3 * MAX_PIECES as i64).map(|n| n * n);
        let all = set(squares().map(Interval::of_integer));
        assert_eq!(all.pieces().len(), MAX_PIECES);
        assert!(squares().all(|n| all.contains(&n.into())));
    }

    #[test]
    fn an_intersection_past_the_limit_is_still_a_subset() {
        let comb = |shift: f32| {
            let starts = (0..MAX_PIECES).map(|n| 4.0 * n as f32 + shift);
            set(starts.map(|start| Interval::new(start, false, start + 3.0, false)))
        };
        let (left, right) = (comb(0.0), comb(2.0));
        let both = left.intersect(&right);
        assert!(both.is_subset(&left) && both.pieces().len() <= MAX_PIECES);
        for n in (0..4 * MAX_PIECES as i64).map(Rational::from) {
            assert!(both.contains(&n) || !left.contains(&n) || !right.contains(&n));
        }
    }
}
