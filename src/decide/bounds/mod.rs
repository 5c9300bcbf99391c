//! A search for numbers that satisfy clauses over bounds. It learns from its conflicts.
//!
//! Integers with small ranges are propagated and fixed one by one, in machine words. All other
//! unknowns are left to a simplex, with branching for integers and tangents for products.
//! Nothing here is trusted: each clause that is learned goes to a referee, with its proof.

mod branch;
mod clauses;
mod explain;
mod functions;
mod heap;
mod import;
mod lattice;
mod learn;
mod model;
mod narrowing;
mod propagate;
mod relaxation;
mod simplex;
mod trail;
mod value;

use std::ops::Range;

use crate::exact::Rational;
use crate::proof::bounds::{Constraint, ConstraintId, Reach, Step, Unknown};
use crate::syntax::Relation;
pub use branch::{Phase, Select, Split};
use trail::Reason;

/// Holds the system to solve, and checks every step.
pub trait Referee {
    /// For each unknown, whether it is an integer.
    fn integers(&self) -> &[bool];
    fn next_id(&self) -> ConstraintId;
    fn constraint(&self, id: ConstraintId) -> Option<Constraint<Rational>>;
    fn accept(&mut self, step: Step<Rational>) -> Result<(), Halt>;
    /// The value of a function, or `None` where it has none.
    fn evaluate(&self, function: Relation, at: &[Rational]) -> Result<Option<Rational>, Halt>;
}

/// Why a search cannot go on.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Halt {
    #[error("the reference refused a step of our search: {0}")]
    Refused(String),
    #[error("a value is irrational, or too large to compute")]
    NoExactValue,
    #[error("the non-linear constraints were neither satisfied nor refuted")]
    NonLinear,
    #[error("our search lost track of a constraint")]
    Inconsistent,
}

#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub aim: Aim,
    pub phases: Vec<Phase>,
    /// Every row goes to the simplex, and only truth values are fixed one by one.
    pub relaxes_all: bool,
}

#[derive(Clone, Debug, Default)]
pub enum Aim {
    #[default]
    Any,
    /// One solution for each value of these unknowns.
    Each(Vec<Unknown>),
    Least(Unknown),
    Greatest(Unknown),
}

pub enum Outcome {
    Solution(Solution),
    /// The referee has accepted the empty clause.
    Refuted,
    Paused,
}

pub struct Solution {
    pub values: Vec<Rational>,
    /// A step for each unknown, along which the objective seems to get better and better.
    pub path: Option<(Vec<Rational>, Reach)>,
}

pub struct Searcher<R> {
    pub referee: R,
    /// The work done so far, in units of about one constraint looked at.
    pub steps: u64,
    plan: Plan,
    trail: trail::Trail,
    cells: import::Cells,
    clauses: clauses::Clauses,
    rows: propagate::Rows,
    functions: functions::Functions,
    relaxation: relaxation::Relaxation,
    branching: branch::Branching,
    learning: learn::Learning,
    /// A constraint that was violated when it was added.
    conflict: Option<Reason>,
    is_refuted: bool,
}

impl<R: Referee> Searcher<R> {
    pub fn new(referee: R, plan: Plan) -> Result<Self, Halt> {
        let mut searcher = Searcher {
            referee,
            steps: 0,
            plan,
            trail: Default::default(),
            cells: Default::default(),
            clauses: Default::default(),
            rows: Default::default(),
            functions: Default::default(),
            relaxation: Default::default(),
            branching: Default::default(),
            learning: Default::default(),
            conflict: None,
            is_refuted: false,
        };
        searcher.import(0..searcher.referee.next_id())?;
        Ok(searcher)
    }

    /// Searches for about this many more steps. After a solution, `exclude` must come first.
    pub fn run(&mut self, steps: u64) -> Result<Outcome, Halt> {
        let limit = self.steps.saturating_add(steps);
        while !self.is_refuted {
            if self.steps >= limit {
                return Ok(Outcome::Paused);
            }
            self.steps += 1;
            if let Some(conflict) = self.conflict.take().or_else(|| self.propagate()) {
                self.resolve(conflict)?;
            } else if self.has_unsorted() {
                self.sort_new()?;
            } else if self.is_relaxation_feasible(limit)?
                && !self.restart_if_due()
                && !self.decide()
                && let Some(solution) = self.complete(limit)?
            {
                self.remember(&solution);
                return Ok(Outcome::Solution(solution));
            }
        }
        Ok(Outcome::Refuted)
    }

    /// Takes in a clause that the referee has assumed, and that rules out the last solution.
    pub fn exclude(&mut self, id: ConstraintId) -> Result<(), Halt> {
        if self.branching.is_enumerating {
            return self.flip_after(id);
        }
        self.restart_with(id..id + 1)
    }

    /// Gives the ids of the constraints that a step adds.
    fn derive(&mut self, step: Step<Rational>) -> Result<Range<ConstraintId>, Halt> {
        let first = self.referee.next_id();
        self.referee.accept(step)?;
        Ok(first..self.referee.next_id())
    }

    fn restart_with(&mut self, ids: Range<ConstraintId>) -> Result<(), Halt> {
        self.return_to_root();
        self.import(ids)
    }

    fn backtrack(&mut self, level: u32) {
        let branching = &mut self.branching;
        self.trail.backtrack(level, |literal| branching.release(literal));
        self.rows.head = self.rows.head.min(self.trail.len());
        self.relaxation.backtrack(level, self.trail.len());
    }
}
