//! Proving that constraints on reals have a solution, which may be irrational.
//!
//! Each unknown gets a value in turn: from a function of values already known, or as a root of an
//! equation whose two sides cross. Every other constraint must hold all over the enclosures.

use std::cmp::Ordering;

use super::{Constraint, TIGHT};
use crate::reference::meaning::numeric::{
    Real, Span, defined, everywhere, is_continuous, is_function, project, solvable,
};
use crate::syntax::Relation::*;

const MOST_HALVINGS: usize = 120;
/// Unknowns that are tried as roots, and equations for each of them, each time that one is needed.
const MOST_CANDIDATES: usize = 4;

#[derive(Clone)]
struct Model<'a> {
    constraints: &'a [Constraint],
    /// An enclosure of each value that is known to exist.
    values: Vec<Option<Span>>,
    /// The constraints that hold by the choice of those values.
    used: Vec<bool>,
}

/// Encloses a solution, looking for roots in the given spans.
pub fn certify(constraints: &[Constraint], spans: &[Span]) -> Option<Vec<Span>> {
    let values = spans.iter().map(|span| span.as_point().map(|_| span.clone())).collect();
    let mut model = Model { constraints, values, used: vec![false; constraints.len()] };
    loop {
        while model.define_next().is_some() {}
        if model.values.iter().all(Option::is_some) {
            break;
        }
        let unknowns =
            (0..spans.len()).filter(|&at| model.values[at].is_none() && spans[at].is_bounded());
        // Going from an input to its results needs no inverse.
        let is_result = |at: &usize| {
            constraints.iter().any(|(it, places)| is_function(*it) && places[0] == *at)
        };
        let (results, inputs): (Vec<usize>, Vec<usize>) = unknowns.partition(is_result);
        let root = |at: usize| {
            let isolated = brackets(&spans[at]).iter().find_map(|it| model.isolate(at, it));
            Some((at, isolated.or_else(|| model.touch(at, &spans[at]))?))
        };
        let mut candidates = inputs.into_iter().chain(results).take(MOST_CANDIDATES);
        let (unknown, (root, equation)) = candidates.find_map(root)?;
        model.values[unknown] = Some(root);
        model.used[equation] = true;
    }
    let holds = |index: usize| {
        model.used[index] || everywhere(constraints[index].0, &model.sides(index)) == Ok(true)
    };
    (0..constraints.len()).all(holds).then(|| model.values.iter().flatten().cloned().collect())
}

/// The span with its ends, and a little more, as narrowing may have left no room to see a sign.
fn brackets(span: &Span) -> [Span; 2] {
    let closed = Span::closed(span.low.value.clone(), span.high.value.clone());
    let margin = Real::Inline(span.low.value.approximation().abs().min(f64::MAX) * 0.5f64.powi(24));
    let wider = closed.plus(&Span::closed(-&margin, margin));
    [closed, wider]
}

/// Encloses a zero of a continuous function whose signs at the ends of the bracket differ.
fn crossing(bracket: &Span, sign: impl Fn(&Real) -> Option<Ordering>) -> Option<Span> {
    let (mut low, mut high) = (bracket.low.value.clone(), bracket.high.value.clone());
    let (first, last) = (sign(&low)?, sign(&high)?);
    if first.is_eq() || last.is_eq() {
        return Some(Span::point(if first.is_eq() { low } else { high }));
    }
    if first == last {
        return None;
    }
    for _ in 0..MOST_HALVINGS {
        let span = Span::open(low.clone(), high.clone());
        if span.is_tight(TIGHT) {
            break;
        }
        let middle = span.middle();
        match sign(&middle) {
            None => break,
            Some(Ordering::Equal) => return Some(Span::point(middle)),
            Some(sign) if sign == first => low = middle,
            Some(_) => high = middle,
        }
    }
    Some(Span::open(low, high))
}

