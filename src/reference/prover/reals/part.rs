//! Searching boxes for a solution of constraints that hang together, or for a refutation, which
//! the kernel must then accept.

use std::collections::VecDeque;

use super::narrowing::{Open, Trail};
use super::{Allowance, Constraint, Solvability, TIGHT, roots};
use crate::reference::kernel::boxes::{BoxStep, BoxSystem, sides_of};
use crate::reference::meaning::numeric::{Real, Span, is_function};

/// Values are tried in each of this many first boxes, and then in one box out of this many.
const DIVE_PERIOD: usize = 8;
/// With more inputs than this, the point of the simplex is tried before any simpler value.
const FEW_INPUTS: usize = 8;

pub struct Part {
    system: BoxSystem,
    /// The box that the comparisons leave, and how it was reached.
    start: Trail,
    /// Whether a function gives it from other places.
    is_result: Vec<bool>,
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
    pub fn new(constraints: Vec<Constraint>, spans: Vec<Span>) -> Part {
        let mut is_result = vec![false; spans.len()];
        for (relation, places) in &constraints {
            is_result[places[0]] |= is_function(*relation) && !places[1..].contains(&places[0]);
        }
        let mut start = Trail::new(spans.clone());
        let system = BoxSystem::new(constraints, spans);
        start.compare(&system);
        Part { system, start, is_result }
    }

    pub fn has_crossed_bounds(&self) -> bool {
        self.start.is_empty() && self.is_refuted()
    }

    pub fn is_refuted(&self) -> bool {
        let mut trail = self.start.clone();
        trail.examine(&self.system).is_none() && self.system.refute(&trail.steps).is_ok()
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
        let mut trail = self.start.clone();
        let mut pending = VecDeque::from([(trail.spans.clone(), 0)]);
        let mut stuck = Vec::new();
        let mut count = 0usize;
        while !pending.is_empty() && spend() {
            let Some((spans, depth)) = pending.pop_front() else { break };
            trail.spans = spans;
            let Some(open) = trail.examine(&self.system) else { continue };
            count += 1;
            let may_dive = count <= DIVE_PERIOD || count.is_multiple_of(DIVE_PERIOD);
            let solution = roots::certify(self.system.constraints(), &open.spans)
                .or_else(|| may_dive.then(|| self.dive(&open, count - 1, &mut spend)).flatten());
            if let Some(solution) = solution {
                return Solvability::Yes(solution);
            }
            let Some((at, cut)) = self.cut(&open, depth) else {
                stuck.push(open.spans);
                continue;
            };
            pending
                .extend(sides_of(&cut).iter().map(|side| (with(&open.spans, at, side), depth + 1)));
            trail.steps.push(BoxStep::Split { place: at, point: cut });
        }
        let left = stuck.into_iter().chain(pending.into_iter().map(|(spans, _)| spans));
        let hull = |x: Vec<Span>, y: Vec<Span>| x.iter().zip(&y).map(|(x, y)| x.hull(y)).collect();
        match left.reduce(hull) {
            Some(hull) => Solvability::Unknown(hull),
            None if self.system.refute(&trail.steps).is_ok() => Solvability::No,
            None => Solvability::Unknown(self.system.spans().to_vec()),
        }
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
            if let solution @ Some(_) = roots::certify(self.system.constraints(), &spans) {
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
            let fixed = values.find_map(|it| {
                Trail::new(with(&open.spans, at, &Span::point(it))).examine(&self.system)
            });
            if let Some(fixed) = fixed {
                open = fixed;
                if let solution @ Some(_) = roots::certify(self.system.constraints(), &open.spans) {
                    return solution;
                }
            }
        }
        None
    }

    /// Where to cut a box: between the two values of a boolean, next to a fraction that should be
    /// an integer, or else in the middle of each unknown in turn.
    fn cut(&self, Open { spans, point }: &Open, depth: usize) -> Option<(usize, Real)> {
        let integers = || (0..spans.len()).filter(|&at| self.system.is_integer(at));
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
}
