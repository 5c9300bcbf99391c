//! The slack of a library's sound replies, for one function.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Up to this many steps, each slack is counted apart. Beyond, it is rounded up to a power of two.
const EXACT_STEPS: u64 = 64;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tightness {
    /// How many replies had each slack.
    counts: BTreeMap<u64, u64>,
    pub worst: u64,
}

impl Tightness {
    pub fn note(&mut self, steps: u64) {
        let rounded = steps.checked_next_power_of_two().unwrap_or(u64::MAX);
        let class = if steps <= EXACT_STEPS { steps } else { rounded };
        self.absorb(Tightness { counts: [(class, 1)].into(), worst: steps });
    }

    pub fn absorb(&mut self, other: Tightness) {
        self.worst = self.worst.max(other.worst);
        for (class, count) in other.counts {
            let total = self.counts.entry(class).or_default();
            *total = total.saturating_add(count);
        }
    }

    pub fn replies(&self) -> u64 {
        self.counts.values().fold(0, |sum, count| count.saturating_add(sum))
    }

    /// How many replies no binary64 enclosure improves on.
    pub fn tightest(&self) -> u64 {
        self.counts.get(&0).copied().unwrap_or(0)
    }

    /// A slack that this many replies in a hundred do not exceed.
    pub fn percentile(&self, share: u8) -> u64 {
        let wanted = u128::from(self.replies()) * u128::from(share);
        let mut seen = 0;
        let reached = self.counts.iter().find(|&(_, &count)| {
            seen += u128::from(count) * 100;
            seen >= wanted
        });
        reached.map_or(0, |(&class, _)| class).min(self.worst)
    }
}
