//! The best binary64 bounds on one real, over all the solutions in a box.
//!
//! Binary64 numbers are counted by *rank*: zero has 0, and an infinity is one step beyond the rest.

use rug::float::Round;

use super::{Outcome, Search, least_precision};
use crate::reference::kernel::enclosure::Place;
use crate::reference::meaning::function::{BINARY64, to_float};
use crate::reference::meaning::numeric::{Real, Span};

const INFINITE_RANK: i64 = f64::INFINITY.to_bits() as i64;

#[derive(Clone, Copy)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    /// A span as it looks with this side below.
    pub fn view(self, span: &Span) -> Span {
        match self {
            Side::Lower => span.clone(),
            Side::Upper => span.negated(),
        }
    }
}

/// The rank of the greatest binary64 number that is not above a value.
pub fn rank_below(value: &Real) -> i64 {
    let below = match value {
        Real::Inline(value) => *value,
        Real::Big(_) => to_float(value, BINARY64, Round::Down).0.to_f64_round(Round::Down),
    };
    below.abs().to_bits() as i64 * if below < 0.0 { -1 } else { 1 }
}

fn number(rank: i64) -> Real {
    Real::Inline(f64::from_bits(rank.unsigned_abs()).copysign(rank as f64))
}

/// Whether a solution lies below a bound.
enum Below {
    Nothing,
    /// One does, and it is below the number of this rank.
    Solution(i64),
}

impl Search<'_> {
    /// The rank of the best bound, in the view of its side. `known` holds the real in every
    /// solution, and lies within its image. `None` if there is no solution, or the search gives up.
    pub fn best_bound(
        &mut self,
        required: &[Span],
        place: Place,
        side: Side,
        known: &Span,
    ) -> Option<i64> {
        let mut proved = rank_below(&side.view(known).low.value);
        if self.system.definition(place).is_some() && self.is_single(required) {
            return Some(proved);
        }
        let mut reached = None;
        for round in 0u32.. {
            // A claim is most often best, or nearly so. A solution is most often an extreme.
            let rank = match reached {
                Some(reached) if proved + 1 >= reached => break,
                None if proved + 1 >= INFINITE_RANK || round > 4 => INFINITE_RANK,
                None => (proved + (1 << ((1 << round) - 1))).min(INFINITE_RANK),
                Some(reached) if round % 8 == 6 => reached - 1,
                Some(reached) => proved.midpoint(reached),
            };
            match self.below(required, place, side, rank)? {
                Below::Nothing if rank == INFINITE_RANK => return None,
                Below::Nothing => proved = rank,
                Below::Solution(rank) => reached = Some(rank),
            }
        }
        Some(proved)
    }

    fn below(&mut self, required: &[Span], place: Place, side: Side, rank: i64) -> Option<Below> {
        let mut slice = required.to_vec();
        slice[place] = slice[place].meet(&side.view(&Span::point(number(rank)).below(true)));
        if self.is_single(required) {
            let is_empty = self.system.narrowed(&slice, least_precision(required)).is_none();
            return Some(if is_empty { Below::Nothing } else { Below::Solution(rank) });
        }
        match self.solve(&slice) {
            Outcome::Empty => Some(Below::Nothing),
            Outcome::Solution(spans) => {
                let above = rank_below(&side.view(&spans[place]).high.value).saturating_add(1);
                Some(Below::Solution(above.min(rank)))
            }
            Outcome::Open(_) => None,
        }
    }
}
