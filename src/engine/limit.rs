//! The two ways in which solving stops short: a contradiction, or a limit.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// The most list cells that one constraint may build.
pub const MAX_LIST_SIZE: usize = 20_000_000;

/// The most bytes that the stacks of one query may hold.
pub const MAX_MEMORY: usize = 1 << 30;

/// The most steps on one branch of an observed search, all of which the reference must hold.
pub const MAX_BRANCH_STEPS: u32 = 12_000_000;

/// How often constraints may be revised on the way to one fixpoint, beyond a share for each.
pub const MAX_REVISIONS: usize = 20_000_000;
pub const REVISIONS_PER_CONSTRAINT: usize = 200;

/// The most nodes of a term that is written, called or asserted, with its sharing undone.
pub const MAX_TERM_NODES: usize = 20_000_000;

/// The most distinct subterms of a term that is printed, called or asserted. Each takes about 256
/// bytes while that lasts, so this allows as much again as `MAX_MEMORY`.
pub const MAX_DISTINCT_NODES: usize = MAX_MEMORY / 256;

/// The most bytes of an atom, of an answer, and of the output that one query may leave to be collected.
pub const MAX_TEXT: usize = 64 << 20;

/// The largest numeric argument of a directive of `format`.
pub const MAX_FORMAT_COUNT: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    #[error("the time limit was reached")]
    Time,
    #[error("the query needs more than {} GiB of memory", MAX_MEMORY >> 30)]
    Memory,
    #[error("a list would have more than {MAX_LIST_SIZE} elements")]
    ListSize,
    #[error("an exact number would have too many digits")]
    NumberSize,
    #[error("a branch has more than {MAX_BRANCH_STEPS} steps to check")]
    BranchSteps,
    #[error("the bounds still creep after {MAX_REVISIONS} revisions")]
    Revisions,
    #[error("a term would have more than {MAX_TERM_NODES} nodes")]
    TermSize,
    #[error("a text would be longer than {} MiB", MAX_TEXT >> 20)]
    TextSize,
    #[error("a count in a format is over the limit of {MAX_FORMAT_COUNT}")]
    FormatCount,
    #[error("the output is closed")]
    ClosedOutput,
    #[error("interrupted")]
    Interrupted,
    #[error("the observer of the steps stopped the search")]
    Observer,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The constraints of this branch have no solution.
    Fail,
    Limit(Limit),
}

impl From<Limit> for Stop {
    fn from(limit: Limit) -> Stop {
        Stop::Limit(limit)
    }
}

pub type Deduce<T = ()> = Result<T, Stop>;

/// What may end a query from outside.
#[derive(Clone, Debug, Default)]
pub struct Alarm {
    pub deadline: Option<Instant>,
    pub interrupt: Option<Arc<AtomicBool>>,
}

impl Alarm {
    /// The same check, made only now and then in a loop whose rounds are cheap.
    pub fn check_at(&self, round: usize) -> Result<(), Limit> {
        if round % 1024 == 1023 { self.check() } else { Ok(()) }
    }

    pub fn check(&self) -> Result<(), Limit> {
        if self.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(Limit::Interrupted)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Limit::Time)
        } else {
            Ok(())
        }
    }
}

/// Keeps the writing of a text within the limits of time and size.
pub struct TextBudget<'a> {
    alarm: &'a Alarm,
    /// The bytes of the parts that are finished.
    pub spent: usize,
    /// The length at which the alarm was last checked.
    checked: usize,
}

impl<'a> TextBudget<'a> {
    pub fn new(alarm: &'a Alarm) -> TextBudget<'a> {
        TextBudget { alarm, spent: 0, checked: 0 }
    }

    /// Allows the part being written to have this length.
    pub fn allow(&mut self, length: usize) -> Result<(), Limit> {
        let total = self.spent + length;
        if total > MAX_TEXT {
            return Err(Limit::TextSize);
        }
        if total > self.checked + 4096 {
            self.checked = total;
            self.alarm.check()?;
        }
        Ok(())
    }
}
