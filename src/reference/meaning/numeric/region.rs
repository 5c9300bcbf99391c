//! Boxes whose sides are unions of intervals.

use smallvec::SmallVec;

use super::real::Real;
use super::span::{End, Span};
use super::{Answer, Known, NumericError};
use crate::proof::Interval;
use crate::syntax::Relation;

/// A box: one span for each argument.
pub type Spans = SmallVec<[Span; 4]>;

#[inline]
pub fn span(interval: &Interval) -> Span {
    Span {
        low: End::lower(Real::Inline(interval.low.into()), interval.low_open),
        high: End::upper(Real::Inline(interval.high.into()), interval.high_open),
    }
}

/// Refuses what is not a union of intervals that have members, are disjoint and ascend.
#[inline]
pub fn validate(intervals: &[Interval]) -> Result<(), NumericError> {
    let is_proper = |x: &Interval| {
        (x.low < x.high || (x.low == x.high && !x.low_open && !x.high_open))
            && (x.low_open || x.low.is_finite())
            && (x.high_open || x.high.is_finite())
    };
    if let Some(improper) = intervals.iter().find(|x| !is_proper(x)) {
        return Err(NumericError::MalformedInterval(*improper));
    }
    if intervals.windows(2).any(|pair| span(&pair[0]).high >= span(&pair[1]).low) {
        return Err(NumericError::UnorderedIntervals);
    }
    Ok(())
}

pub struct Region<'a> {
    /// The smallest box around the region.
    hull: Spans,
    /// The pieces of each side that has several.
    pieces: [&'a [Interval]; 4],
}

impl<'a> Region<'a> {
    #[inline]
    pub fn new(relation: Relation, known: &[Known<'a>]) -> Result<Region<'a>, NumericError> {
        if relation.is_on_trees() || known.len() != relation.arity() {
            return Err(NumericError::WrongArguments(relation));
        }
        let mut region = Region { hull: Spans::new(), pieces: [&[]; 4] };
        for (known, pieces) in known.iter().zip(&mut region.pieces) {
            region.hull.push(match *known {
                Known::Value(value) => Span::point(value),
                Known::Within(intervals) => {
                    validate(intervals)?;
                    *pieces = intervals;
                    hull(intervals)
                }
            });
        }
        Ok(region)
    }

    /// The part of one side's hull that is in `span`.
    #[inline]
    pub fn slice(&self, position: usize, span: &Span) -> Span {
        self.hull[position].meet(span)
    }

    /// Whether the test holds of some box of the region, with one side cut down to `slice`.
    #[inline]
    pub fn any_in(
        &mut self,
        position: usize,
        slice: Span,
        test: &impl Fn(&[Span]) -> Answer,
    ) -> Answer {
        let whole = std::mem::replace(&mut self.hull[position], slice);
        let answer = self.any(test);
        self.hull[position] = whole;
        answer
    }

    /// Whether the test holds of some box of the region. It must hold of the hull if it does, so
    /// that most combinations of pieces are never tried.
    pub fn any(&mut self, test: &impl Fn(&[Span]) -> Answer) -> Answer {
        if self.hull.iter().any(Span::is_empty) {
            return Ok(false);
        }
        let answer = test(&self.hull);
        let divisible = self.pieces.iter().position(|pieces| pieces.len() > 1);
        let (Some(side), Ok(true) | Err(_)) = (divisible, answer) else { return answer };
        let pieces = self.pieces[side];
        let (lower, upper) = pieces.split_at(pieces.len() / 2);
        let mut answer = Ok(false);
        for half in [lower, upper] {
            self.pieces[side] = half;
            match self.any_in(side, self.slice(side, &hull(half)), test) {
                Ok(false) => {}
                found @ Ok(true) => {
                    answer = found;
                    break;
                }
                undecided => answer = undecided,
            }
        }
        self.pieces[side] = pieces;
        answer
    }
}

#[inline]
fn hull(intervals: &[Interval]) -> Span {
    match (intervals.first(), intervals.last()) {
        (Some(first), Some(last)) => {
            span(&Interval { high: last.high, high_open: last.high_open, ..*first })
        }
        _ => Span::EMPTY,
    }
}
