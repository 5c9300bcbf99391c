//! From a feasible point of the simplex to a solution, or to a reason to go on.

use super::import::common_divisor;
use super::lattice::PERIOD;
use super::narrowing::Row;
use super::simplex::{Climb, Terms};
use super::trail::{LARGEST, Literal, NO_BOUND, View};
use super::value::{Value, inverse};
use super::{Aim, Halt, Referee, Searcher, Solution};
use crate::exact::Rational;
use crate::proof::bounds::{Bound, Reach, Step, Unknown};

/// From this many splits on, the search starts again whenever their number has doubled, and every
/// other time it first bounds all integers.
const FIRST_FENCE: usize = 32;

impl<R: Referee> Searcher<R> {
    /// With every narrow integer fixed: the solution, or `None` after a step that rules out the
    /// point of the simplex.
    pub(super) fn complete(&mut self, most_steps: u64) -> Result<Option<Solution>, Halt> {
        let climb = match self.plan.aim {
            Aim::Least(unknown) => self.climb(unknown, false, most_steps),
            Aim::Greatest(unknown) => self.climb(unknown, true, most_steps),
            Aim::Any | Aim::Each(_) => Climb::Summit,
        };
        if matches!(climb, Climb::Paused) {
            return Ok(None);
        }
        self.steps +=
            self.cells.of_unknown.len() as u64 / 2 + 4 * self.relaxation.simplex.len() as u64;
        if let Some((unknown, value)) = self.fractional() {
            return self.branch(unknown, &value).map(|()| None);
        }
        let delta = self.relaxation.simplex.delta();
        let values: Vec<_> =
            self.for_each_unknown(|it| it.real.plus_product(&delta, &it.tiny), |it| it.into());
        if self.split_disequality(&values)? || self.refine_functions(&values)? {
            return Ok(None);
        }
        let path = match (climb, &self.plan.aim) {
            (Climb::Endless(rates), _) => Some((self.ray(&rates), Reach::Ray)),
            (_, Aim::Least(it) | Aim::Greatest(it))
                if self.relaxation.value(*it).is_some_and(|it| !it.tiny.is_zero()) =>
            {
                Some((
                    self.for_each_unknown(|it| -(&delta * &it.tiny), |_| Rational::ZERO),
                    Reach::Segment,
                ))
            }
            _ => None,
        };
        Ok(Some(Solution { values, path }))
    }

    fn climb(&mut self, unknown: Unknown, is_up: bool, most_steps: u64) -> Climb {
        match self.relaxation.columns.get(&unknown) {
            Some(&column) => {
                self.relaxation.simplex.climb(column, is_up, &mut self.steps, most_steps)
            }
            None => Climb::Summit,
        }
    }

    fn for_each_unknown(
        &self,
        relaxed: impl Fn(&Value) -> Rational,
        fixed: impl Fn(i64) -> Rational,
    ) -> Vec<Rational> {
        let value = |unknown| match self.relaxation.value(unknown) {
            Some(value) => relaxed(value),
            None => fixed(self.cells.view(unknown).map_or(0, |view| self.trail.lower(view))),
        };
        (0..self.cells.of_unknown.len()).map(value).collect()
    }

    /// A step of whole numbers for each unknown, in the direction of these rates of columns.
    fn ray(&self, rates: &Terms) -> Vec<Rational> {
        let scale = inverse(&common_divisor(rates.iter().map(|term| &term.1)));
        let rate = |unknown| {
            let column = self.relaxation.columns.get(&unknown)?;
            rates.iter().find(|term| term.0 == *column).map(|term| &term.1 * &scale)
        };
        (0..self.cells.of_unknown.len()).map(|it| rate(it).unwrap_or(Rational::ZERO)).collect()
    }