impl Model<'_> {
    fn sides(&self, index: usize) -> Vec<Span> {
        let places = self.constraints[index].1.iter();
        places.map(|&at| self.values[at].clone().unwrap_or(Span::ALL)).collect()
    }

    fn unknown_positions(&self, index: usize) -> Vec<usize> {
        let places = &self.constraints[index].1;
        (0..places.len()).filter(|&position| self.values[places[position]].is_none()).collect()
    }

    /// Gives a value to the only unknown of a constraint, if one exists whatever the others are.
    fn define(&mut self, index: usize) -> Option<usize> {
        let (relation, places) = &self.constraints[index];
        let &[position] = &self.unknown_positions(index)[..] else { return None };
        let sides = self.sides(index);
        let exists = match (relation, position) {
            (_, 0) => is_function(*relation) && defined(*relation, &sides[1..]) == Ok(true),
            (Uplus | Uminus | Plus | Minus, _) => true,
            (Times, _) | (Div, 1) => !sides[3 - position].has(0),
            _ => false,
        };
        exists.then(|| {
            self.values[places[position]] = Some(project(*relation, &sides, position));
            self.used[index] = true;
            places[position]
        })
    }

    /// The constraint that was used, and the unknown that it defined.
    fn define_next(&mut self) -> Option<(usize, usize)> {
        (0..self.constraints.len()).find_map(|index| Some((index, self.define(index)?)))
    }

    /// An enclosure of a value of the unknown, within `bracket`, that satisfies an equation.
    fn isolate(&self, unknown: usize, bracket: &Span) -> Option<(Span, usize)> {
        let (plan, equations) = self.plan(unknown, bracket);
        equations.into_iter().find_map(|(equation, length)| {
            let sign = |value: &Real| self.sign(unknown, value, &plan[..length], equation);
            Some((crossing(bracket, sign)?, equation))
        })
    }

    /// A root with no change of sign, as of `sin(X) = 1`. With its other arguments exact, one
    /// relation can itself say that the span holds a solution.
    fn touch(&self, unknown: usize, span: &Span) -> Option<(Span, usize)> {
        let has_root = |&index: &usize| {
            let (relation, places) = &self.constraints[index];
            let &[position] = &self.unknown_positions(index)[..] else { return false };
            let mut sides = self.sides(index);
            sides[position] = span.clone();
            places[position] == unknown
                && is_function(*relation)
                && sides.iter().filter(|side| side.as_point().is_none()).count() == 1
                && solvable(*relation, &sides) == Ok(true)
        };
        let mut equations = (0..self.used.len()).filter(|_| span.is_tight(TIGHT));
        Some((span.clone(), equations.find(has_root)?))
    }

    /// The definitions that lead on from the unknown, and the equations that they reach, each with
    /// how many of them it needs. Both of its sides are defined and continuous all over the bracket.
    fn plan(&self, unknown: usize, bracket: &Span) -> (Vec<usize>, Vec<(usize, usize)>) {
        let (mut model, mut plan) = (self.clone(), Vec::new());
        model.values[unknown] = Some(bracket.clone());
        let mut is_smooth = vec![true; model.values.len()];
        let is_smooth_at = |index: usize, is_smooth: &[bool]| {
            let (relation, places) = &self.constraints[index];
            is_continuous(*relation) && places.iter().all(|&at| is_smooth[at])
        };
        let mut equations: Vec<(usize, usize)> = Vec::new();
        while equations.len() < MOST_CANDIDATES {
            let equation = (0..model.used.len()).find(|&index| {
                !model.used[index]
                    && model.unknown_positions(index).is_empty()
                    && !self.unknown_positions(index).is_empty()
                    && is_smooth_at(index, &is_smooth)
                    && defined(self.constraints[index].0, &model.sides(index)[1..]) == Ok(true)
            });
            if let Some(equation) = equation {
                model.used[equation] = true;
                equations.push((equation, plan.len()));
            } else if let Some((index, at)) = model.define_next() {
                let is_constant = model.values[at].as_ref().and_then(Span::as_point).is_some();
                is_smooth[at] = is_smooth_at(index, &is_smooth) || is_constant;
                plan.push(index);
            } else {
                break;
            }
        }
        (plan, equations)
    }

    /// How the function of the equation compares with its result, at one value of the unknown.
    fn sign(
        &self,
        unknown: usize,
        value: &Real,
        plan: &[usize],
        equation: usize,
    ) -> Option<Ordering> {
        let mut model = self.clone();
        model.values[unknown] = Some(Span::point(value.clone()));
        for &index in plan {
            model.define(index)?;
        }
        let (relation, sides) = (self.constraints[equation].0, model.sides(equation));
        let never =
            |results: Span| solvable(relation, &[&[results], &sides[1..]].concat()) == Ok(false);
        if never(sides[0].above(false)) {
            Some(Ordering::Less)
        } else if never(sides[0].below(false)) {
            Some(Ordering::Greater)
        } else {
            (everywhere(relation, &sides) == Ok(true)).then_some(Ordering::Equal)
        }
    }
}
