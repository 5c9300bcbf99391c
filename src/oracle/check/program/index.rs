//! Finding the regions that one may meet.

use rustc_hash::FxHashMap;

use super::region::Region;

/// The places of some regions, so that one with fixed values need not meet all the others.
#[derive(Default)]
pub struct Index {
    by_fingerprint: FxHashMap<u64, Vec<usize>>,
    others: Vec<usize>,
    count: usize,
}

impl Index {
    /// How many distinct points the regions with fixed values are.
    pub fn fixed(&self) -> usize {
        self.by_fingerprint.len()
    }

    pub fn add(&mut self, region: &Region) {
        match region.fingerprint {
            Some(fingerprint) => {
                self.by_fingerprint.entry(fingerprint).or_default().push(self.count)
            }
            None => self.others.push(self.count),
        }
        self.count += 1;
    }

    /// The places of those that may have a point in common with a region.
    pub fn near(&self, region: &Region) -> Vec<usize> {
        let Some(fingerprint) = region.fingerprint else { return (0..self.count).collect() };
        let same = self.by_fingerprint.get(&fingerprint).into_iter().flatten();
        same.chain(&self.others).copied().collect()
    }
}
