//! Searching boxes for a solution of constraints that hang together, or showing that none exists.

use std::collections::VecDeque;

use rug::Rational;

use super::integers::integer_places;
use super::simplex::{self, Feasible};
use super::{Allowance, Constraint, Solvability, TIGHT, linear, roots};
use crate::reference::meaning::numeric::{Real, Span, is_function, project, solvable};
use crate::syntax::Relation;

/// Passes over the constraints in one box. Beyond them, halving does better.
const SWEEPS: usize = 6;
/// Values are tried in each of this many first boxes, and then in one box out of this many.
const DIVE_PERIOD: usize = 8;
/// With more inputs than this, the point of the simplex is tried before any simpler value.
const FEW_INPUTS: usize = 8;

pub struct Part {
    constraints: Vec<Constraint>,
    spans: Vec<Span>,
    is_integer: Vec<bool>,
    /// Whether a function gives it from other places.
    is_result: Vec<bool>,
}

/// A box that was not refuted, and a point of it that satisfies what is linear there.
#[derive(Clone)]
struct Open {
    spans: Vec<Span>,
    point: Option<Vec<Rational>>,
}

fn is_wide(span: &Span) -> bool {
    span.as_point().is_none() && !span.is_tight(TIGHT)
}

fn with(spans: &[Span], at: usize, side: &Span) -> Vec<Span> {
    let mut spans = spans.to_vec();
    spans[at] = spans[at].meet(side);
    spans
}

impl Part {
    /// `None` if it denies that an integer is one.
    pub fn new(constraints: Vec<Constraint>, spans: Vec<Span>) -> Option<Part> {
        let is_integer = integer_places(&constraints, &spans);
        let mut is_result = vec![false; spans.len()];
        for (relation, places) in &constraints {
            if *relation == Relation::Nint && is_integer[places[0]] {
                return None;
            }
            is_result[places[0]] |= is_function(*relation) && !places[1..].contains(&places[0]);
        }
        Some(Part { constraints, spans, is_integer, is_result })
    }

    pub fn is_refuted(&self) -> bool {
        self.examine(self.spans.clone()).is_none()
    }

    /// Goes through the boxes, the widest first. Each is cut at a point, which is a box of its own.
    pub fn solve(&self, allowance: &mut Allowance) -> Solvability {
        let floor = allowance.boxes.saturating_sub(allowance.share);
        let mut spend = || {
            let may_go_on = allowance.boxes > floor && !allowance.is_late();
            allowance.boxes -= u32::from(may_go_on);
            allowance.fell_short |= !may_go_on;
            may_go_on
        };
        let (mut pending, mut stuck) = (VecDeque::from([(self.spans.clone(), 0)]), Vec::new());
        let mut count = 0usize;
        while !pending.is_empty() && spend() {
            let Some((spans, depth)) = pending.pop_front() else { break };
            let Some(open) = self.examine(spans) else { continue };
            count += 1;
            let may_dive = count <= DIVE_PERIOD || count.is_multiple_of(DIVE_PERIOD);
            let solution = roots::certify(&self.constraints, &open.spans)
                .or_else(|| may_dive.then(|| self.dive(&open, count - 1, &mut spend)).flatten());
            if let Some(solution) = solution {
                return Solvability::Yes(solution);
            }
            let Some((at, cut)) = self.cut(&open, depth) else {
                stuck.push(open.spans);
                continue;
            };
            let cut = Span::point(cut);
            let sides = [cut.clone(), cut.above(true), cut.below(true)];
            pending.extend(sides.iter().map(|side| (with(&open.spans, at, side), depth + 1)));
        }
        let left = stuck.into_iter().chain(pending.into_iter().map(|(spans, _)| spans));
        let hull = |x: Vec<Span>, y: Vec<Span>| x.iter().zip(&y).map(|(x, y)| x.hull(y)).collect();
        left.reduce(hull).map_or(Solvability::No, Solvability::Unknown)
    }

    /// The places that may be cut: those that no function gives, and then the others.
    fn wide_places(&self, spans: &[Span]) -> (Vec<usize>, Vec<usize>) {
        (0..spans.len()).filter(|&at| is_wide(&spans[at])).partition(|&at| !self.is_result[at])
    }

