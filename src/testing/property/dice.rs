//! Random choices that remember what they gave, so that whatever is built from them can shrink.

use std::cell::RefCell;
use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use fastrand::Rng;
use quickcheck::{Arbitrary, Gen};

/// Dice shrink toward fewer and lower throws, so a generator should list its simplest choice first.
#[derive(Clone)]
pub struct Dice {
    /// The first throws. The later ones are random.
    script: Vec<u64>,
    random: Rng,
    thrown: Rc<RefCell<Vec<u64>>>,
}

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice { script: Vec::new(), random: Rng::with_seed(seed), thrown: Rc::default() }
    }

    /// Dice that throw from the start, and tell these what they throw.
    pub(super) fn rewound(&self) -> Dice {
        self.thrown.borrow_mut().clear();
        self.clone()
    }

    /// A number from 0 to `most`, both included.
    pub fn up_to(&mut self, most: u64) -> u64 {
        let mut thrown = self.thrown.borrow_mut();
        let random = self.random.u64(..=most);
        let throw = self.script.get(thrown.len()).map_or(random, |&throw| throw.min(most));
        thrown.push(throw);
        throw
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.up_to(bound as u64 - 1) as usize
    }

    pub fn within(&mut self, range: Range<i64>) -> i64 {
        range.start.wrapping_add_unsigned(self.up_to(range.end.abs_diff(range.start) - 1))
    }

    /// Shrinks toward `false`.
    pub fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == chances - 1
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    pub fn shuffled<T: Clone>(&mut self, items: &[T]) -> Vec<T> {
        let mut rest = items.to_vec();
        (1..=items.len()).rev().map(|left| rest.remove(self.below(left))).collect()
    }
}

impl Arbitrary for Dice {
    fn arbitrary(random: &mut Gen) -> Dice {
        // An arbitrary integer is often 0, 1 or the greatest, which would repeat cases.
        let bytes: Vec<u8> = (0..=u8::MAX).collect();
        Dice::new(u64::from_le_bytes([(); 8].map(|()| *random.choose(&bytes).unwrap())))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Dice>> {
        let thrown = self.thrown.borrow().clone();
        let random = self.random.clone();
        // A throw is often the length of what follows, so the two must go down together.
        let shortened = |at: usize| {
            let lower = thrown[at - 1].checked_sub(1)?;
            Some([&thrown[..at - 1], &[lower], &thrown[at + 1..]].concat())
        };
        let shortened: Vec<_> = (1..thrown.len().min(200)).filter_map(shortened).collect();
        let scripts = thrown.shrink().chain(shortened).filter_map(move |mut script| {
            // Throws that are dropped come back as zeros at the end, and not as new random ones.
            script.resize(thrown.len(), 0);
            (script < thrown).then_some(script)
        });
        Box::new(scripts.map(move |script| Dice {
            script,
            random: random.clone(),
            thrown: Rc::default(),
        }))
    }
}

impl fmt::Debug for Dice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let thrown = self.thrown.borrow();
        let end = thrown.iter().rposition(|&throw| throw != 0).map_or(0, |last| last + 1);
        write!(f, "the throws {:?}, then zeros", &thrown[..end])
    }
}
