//! A point of a box that satisfies linear constraints: the plain simplex, with Bland's rule.

use std::collections::BTreeMap;

use rug::Rational;

use crate::reference::kernel::farkas::{Row, add_scaled};
use crate::reference::meaning::numeric::{End, Span};

/// The most coefficients that one search may rewrite.
const MOST_WORK: usize = 2_000_000;
/// How many times the infinitesimal is squared, from one half, in search of a real value for it.
const MOST_SQUARINGS: usize = 13;

pub enum Feasible {
    At(Vec<Rational>),
    /// A multiplier for each row, by which their sum holds nowhere in the box.
    No(Vec<Rational>),
    Unknown,
}

/// A number, plus a multiple of a positive infinitesimal.
type Value = [Rational; 2];

fn bound(end: &End) -> Option<Value> {
    Some([end.value.rational()?.into_owned(), end.nudge.into()])
}

/// The unknowns of the box come first, and then one for the sum of each row.
struct Tableau {
    /// Each basic unknown as a sum of the others.
    rows: BTreeMap<usize, BTreeMap<usize, Rational>>,
    values: Vec<Value>,
    bounds: Vec<[Option<Value>; 2]>,
    work: usize,
}

pub fn solve(rows: &[Row], spans: &[Span]) -> Feasible {
    let all: Vec<Span> = spans.iter().cloned().chain(rows.iter().map(Row::span)).collect();
    let simplest = |span: &Span| span.simplest().rational().unwrap_or_default().into_owned();
    let mut start: Vec<Rational> = spans.iter().map(simplest).collect();
    for row in rows {
        let sum = row.terms.iter().map(|(&at, factor)| Rational::from(factor * &start[at])).sum();
        start.push(sum);
    }
    let mut tableau = Tableau {
        rows: (spans.len()..).zip(rows.iter().map(|row| row.terms.clone())).collect(),
        values: start.into_iter().map(|value| [value, Rational::new()]).collect(),
        bounds: all.iter().map(|span| [bound(&span.low), bound(&span.high)]).collect(),
        work: 0,
    };
    while let Some((basic, side, target)) = tableau.violation() {
        // With every term pushed to its bound, the row is still short of its own.
        let Some(entering) = tableau.able_to_move(basic, side) else {
            return Feasible::No(tableau.multipliers(basic, side).split_off(spans.len()));
        };
        tableau.pivot(basic, entering, target);
        if tableau.work > MOST_WORK {
            return Feasible::Unknown;
        }
    }
    let halves =
        std::iter::successors(Some(Rational::from((1, 2))), |it| Some(it.clone().square()));
    let at = |small: Rational| -> Vec<Rational> {
        tableau.values.iter().map(|[value, nudge]| Rational::from(nudge * &small) + value).collect()
    };
    let mut points = [1.into()].into_iter().chain(halves.take(MOST_SQUARINGS)).map(at);
    match points.find(|point| point.iter().zip(&all).all(|(value, span)| span.has(value))) {
        Some(point) => Feasible::At(point[..spans.len()].to_vec()),
        None => Feasible::Unknown,
    }
}

impl Tableau {
    /// The first basic unknown beyond a bound, the side of that bound, and the bound.
    fn violation(&self) -> Option<(usize, usize, Value)> {
        self.rows.keys().find_map(|&basic| match &self.bounds[basic] {
            [Some(low), _] if self.values[basic] < *low => Some((basic, 0, low.clone())),
            [_, Some(high)] if self.values[basic] > *high => Some((basic, 1, high.clone())),
            _ => None,
        })
    }

    fn able_to_move(&self, basic: usize, side: usize) -> Option<usize> {
        let has_room = |(at, factor): &(&usize, &Rational)| {
            let ([low, high], value) = (&self.bounds[**at], &self.values[**at]);
            match (**factor > 0) == (side == 0) {
                true => high.as_ref().is_none_or(|high| value < high),
                false => low.as_ref().is_none_or(|low| value > low),
            }
        };
        self.rows[&basic].iter().find(has_room).map(|(&at, _)| at)
    }

    /// The weight of each unknown in the row of `basic`, signed so that its lower bound is used.
    fn multipliers(&self, basic: usize, side: usize) -> Vec<Rational> {
        let sign = if side == 0 { 1 } else { -1 };
        let mut multipliers = vec![Rational::new(); self.values.len()];
        multipliers[basic] = sign.into();
        for (&at, factor) in &self.rows[&basic] {
            multipliers[at] = factor.clone() * -sign;
        }
        seed!("multiplier of the violated row lost", multipliers[basic] = Rational::new());
        multipliers
    }

    /// Moves `basic` to `target` by means of `entering`, which takes its place.
    fn pivot(&mut self, basic: usize, entering: usize, target: Value) {
        let mut row = self.rows.remove(&basic).unwrap_or_default();
        let Some(pivot) = row.remove(&entering) else { return };
        let shift = [0, 1].map(|at| Rational::from(&target[at] - &self.values[basic][at]) / &pivot);
        row.insert(basic, (-1).into());
        row.values_mut().for_each(|factor| *factor /= -pivot.clone());
        let values = &mut self.values;
        let mut advance = |at: usize, factor: &Rational| {
            (0..2).for_each(|part| values[at][part] += Rational::from(factor * &shift[part]));
        };
        advance(entering, Rational::ONE);
        for (&other, terms) in &mut self.rows {
            self.work += 1;
            if let Some(factor) = terms.remove(&entering) {
                advance(other, &factor);
                add_scaled(terms, &factor, &row);
                self.work += terms.len();
            }
        }
        self.values[basic] = target;
        self.rows.insert(entering, row);
    }
}
