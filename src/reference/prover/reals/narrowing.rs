//! Shrinking one box, while noting each step for the kernel.

use rug::Rational;

use super::simplex::{self, Feasible};
use crate::reference::kernel::boxes::{BoxStep, BoxSystem};
use crate::reference::meaning::numeric::{Span, project, solvable};
use crate::syntax::Relation::*;

/// Passes over the constraints in one box. Beyond them, halving does better.
const SWEEPS: usize = 6;

/// A box that was not refuted, and a point of it that satisfies what is linear there.
#[derive(Clone)]
pub struct Open {
    pub spans: Vec<Span>,
    pub point: Option<Vec<Rational>>,
}

/// The current box, and the steps so far.
#[derive(Clone)]
pub struct Trail {
    pub spans: Vec<Span>,
    pub steps: Vec<BoxStep>,
}

impl Trail {
    pub fn new(spans: Vec<Span>) -> Trail {
        Trail { spans, steps: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.spans.iter().any(Span::is_empty)
    }

    /// Narrows the subject of each comparison once.
    pub fn compare(&mut self, system: &BoxSystem) {
        for (constraint, (relation, places)) in system.constraints().iter().enumerate() {
            if matches!(relation, Gt | Lt | Ge | Le | Cc | Co | Oc | Oo) {
                let kept = project(*relation, &self.sides(places), 0);
                if !self.keep(constraint, (0, places[0]), kept) {
                    return;
                }
            }
        }
    }

    /// `None` if the steps now refute the box.
    pub fn examine(&mut self, system: &BoxSystem) -> Option<Open> {
        if let Err(last) = self.narrow(system) {
            self.steps.push(last);
            return None;
        }
        let point = match simplex::solve(&system.rows(&self.spans), &self.spans) {
            Feasible::No(multipliers) => {
                self.steps.push(BoxStep::Farkas { multipliers });
                return None;
            }
            Feasible::At(point) => Some(point),
            Feasible::Unknown => None,
        };
        Some(Open { spans: self.spans.clone(), point })
    }

    fn sides(&self, places: &[usize]) -> Vec<Span> {
        places.iter().map(|&at| self.spans[at].clone()).collect()
    }

    /// Says whether anything is left.
    fn keep(&mut self, constraint: usize, (position, at): (usize, usize), kept: Span) -> bool {
        if !self.spans[at].is_within(&kept) {
            self.spans[at] = self.spans[at].meet(&kept);
            self.steps.push(BoxStep::Narrow { constraint, position, kept });
        }
        !self.spans[at].is_empty()
    }

    /// Shrinks the box, or gives the step that shows it to have no solution.
    fn narrow(&mut self, system: &BoxSystem) -> Result<(), BoxStep> {
        if self.is_empty() {
            return Err(BoxStep::Empty);
        }
        let count = system.constraints().len();
        // The box of each constraint when it was last narrowed.
        let mut settled = vec![Vec::new(); count];
        for sweep in 0..SWEEPS {
            for step in 0..count {
                let constraint = if sweep % 2 == 0 { step } else { count - 1 - step };
                let (relation, places) = &system.constraints()[constraint];
                let mut sides = self.sides(places);
                if sides == settled[constraint] {
                    continue;
                }
                if system.is_unsolvable(constraint, &self.spans) {
                    return Err(BoxStep::Unsolvable { constraint });
                }
                self.project_each(system, constraint, &mut sides)?;
                // Values that have just been fixed are checked once more.
                if sides.iter().any(|side| side.as_point().is_none())
                    || solvable(*relation, &sides) != Ok(false)
                {
                    settled[constraint] = sides;
                }
            }
        }
        Ok(())
    }

    fn project_each(
        &mut self,
        system: &BoxSystem,
        constraint: usize,
        sides: &mut [Span],
    ) -> Result<(), BoxStep> {
        let (relation, places) = &system.constraints()[constraint];
        for (position, &at) in places.iter().enumerate() {
            if sides[position].as_point().is_none() {
                sides[position] = project(*relation, sides, position);
                self.keep(constraint, (position, at), sides[position].clone());
            }
            if system.is_integer(at) && self.spans[at] != self.spans[at].integers() {
                self.spans[at] = self.spans[at].integers();
                self.steps.push(BoxStep::Round { place: at });
            }
            if self.spans[at].is_empty() {
                return Err(BoxStep::Empty);
            }
        }
        Ok(())
    }
}