    /// An integer whose value is none. They take turns, so that none is neglected for ever.
    fn fractional(&self) -> Option<(Unknown, Value)> {
        let columns = self.relaxation.columns.iter();
        let values =
            columns.map(|(&unknown, &column)| (unknown, self.relaxation.simplex.value(column)));
        let all: Vec<_> = values
            .filter(|(it, value)| self.cells.view(*it).is_some() && !value.is_integer())
            .collect();
        let narrowest = all
            .iter()
            .filter_map(|it| Some((self.trail.width(self.cells.view(it.0)?), it)))
            .min_by_key(|it| it.0);
        let chosen = match narrowest? {
            (width, narrowest) if width < i64::MAX => narrowest,
            // A sum that was just defined is the last.
            _ if self.relaxation.branchings.is_multiple_of(PERIOD) => all.last()?,
            _ => &all[self.relaxation.branchings / PERIOD % all.len()],
        };
        Some((chosen.0, chosen.1.clone()))
    }

    /// Splits the values of an integer, or now and then those of a sum that cannot be one here.
    fn branch(&mut self, unknown: Unknown, value: &Value) -> Result<(), Halt> {
        self.relaxation.branchings += 1;
        let count = self.relaxation.branchings;
        if count >= FIRST_FENCE && count.is_power_of_two() {
            self.return_to_root();
            return Ok(());
        }
        if let Some(fence) = self.fence().filter(|_| count >= FIRST_FENCE && count.ilog2() % 2 == 1)
        {
            self.relaxation.branchings -= 1;
            self.trail.decide(fence);
            return Ok(());
        }
        if let Some(terms) = self.fractional_sum() {
            let ids = self.derive(Step::Define(terms))?;
            return self.restart_with(ids);
        }
        // Toward zero, since an unbounded side can be followed for ever.
        let below = Bound::at_most(unknown, value.floor());
        let bound = if value.real.is_negative() { !below } else { below };
        self.decide_on(&bound)
    }

    /// A bound for an integer that lacks one, further out each time. Splits of unbounded integers
    /// can drift away for ever, past solutions that lie near zero.
    fn fence(&self) -> Option<Literal> {
        let views = self.relaxation.columns.keys().filter_map(|&it| self.cells.view(it));
        let mut sides = views.flat_map(|view| [view, view.opposite()]);
        let view = sides
            .find(|&it| self.trail.lower(it) == NO_BOUND && self.trail.upper(it) > -LARGEST / 8)?;
        Some(view.at_least(4 * self.trail.upper(view).min(0) - self.relaxation.branchings as i64))
    }

    fn decide_on(&mut self, bound: &Bound<Rational>) -> Result<(), Halt> {
        let literal = self.literal(bound)?;
        if self.trail.is_open(literal) {
            self.trail.decide(literal);
            return Ok(());
        }
        // A new atom may have followed from its neighbours at once.
        if self.rows.head < self.trail.len() { Ok(()) } else { Err(Halt::Inconsistent) }
    }

    /// If the values break a disequality on wide integers, comes nearer to fixing those.
    fn split_disequality(&mut self, values: &[Rational]) -> Result<bool, Halt> {
        if self.relaxation.simplex.len() == 0 {
            return Ok(false);
        }
        let value = |view: View| {
            let bound = self.cells.bound(view.at_least(0));
            let value = values[bound.unknown].to_i64().unwrap_or(LARGEST);
            if view.is_negated() { -value } else { value }
        };
        let is_broken = |row: &&Row| {
            let terms = row
                .terms
                .iter()
                .map(|&(view, factor)| i128::from(factor) * i128::from(value(view)));
            row.is_disequality
                && row.escapes.iter().all(|&it| self.trail.is_false(it))
                && terms.sum::<i128>() == row.limit
        };
        self.steps += self.rows.all.len() as u64 / 4;
        let Some(row) = self.rows.all.iter().find(is_broken) else { return Ok(false) };
        let sides = row
            .terms
            .iter()
            .flat_map(|&(view, _)| [view.at_least(value(view)), view.at_most(value(view))]);
        let literal =
            sides.into_iter().find(|&it| self.trail.is_open(it)).ok_or(Halt::Inconsistent)?;
        self.trail.decide(literal);
        Ok(true)
    }
}
