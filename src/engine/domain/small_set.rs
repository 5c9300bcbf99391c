//! Finite domains as bit sets.

use super::{Ends, Interval};

/// Integers that lie within 128 of each other. As a set of reals it is the union of its runs:
/// 1, 2, 3 and 5 stand for `[1, 3] ∪ [5, 5]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SmallSet {
    low: i32,
    /// Bit `i` stands for `low + i`. Unless the set is empty, bit 0 is set.
    members: u128,
}

/// Bits 0 to `last`.
#[inline(always)]
fn up_to(last: i32) -> u128 {
    u128::MAX >> (u128::BITS as i32 - 1 - last)
}

impl SmallSet {
    const WIDTH: i32 = u128::BITS as i32;

    /// The set in which bit `i` of `members` stands for `low + i`.
    #[inline(always)]
    pub fn new(low: i32, members: u128) -> SmallSet {
        let unused = members.trailing_zeros() % u128::BITS;
        SmallSet { low: low + unused as i32, members: members >> unused }
    }

    #[inline(always)]
    pub fn of_interval(interval: Interval) -> Option<SmallSet> {
        let Ends { low, high } = interval.small_ends()?;
        (high - low < Self::WIDTH).then(|| SmallSet { low, members: up_to(high - low) })
    }

    /// The set whose runs are exactly these ascending pieces, if there is one.
    pub fn of_pieces(pieces: &[Interval]) -> Option<SmallSet> {
        let low = pieces.first()?.small_ends()?.low;
        let mut members = 0;
        for piece in pieces {
            let Ends { low: first, high: last } =
                piece.small_ends().filter(|ends| ends.high - low < Self::WIDTH)?;
            let run = up_to(last - first) << (first - low);
            if members << 1 & run != 0 {
                return None;
            }
            members |= run;
        }
        Some(SmallSet { low, members })
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.members == 0
    }

    /// The bits, from that of the least member on, unless the set is a single run.
    #[inline(always)]
    pub fn bits_if_broken(self) -> Option<u128> {
        (self.members & self.members.wrapping_add(1) != 0).then_some(self.members)
    }

    #[inline(always)]
    pub fn ends(self) -> Ends {
        Ends {
            low: self.low,
            high: self.low + Self::WIDTH - 1 - self.members.leading_zeros() as i32,
        }
    }

    pub fn count(self) -> u32 {
        self.members.count_ones()
    }

    #[inline(always)]
    pub fn contains(self, value: i32) -> bool {
        let bit = value.wrapping_sub(self.low) as u32;
        bit < u128::BITS && self.members >> bit & 1 == 1
    }

    /// The set less one of its members.
    #[inline(always)]
    pub fn without(self, member: i32) -> SmallSet {
        SmallSet::new(self.low, self.members & !(1 << (member - self.low)))
    }

    /// The members between two ends that both lie within its own.
    #[inline(always)]
    pub fn within(self, Ends { low, high }: Ends) -> SmallSet {
        SmallSet::new(low, self.members >> (low - self.low) & up_to(high - low))
    }

    /// The runs, in ascending order.
    pub fn pieces(self) -> impl Iterator<Item = Interval> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let SmallSet { low, members } = Some(rest).filter(|it| !it.is_empty())?;
            let length = members.trailing_ones();
            rest = SmallSet::new(low, members & members.wrapping_add(1));
            Some(Interval::between(low, low + length as i32 - 1))
        })
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::testing::property::Property;

    #[test]
    fn a_bit_set_behaves_as_the_set_of_its_members() {
        Property::cases(200).roll(|dice| {
            let low = dice.within(-200..200) as i32;
            let high = low + dice.pick(&[3, 63, 64, 127]);
            let mut set = SmallSet::of_interval(Interval::between(low, high)).unwrap();
            let mut model: BTreeSet<i32> = (low..=high).collect();
            while let (Some(&least), Some(&greatest)) = (model.first(), model.last()) {
                assert_eq!(set.ends(), Ends { low: least, high: greatest });
                assert_eq!(set.count() as usize, model.len());
                assert!((low - 130..high + 130).all(|it| set.contains(it) == model.contains(&it)));
                let pieces: Vec<_> = set.pieces().collect();
                assert_eq!(SmallSet::of_pieces(&pieces), Some(set));
                assert_eq!(set.bits_if_broken().is_some(), pieces.len() > 1);
                let [one, other] =
                    [(); 2].map(|()| least + dice.up_to((greatest - least) as u64) as i32);
                if model.contains(&one) && !dice.one_in(20) {
                    set = set.without(one);
                    model.remove(&one);
                } else {
                    set = set.within(Ends { low: one.min(other), high: one.max(other) });
                    model.retain(|it| (one.min(other)..=one.max(other)).contains(it));
                }
            }
            assert!(set.is_empty() && set.ends().is_empty());
        });
    }

    #[test]
    fn pieces_with_no_integer_between_them_or_too_far_apart_are_no_bit_set() {
        for next in [2, 128] {
            assert_eq!(SmallSet::of_pieces(&[Interval::UNIT, Interval::of_integer(next)]), None);
        }
    }
}