    /// Gives each unknown in turn the simplest value that is not refuted at once.
    fn dive(
        &self,
        start: &Open,
        turn: usize,
        spend: &mut dyn FnMut() -> bool,
    ) -> Option<Vec<Span>> {
        let (mut inputs, results) = self.wide_places(&start.spans);
        if let Some(point) = start.point.as_ref().filter(|_| inputs.len() > FEW_INPUTS) {
            let spans: Vec<Span> = point.iter().map(Span::point).collect();
            if let solution @ Some(_) = roots::certify(&self.constraints, &spans) {
                return solution;
            }
        }
        let first = turn % inputs.len().max(1);
        inputs.rotate_left(first);
        let mut open = start.clone();
        for at in inputs.into_iter().chain(results) {
            let span = &open.spans[at];
            if !is_wide(span) {
                continue;
            }
            let mut values = vec![span.simplest()];
            values.extend(open.point.as_ref().map(|point| Real::from(&point[at])));
            values.push(span.middle());
            values.dedup();
            let mut values = values.into_iter().take_while(|_| spend());
            let fixed = values.find_map(|it| self.examine(with(&open.spans, at, &Span::point(it))));
            if let Some(fixed) = fixed {
                open = fixed;
                if let solution @ Some(_) = roots::certify(&self.constraints, &open.spans) {
                    return solution;
                }
            }
        }
        None
    }

    /// Where to cut a box: between the two values of a boolean, next to a fraction that should be
    /// an integer, or else in the middle of each unknown in turn.
    fn cut(&self, Open { spans, point }: &Open, depth: usize) -> Option<(usize, Real)> {
        let integers = || (0..spans.len()).filter(|&at| self.is_integer[at]);
        if let Some(at) = integers().find(|&at| spans[at] == Span::closed(0, 1)) {
            return Some((at, Real::ZERO));
        }
        if let Some(point) = point.as_ref().filter(|_| depth.is_multiple_of(2))
            && let Some(at) = integers().find(|&at| !point[at].is_integer())
        {
            return Some((at, Real::from(&point[at]).floor()));
        }
        let (inputs, results) = self.wide_places(spans);
        let candidates = if inputs.is_empty() { results } else { inputs };
        // The depths that are odd are enough to give every unknown its turn.
        let turn = if integers().next().is_some() { depth / 2 } else { depth };
        let at = *candidates.get(turn % candidates.len().max(1))?;
        Some((at, spans[at].middle()))
    }

    /// `None` if the box is shown to have no solution.
    fn examine(&self, spans: Vec<Span>) -> Option<Open> {
        let spans = self.narrow(spans)?;
        let rows = (self.constraints.iter())
            .flat_map(|(relation, places)| linear::implied(*relation, places, &spans))
            .map(|row| match row.terms.keys().all(|&at| self.is_integer[at]) {
                true => row.on_integers(),
                false => row,
            });
        match simplex::solve(&rows.collect::<Vec<_>>(), &spans) {
            Feasible::No => None,
            Feasible::At(point) => Some(Open { spans, point: Some(point) }),
            Feasible::Unknown => Some(Open { spans, point: None }),
        }
    }

    /// A smaller box with the same solutions, unless it is shown to have none.
    fn narrow(&self, mut spans: Vec<Span>) -> Option<Vec<Span>> {
        if spans.iter().any(Span::is_empty) {
            return None;
        }
        let count = self.constraints.len();
        // The box of each constraint when it was last narrowed.
        let mut settled = vec![Vec::new(); count];
        for sweep in 0..SWEEPS {
            for step in 0..count {
                let index = if sweep % 2 == 0 { step } else { count - 1 - step };
                let (relation, places) = &self.constraints[index];
                let mut sides: Vec<Span> = places.iter().map(|&at| spans[at].clone()).collect();
                if sides == settled[index] {
                    continue;
                }
                if solvable(*relation, &sides) == Ok(false) {
                    return None;
                }
                for (position, &at) in places.iter().enumerate() {
                    if sides[position].as_point().is_none() {
                        sides[position] = project(*relation, &sides, position);
                        spans[at] = spans[at].meet(&sides[position]);
                    }
                    if self.is_integer[at] {
                        spans[at] = spans[at].integers();
                    }
                    if spans[at].is_empty() {
                        return None;
                    }
                }
                // Values that have just been fixed are checked once more.
                if sides.iter().any(|side| side.as_point().is_none())
                    || solvable(*relation, &sides) != Ok(false)
                {
                    settled[index] = sides;
                }
            }
        }
        Some(spans)
    }
}
