//! Runs seeded properties on quickcheck's runner, and shrinks the case that fails.
//!
//! A property fails by panicking, as with `assert!`. What it returns is collected, so that a test
//! can also assert that enough cases were of each kind. `PI4_SCALE=20` runs twenty times as many
//! cases of every property, and `PI4_SCALE=90s` runs each for 90 seconds.

mod dice;
mod tests;

use std::cell::RefCell;
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::{Duration, Instant};

pub use dice::Dice;
use quickcheck::{Arbitrary, Gen, QuickCheck, TestResult, Testable};

/// The size that `Arbitrary` is given: it bounds the length of a `Vec` or a `String`.
const SIZE: usize = 20;
/// How many smaller cases are tried before the smallest so far is reported.
const MOST_SHRINKS: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Length {
    Cases(u64),
    Time(Duration),
}

impl Length {
    fn scaled(self, scale: &str) -> Length {
        let number = |text: &str| text.parse::<u32>().expect("PI4_SCALE is like 20 or 90s");
        match (scale.strip_suffix('s'), self) {
            (Some(seconds), _) => Length::Time(Duration::from_secs(number(seconds).into())),
            (None, Length::Cases(cases)) => Length::Cases(cases * u64::from(number(scale))),
            (None, Length::Time(time)) => Length::Time(time * number(scale)),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Property {
    length: Length,
    seed: u64,
}

impl Property {
    pub fn cases(count: usize) -> Property {
        Property::lasting(Length::Cases(count as u64))
    }

    pub fn seconds(seconds: u64) -> Property {
        Property::lasting(Length::Time(Duration::from_secs(seconds)))
    }

    fn lasting(length: Length) -> Property {
        let length = std::env::var("PI4_SCALE").map_or(length, |scale| length.scaled(&scale));
        Property { length, seed: 0 }
    }

    pub fn seed(self, seed: u64) -> Property {
        Property { seed, ..self }
    }

    /// Tries `property` on arbitrary cases, and gives what it returned for each.
    pub fn check<A, T>(self, property: impl FnMut(&A) -> T + 'static) -> Vec<T>
    where
        A: Arbitrary + Debug,
        T: 'static,
    {
        let (cases, time) = match self.length {
            Length::Cases(cases) => (cases, Duration::MAX),
            Length::Time(time) => (u64::MAX, time),
        };
        let closure = Closure {
            property: Rc::new(RefCell::new(property)),
            results: Rc::new(RefCell::new(Vec::new())),
        };
        let mut runner = QuickCheck::new().rng(Gen::from_size_and_seed(SIZE, self.seed)).tests(1);
        let start = Instant::now();
        for _ in (0..cases).take_while(|&case| case == 0 || start.elapsed() < time) {
            runner.quickcheck(Closure {
                property: Rc::clone(&closure.property),
                results: Rc::clone(&closure.results),
            });
        }
        closure.results.take()
    }

    /// Tries a property that builds its own case from [`Dice`], which shrink for it.
    pub fn roll<T: 'static>(self, mut property: impl FnMut(&mut Dice) -> T + 'static) -> Vec<T> {
        self.check(move |dice: &Dice| property(&mut dice.rewound()))
    }
}

type Shared<A, T> = Rc<RefCell<dyn FnMut(&A) -> T>>;

/// Quickcheck takes only plain functions by itself; this gives it a closure.
struct Closure<A, T> {
    property: Shared<A, T>,
    results: Rc<RefCell<Vec<T>>>,
}

impl<A: Arbitrary + Debug, T> Closure<A, T> {
    fn run(&self, case: &A) -> Result<T, String> {
        catch_unwind(AssertUnwindSafe(|| (self.property.borrow_mut())(case))).map_err(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic").to_owned()
        })
    }

    fn smallest(&self, mut case: A, mut message: String) -> String {
        let mut smaller = case.shrink();
        for _ in 0..MOST_SHRINKS {
            let Some(candidate) = smaller.next() else { break };
            if let Err(failure) = self.run(&candidate) {
                smaller = candidate.shrink();
                case = candidate;
                message = failure;
            }
        }
        format!("{message}\nSmallest case: {case:?}")
    }
}

impl<A: Arbitrary + Debug, T: 'static> Testable for Closure<A, T> {
    fn result(&self, random: &mut Gen) -> TestResult {
        let case = A::arbitrary(random);
        match self.run(&case) {
            Ok(result) => {
                self.results.borrow_mut().push(result);
                TestResult::passed()
            }
            Err(message) => TestResult::error(self.smallest(case, message)),
        }
    }
}
