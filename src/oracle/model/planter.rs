//! The random choices from which a record plants a solution.

use std::ops::RangeInclusive;

use fastrand::Rng;

pub struct Planter<'a> {
    pub rng: &'a mut Rng,
    /// The solver has no negative numbers.
    pub is_natural: bool,
    /// The values that variables already have. They may be very large.
    pub favourites: &'a [i64],
}

impl Planter<'_> {
    pub fn within(&mut self, range: RangeInclusive<i64>) -> i64 {
        self.rng.i64(range)
    }

    /// A number below `count`, the same on every platform.
    pub fn below(&mut self, count: usize) -> usize {
        self.rng.u32(..count.max(1) as u32) as usize
    }

    /// The length of an array: a few elements, and sometimes the least that is allowed.
    pub fn length(&mut self, least: usize) -> usize {
        if self.below(8) == 0 { least } else { least.max(2) + self.below(3) }
    }

    /// A small integer. There are few of them, so values often repeat.
    pub fn value(&mut self) -> i64 {
        self.within(if self.is_natural { 0..=5 } else { -3..=4 })
    }

    pub fn values(&mut self, count: usize) -> Vec<i64> {
        (0..count).map(|_| self.value()).collect()
    }

    /// For a record that only compares its values, so that their size costs it nothing.
    pub fn any_values(&mut self, count: usize) -> Vec<i64> {
        let mut value = |_| {
            let at = self.below(2 * self.favourites.len());
            self.favourites.get(at).copied().unwrap_or_else(|| self.value())
        };
        (0..count).map(&mut value).collect()
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        (1..items.len()).for_each(|i| items.swap(i, self.below(i + 1)));
    }
}
