//! The state of one branch: terms, what is known of each variable, and the pending constraints.
//! It keeps and restores facts. Only the axioms derive them.

mod bounds;
mod cell;
mod collect;
mod constraint;
mod exclusion;
mod form;
mod heap;
mod queue;
mod snapshot;
mod statement;
mod term_walks;
mod trail;
mod variable;

pub use bounds::{Kernel, Operand};
pub use cell::{Address, Cell, Shape};
pub use constraint::{Constraint, ConstraintId, Role};
pub use exclusion::Exclusion;
pub use form::{Asserted, Form};
pub use heap::Boxed;
pub use snapshot::Snapshot;
pub use statement::stated_number;
pub use term_walks::{Finiteness, SpineEnd};
pub use trail::Mark;
pub use variable::{Known, VariableId, Watcher};

use super::limit::{Alarm, Deduce, Limit, MAX_BRANCH_STEPS, MAX_MEMORY, Stop};
use super::log::Log;
use crate::exact::simplex::{self, Simplex};
use crate::proof::FactId;
use crate::syntax::Intervals;

/// Reading the clock costs as much as a few steps do, so it is read once in this many.
const TICKS_BETWEEN_CHECKS: u32 = 1024;

pub struct Store<L> {
    pub log: L,
    pub intervals: Intervals,
    pub alarm: Alarm,
    pub simplex: Simplex,
    heap: Vec<Cell>,
    boxed: Vec<Boxed>,
    /// The bytes of the boxed numbers up to and including each one.
    boxed_bytes: Vec<usize>,
    variables: Vec<variable::Variable>,
    bounds: Vec<bounds::Bounds>,
    /// Constrained variables that have been bound, and whose knowledge must follow them.
    newly_bound: Vec<VariableId>,
    constraints: Vec<Constraint>,
    kernels: Vec<Kernel>,
    states: Vec<constraint::State>,
    queue: queue::Queue,
    exclusions: exclusion::Exclusions,
    /// The call by which the finite-domain library has allowed its relations to be read as linear.
    linearising: Option<FactId>,
    /// Set by the first constraint of [`Role::Infinite`]. Until then, none is looked for.
    pub has_infinite_constraints: bool,
    /// For each unknown of the simplex, the node that stands for it in linear facts.
    unknowns: Vec<Address>,
    asserted: Vec<Asserted>,
    trail: trail::Trail,
    ticks: u32,
    /// Pairs waiting to be unified; kept to reuse its memory.
    pub equations: Vec<(Cell, Cell)>,
}

impl<L: Log> Store<L> {
    pub fn new(log: L, intervals: Intervals, alarm: Alarm) -> Self {
        Store {
            log,
            intervals,
            alarm,
            simplex: Simplex::new(L::ACTIVE),
            heap: Vec::new(),
            boxed: Vec::new(),
            boxed_bytes: Vec::new(),
            variables: Vec::new(),
            newly_bound: Vec::new(),
            constraints: Vec::new(),
            bounds: Vec::new(),
            kernels: Vec::new(),
            states: Vec::new(),
            queue: queue::Queue::default(),
            exclusions: exclusion::Exclusions::default(),
            linearising: None,
            has_infinite_constraints: false,
            unknowns: Vec::new(),
            asserted: Vec::new(),
            trail: trail::Trail::default(),
            ticks: 0,
            equations: Vec::new(),
        }
    }

    /// Counts a unit of work, and says whether the limits are due for a check.
    #[inline]
    pub fn tick(&mut self) -> bool {
        self.ticks = self.ticks.wrapping_add(1);
        self.ticks.is_multiple_of(TICKS_BETWEEN_CHECKS)
    }

    /// Checks the limits, counting `elsewhere` bytes that the query holds outside the store.
    #[cold]
    pub fn check_limits(&self, elsewhere: usize) -> Deduce {
        self.alarm.check().map_err(Stop::Limit)?;
        if self.log.stopped() {
            return Err(Stop::Limit(Limit::Observer));
        }
        if self.log.depth() > MAX_BRANCH_STEPS {
            return Err(Stop::Limit(Limit::BranchSteps));
        }
        self.check_size(elsewhere)
    }

    /// The check of memory alone, which is cheap enough to follow any large allocation.
    pub fn check_size(&self, elsewhere: usize) -> Deduce {
        if self.bytes() + elsewhere > MAX_MEMORY { Err(Limit::Memory.into()) } else { Ok(()) }
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.heap[..])
            + size_of_val(&self.boxed[..])
            + self.boxed_bytes.last().unwrap_or(&0)
            + size_of_val(&self.variables[..])
            + size_of_val(&self.bounds[..])
            + size_of_val(&self.constraints[..])
            + size_of_val(&self.kernels[..])
            + size_of_val(&self.asserted[..])
            + self.exclusions.bytes()
            + self.trail.bytes()
    }
}
