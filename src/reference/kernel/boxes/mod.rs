//! Checks that constraints on reals have no solution in a box.
//!
//! A refutation is a tree of splits, written out level by level. The boxes that are still to be
//! refuted wait in a queue, and each step is about the first of them. For `int(x), 2x = 1`:
//! `Narrow` x to 1/2, `Round` it, and the box is `Empty`.

mod integer_places;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;

use rug::Rational;

use super::farkas::{self, Row};
use super::linearisation::implied;
use crate::reference::meaning::numeric::{Real, Span, confined, solvable};
use crate::syntax::Relation;

/// A relation, and the place in a box of each argument.
pub type Constraint = (Relation, Vec<usize>);

#[derive(Clone, Debug)]
pub enum BoxStep {
    /// Every solution of a constraint has the argument at `position` in `kept`.
    Narrow { constraint: usize, position: usize, kept: Span },
    /// The bounds of an integer or a boolean move inward to integers.
    Round { place: usize },
    /// The box gives way to its three [`sides_of`] a point, which go to the end of the queue.
    Split { place: usize, point: Real },
    /// The box has an empty side.
    Empty,
    /// A constraint has no solution in the box.
    Unsolvable { constraint: usize },
    /// With one multiplier for each of the [`BoxSystem::rows`], their sum holds nowhere in the box.
    Farkas { multipliers: Vec<Rational> },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BoxRefusal {
    #[error("it names a box, a constraint or a place that does not exist")]
    Missing,
    #[error("it removes values that may be in a solution")]
    LostSolution,
    #[error("it rounds a number that may not be an integer")]
    NotAnInteger,
    #[error("it closes a box that may hold a solution")]
    NotRefuted,
    #[error("it leaves a box open")]
    Unfinished,
}

/// Constraints, and the box in which their solutions are wanted.
pub struct BoxSystem {
    constraints: Vec<Constraint>,
    spans: Vec<Span>,
    is_integer: Vec<bool>,
}

/// A point, what lies above it, and what lies below.
pub fn sides_of(point: &Real) -> [Span; 3] {
    let point = Span::point(point.clone());
    [point.clone(), point.above(true), point.below(true)]
}

fn require(condition: bool, refusal: BoxRefusal) -> Result<(), BoxRefusal> {
    if condition { Ok(()) } else { Err(refusal) }
}

fn arguments(places: &[usize], spans: &[Span]) -> Vec<Span> {
    places.iter().map(|&at| spans[at].clone()).collect()
}

impl BoxSystem {
    pub fn new(constraints: Vec<Constraint>, spans: Vec<Span>) -> BoxSystem {
        let is_integer = integer_places::integer_places(&constraints, &spans);
        BoxSystem { constraints, spans, is_integer }
    }

    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    pub fn spans(&self) -> &[Span] {
        &self.spans
    }

    /// Whether a place holds an integer in every solution.
    pub fn is_integer(&self, place: usize) -> bool {
        seed!("any place rounded", return true);
        self.is_integer.get(place) == Some(&true)
    }

    /// Linear constraints that hold of every solution in a box.
    pub fn rows(&self, spans: &[Span]) -> Vec<Row> {
        let tightened = |row: Row| {
            let is_whole = row.terms.keys().all(|&at| self.is_integer[at]);
            if is_whole { row.on_integers() } else { row }
        };
        let rows = self.constraints.iter().flat_map(|(it, places)| implied(*it, places, spans));
        rows.map(tightened).collect()
    }

    /// Whether one constraint alone rules out a box that is not empty.
    pub fn is_unsolvable(&self, constraint: usize, spans: &[Span]) -> bool {
        self.constraints.get(constraint).is_some_and(|(relation, places)| {
            (*relation == Relation::Nint && self.is_integer[places[0]])
                || solvable(*relation, &arguments(places, spans)) == Ok(false)
        })
    }

    /// Accepts steps that leave no box.
    pub fn refute(&self, steps: &[BoxStep]) -> Result<(), BoxRefusal> {
        let mut boxes = VecDeque::from([self.spans.clone()]);
        for step in steps {
            let mut spans = boxes.pop_front().ok_or(BoxRefusal::Missing)?;
            match step {
                BoxStep::Narrow { constraint, position, kept } => {
                    self.narrow(&mut spans, *constraint, *position, kept)?;
                    boxes.push_front(spans);
                }
                &BoxStep::Round { place } => {
                    require(self.is_integer(place), BoxRefusal::NotAnInteger)?;
                    spans[place] = spans[place].integers();
                    boxes.push_front(spans);
                }
                &BoxStep::Split { place, ref point } => {
                    let whole = spans.get(place).filter(|_| !point.is_infinite());
                    let whole = whole.ok_or(BoxRefusal::Missing)?.clone();
                    for side in sides_of(point) {
                        spans[place] = whole.meet(&side);
                        boxes.push_back(spans.clone());
                    }
                }
                _ if spans.iter().any(Span::is_empty) => {}
                BoxStep::Empty => return Err(BoxRefusal::NotRefuted),
                BoxStep::Unsolvable { constraint } => {
                    require(self.is_unsolvable(*constraint, &spans), BoxRefusal::NotRefuted)?;
                }
                BoxStep::Farkas { multipliers } => {
                    require(self.is_infeasible(multipliers, &spans), BoxRefusal::NotRefuted)?;
                }
            }
        }
        seed!("last side of a split forgotten", boxes.pop_back());
        require(boxes.is_empty(), BoxRefusal::Unfinished)
    }

    fn narrow(
        &self,
        spans: &mut [Span],
        constraint: usize,
        position: usize,
        kept: &Span,
    ) -> Result<(), BoxRefusal> {
        let (relation, places) = self.constraints.get(constraint).ok_or(BoxRefusal::Missing)?;
        let &place = places.get(position).ok_or(BoxRefusal::Missing)?;
        let sides = arguments(places, spans);
        let is_right = match kept.is_empty() {
            _ if sides.iter().any(Span::is_empty) => true,
            true => solvable(*relation, &sides) == Ok(false),
            false => confined(*relation, &sides, position, kept) == Ok(true),
        };
        spans[place] = spans[place].meet(kept);
        seed!("narrowing of a box believed", return Ok(()));
        require(is_right, BoxRefusal::LostSolution)
    }

    fn is_infeasible(&self, multipliers: &[Rational], spans: &[Span]) -> bool {
        farkas::sum(multipliers.iter().zip(&self.rows(spans))).is_some_and(|sum| {
            let terms = sum.terms.iter().map(|(&at, factor)| spans[at].times(&Span::point(factor)));
            !terms.fold(Span::point(0), |range, term| range.plus(&term)).meets(&sum.span())
        })
    }
}
