//! One quick descent to a solution: fix each input at an end or a simple point where that is not
//! refuted, and halve those that cannot be fixed. On a single function it never takes a wrong turn.

use super::cuts::{cut, shared_bits};
use super::{MOST_BOX_BITS, PointTest, Search};
use crate::reference::kernel::enclosure::{Argument, Place};
use crate::reference::meaning::numeric::{Real, Span};

const MOST_HALVINGS: usize = 400;
/// A root is enclosed once the ends of its span share this many bits.
const ROOT_BITS: u32 = 90;

enum Pinning {
    Solution(Vec<Span>),
    Unsolved,
}

impl Search<'_> {
    pub(super) fn dive(&mut self, required: &[Span], least: u32) -> Option<Vec<Span>> {
        let mut spans = required.to_vec();
        let mut precision = least;
        for round in 0..MOST_HALVINGS {
            for place in self.system.free(&spans) {
                let points = candidates(&spans[place], round);
                if let Pinning::Solution(it) = self.pin(&mut spans, place, points, precision) {
                    return Some(it);
                }
            }
            let free = self.system.free(&spans);
            let place = *free.get(round % free.len().max(1))?;
            let bits = shared_bits(&spans[place]);
            precision = precision.max(2 * bits);
            if let Some(it) =
                (bits >= ROOT_BITS).then(|| self.root(&spans, place, precision)).flatten()
            {
                return Some(it);
            }
            let side = spans[place].clone();
            let mut halves = Span::point(cut(&side)).outside().map(|half| side.meet(&half));
            // The half nearer to zero comes first, or a periodic function would lead to infinity.
            if side.high.value <= Real::ZERO {
                halves.reverse();
            }
            self.pay_for_length(&spans);
            halves.into_iter().find(|half| {
                spans[place] = half.clone();
                self.spend(1, precision) && self.system.narrowed(&spans, precision).is_some()
            })?;
        }
        None
    }

    /// Fixes an input at the first of some points that is not refuted, if there is one.
    fn pin(
        &mut self,
        spans: &mut [Span],
        place: Place,
        points: Vec<Real>,
        precision: u32,
    ) -> Pinning {
        let side = spans[place].clone();
        let is_last = self.system.free(spans).len() == 1;
        for point in points {
            spans[place] = Span::point(point);
            if is_last {
                if let PointTest::Solution(it) = self.try_point(spans, precision, MOST_BOX_BITS) {
                    return Pinning::Solution(it);
                }
            } else if self.spend(1, precision) && self.system.narrowed(spans, precision).is_some() {
                return Pinning::Unsolved;
            }
        }
        spans[place] = side;
        Pinning::Unsolved
    }

    /// A solution in a narrow span: its simplest fraction, or else one that is only enclosed.
    fn root(&mut self, spans: &[Span], place: Place, precision: u32) -> Option<Vec<Span>> {
        let simplest = vec![spans[place].simplest()];
        if let Pinning::Solution(it) = self.pin(&mut spans.to_vec(), place, simplest, precision) {
            return Some(it);
        }
        let mut arguments = [Argument::SignChange, Argument::Wave].into_iter();
        arguments.find_map(|argument| self.confirm(spans, spans, precision, argument))
    }
}

/// Extremes are most often at the ends of a box. Those of its parts have been tried as cuts.
fn candidates(side: &Span, round: usize) -> Vec<Real> {
    let ends = [&side.low, &side.high].into_iter().filter(|end| round == 0 && !end.is_open());
    ends.map(|end| end.value.clone()).chain([cut(side)]).collect()
}
