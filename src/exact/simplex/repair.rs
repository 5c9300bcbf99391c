//! Moves the point until every inequality is at least δ, by the simplex method.
//!
//! The basis starts empty each time, so only the constraints that get in the way cost anything, and no pivot has to be
//! undone. Each parameter enters it at most once.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::basis::{Role, Terms, VariableId};
use super::derivation::Derivation;
use super::row::{Coordinate, Form, falls};
use super::{Row, RowId, Simplex, Unknown, inverse};
use crate::exact::Rational;

/// Shortest paths only pay in a large system. Tests try them in most.
const MANY_UNKNOWNS: usize = if cfg!(test) { 4 } else { 400 };
/// A repair that disturbs more rows than this leaves room for the next one.
const WIDE_REPAIR: usize = 96;
/// How many violated rows are compared in search of the worst.
const ROWS_COMPARED: usize = 256;

/// How pivots are chosen. A search passes to the next rule when one stalls, and the last cannot cycle.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rule {
    /// Move parameters only, and none past a bound of its own.
    Push,
    /// The dual simplex method on the worst row, for an arbitrary objective that gives it a sense of progress.
    Dual,
    Bland,
}

/// Inequalities with positive shares whose sum is a constant that is not positive.
pub(super) struct Obstacle {
    pub shares: Vec<(RowId, Rational)>,
    pub sum_is_zero: bool,
}

/// The work on one violated row. It is kept between repairs for the sake of its buffers.
#[derive(Default)]
pub(super) struct RepairBuffers {
    shortfall: Coordinate,
    terms: Terms,
    /// Positions in `terms` of parameters that may move, with the number of rows that each would disturb.
    candidates: Vec<(usize, Reverse<Unknown>, usize)>,
    /// The bounds that stop them, with the shares that cancel them from the row.
    stops: Vec<(RowId, Rational)>,
    rates: Vec<(Unknown, Rational)>,
}

impl Simplex {
    pub(super) fn suspect(&mut self, id: RowId) {
        let row = &mut self.rows[id as usize];
        if row.defines.is_none() && !row.suspect && row.held_in != self.searches {
            row.suspect = true;
            self.suspects.push(Reverse(id));
        }
    }

    pub(super) fn pop_suspect(&mut self) -> Option<RowId> {
        let Reverse(id) = self.suspects.pop()?;
        self.rows[id as usize].suspect = false;
        Some(id)
    }

    /// Restores the point, turning inequalities that leave no room into equations. Fails with what
    /// derives a negative constant.
    pub(super) fn repair(&mut self) -> Result<(), Derivation> {
        while !self.suspects.is_empty() {
            if self.columns.len() >= MANY_UNKNOWNS
                && let Err(obstacle) = self.repair_differences()
            {
                self.overcome(&obstacle)?;
                continue;
            }
            let mut scratch = std::mem::take(&mut self.scratch);
            let outcome = self.search(&mut scratch);
            self.scratch = scratch;
            self.searches += 1;
            self.basis.clear();
            outcome.or_else(|obstacle| self.overcome(&obstacle))?;
        }
        Ok(())
    }

    fn overcome(&mut self, Obstacle { shares, sum_is_zero }: &Obstacle) -> Result<(), Derivation> {
        let (first, share) = &shares[0];
        let mut sum = self.derivations.scale(self.rows[*first as usize].derivation, share);
        for (id, share) in &shares[1..] {
            sum = self.derivations.add(sum, share, self.rows[*id as usize].derivation);
        }
        if !sum_is_zero {
            return Err(sum);
        }
        for (id, share) in shares {
            let row = &self.rows[*id as usize];
            if !row.form.terms.is_empty() {
                let derivation = self.derivations.tight(row.derivation, share, sum);
                self.eliminate(row.form.clone(), derivation, &[])?;
            }
        }
        Ok(())
    }

    fn search(&mut self, work: &mut RepairBuffers) -> Result<(), Obstacle> {
        let (mut rule, mut steps, mut disturbed, mut first) = (Rule::Push, 0, 0, None);
        while let Some((id, shortfall)) = self.next_violated(rule) {
            let infinitesimal = shortfall.real.is_zero();
            work.shortfall = shortfall;
            let Some(index) = self.choose_entering(id, work, &mut rule) else {
                return Err(self.obstacle(id, work));
            };
            let (entering, coefficient) = &work.terms[index];
            let step = work.shortfall.times(&inverse(coefficient));
            self.shift(*entering, &step, &mut work.rates);
            match self.basis.role(*entering) {
                Role::Parameter(x) => disturbed += self.columns[x as usize].rows.len(),
                Role::Slack(released) => self.rows[released as usize].held_in = 0,
            }
            self.rows[id as usize].held_in = self.searches;
            first = first.or(Some((self.basis.pivot(id, &work.terms, index), infinitesimal)));
            steps += 1;
            if steps > 20 * self.basis.parameters() {
                rule = Rule::Bland;
            }
        }
        if let Some((slack, infinitesimal)) = first
            && rule == Rule::Push
            && disturbed > WIDE_REPAIR
        {
            let room = Rational::from(disturbed as i64);
            let mut step = Coordinate::ZERO;
            *(if infinitesimal { &mut step.deltas } else { &mut step.real }) = &room * &room;
            self.overshoot(slack, step, &mut work.rates);
        }
        Ok(())
    }

    fn next_violated(&mut self, rule: Rule) -> Option<(RowId, Coordinate)> {
        while let Some(id) = self.pop_suspect() {
            let found = match rule {
                Rule::Dual => self.worst_violated(id),
                Rule::Push | Rule::Bland => self.violation(id),
            };
            if found.is_some() {
                return found;
            }
        }
        None
    }

    fn worst_violated(&mut self, first: RowId) -> Option<(RowId, Coordinate)> {
        let (mut doubtful, mut next) = (Vec::new(), Some(first));
        while let Some(id) = next {
            let at = |x: Unknown| &self.columns[x as usize].coordinate.real;
            let distance = self.rows[id as usize].form.distance_unless_positive(at);
            doubtful.extend(distance.map(|distance| (distance, id)));
            next = if doubtful.len() < ROWS_COMPARED { self.pop_suspect() } else { None };
        }
        doubtful.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut rest = doubtful.into_iter().map(|(_, id)| id);
        let found = rest.find_map(|id| self.violation(id));
        rest.for_each(|id| self.suspect(id));
        found
    }

    /// The inequality and how far it is below δ, if it is. Constant rows were judged on becoming so.
    pub(super) fn violation(&self, id: RowId) -> Option<(RowId, Coordinate)> {
        let form = &self.rows[id as usize].form;
        let real = self.real_value(form);
        if real.is_positive() || form.terms.is_empty() {
            return None;
        }
        let deltas = self.deltas(form, &-Rational::ONE);
        (real.is_negative() || deltas.is_negative())
            .then(|| (id, Coordinate { real: -real, deltas: -deltas }))
    }

    /// How far a parameter or slack can move before the inequality, changing at `rate`, is δ.
    fn reach(&self, id: RowId, rate: &Rational) -> Coordinate {
        self.excess(id).times(&-inverse(rate))
    }

    /// How far an inequality is above δ.
    pub(super) fn excess(&self, id: RowId) -> Coordinate {
        let form = &self.rows[id as usize].form;
        Coordinate { real: self.real_value(form), deltas: self.deltas(form, &-Rational::ONE) }
    }

    /// The real part of a form's value at the point.
    pub(super) fn real_value(&self, form: &Form) -> Rational {
        form.value(&form.constant, |x| &self.columns[x as usize].coordinate.real)
    }

    /// The multiple of δ in a form's value at the point, plus `start`.
    pub(super) fn deltas(&self, form: &Form, start: &Rational) -> Rational {
        form.value(start, |x| &self.columns[x as usize].coordinate.deltas)
    }

    /// Writes a row into `work.terms`, ready for a pivot, and chooses the term that is to raise it.
    fn choose_entering(
        &mut self,
        id: RowId,
        work: &mut RepairBuffers,
        rule: &mut Rule,
    ) -> Option<usize> {
        work.terms.clear();
        for (x, coefficient) in &self.rows[id as usize].form.terms {
            work.terms.push((self.basis.parameter(*x), coefficient.clone()));
        }
        self.list_candidates(work, true);
        if let Some(index) = self.choose_parameter(work, *rule) {
            return Some(index);
        }
        self.basis.expand(&mut work.terms);
        self.list_candidates(work, false);
        if let Some(index) = self.choose_parameter(work, *rule) {
            return Some(index);
        }
        let slacks = work.terms.iter().enumerate().filter(|(_, (variable, coefficient))| {
            coefficient.is_positive() && matches!(self.basis.role(*variable), Role::Slack(_))
        });
        let (index, _) = if *rule == Rule::Bland {
            slacks.min_by_key(|(_, (variable, _))| self.basis.role(*variable))?
        } else {
            let price = |(variable, coefficient): &_| self.basis.price(variable, coefficient);
            slacks.min_by(|a, b| price(a.1).total_cmp(&price(b.1)))?
        };
        if *rule == Rule::Push {
            *rule = Rule::Dual;
        }
        Some(work.candidates.first().map_or(index, |(_, _, parameter)| *parameter))
    }

    fn list_candidates(&self, work: &mut RepairBuffers, only_independent: bool) {
        work.candidates.clear();
        for (index, (variable, _)) in work.terms.iter().enumerate() {
            if let Role::Parameter(x) = self.basis.role(*variable)
                && (!only_independent || self.basis.is_independent(*variable))
            {
                work.candidates.push((self.columns[x as usize].rows.len(), Reverse(x), index));
            }
        }
        work.candidates.sort_unstable();
    }

    /// The first candidate that can make up the shortfall. Those before it go as far as they can.
    fn choose_parameter(&mut self, work: &mut RepairBuffers, rule: Rule) -> Option<usize> {
        work.stops.clear();
        for &(_, Reverse(x), index) in &work.candidates {
            let (variable, coefficient) = &work.terms[index];
            let stop = if rule == Rule::Push { self.nearest_bound(x, coefficient) } else { None };
            let Some((gain, bound, rate)) = stop.filter(|(gain, ..)| *gain < work.shortfall) else {
                return Some(index);
            };
            if gain != Coordinate::ZERO {
                self.shift(*variable, &gain.times(&inverse(coefficient)), &mut work.rates);
                work.shortfall.advance(&gain, &-Rational::ONE);
            }
            work.stops.push((bound, -inverse(&rate)));
        }
        None
    }

    /// How much `coefficient * x` can gain before a row in `x` alone stops it, with that row and
    /// the rate at which it falls.
    fn nearest_bound(
        &self,
        x: Unknown,
        coefficient: &Rational,
    ) -> Option<(Coordinate, RowId, Rational)> {
        let stops = self.columns[x as usize].rows.iter().filter_map(|&id| {
            let row = &self.rows[id as usize];
            let [(only, own)] = &row.form.terms[..] else { return None };
            if row.defines.is_some() || *only != x || own.is_negative() == coefficient.is_negative()
            {
                return None;
            }
            let rate = own * inverse(coefficient);
            Some((self.reach(id, &rate), id, rate))
        });
        stops.min()
    }

    /// Moves one undefined variable of the basis, and the point with it.
    fn shift(
        &mut self,
        variable: VariableId,
        step: &Coordinate,
        rates: &mut Vec<(Unknown, Rational)>,
    ) {
        self.basis.direction(variable, rates);
        let sign = step.sign();
        for (x, rate) in rates.drain(..) {
            self.column_mut(x).coordinate.advance(step, &rate);
            let direction = if rate.is_negative() { sign.reverse() } else { sign };
            for position in 0..self.columns[x as usize].rows.len() {
                let id = self.columns[x as usize].rows[position];
                let Row { form, defines: None, suspect: false, .. } = &self.rows[id as usize]
                else {
                    continue;
                };
                if form.position(x).is_some_and(|index| falls(&form.terms[index].1, direction)) {
                    self.suspect(id);
                }
            }
        }
    }

    /// Raises a slack by as much of `step` as the inequalities allow. Without this, each new link
    /// of a growing chain would push all of it along.
    fn overshoot(
        &mut self,
        slack: VariableId,
        mut step: Coordinate,
        rates: &mut Vec<(Unknown, Rational)>,
    ) {
        self.basis.direction(slack, rates);
        let moving: FxHashMap<_, _> = rates.drain(..).collect();
        let affected: FxHashSet<_> =
            moving.keys().flat_map(|x| &self.columns[*x as usize].rows).copied().collect();
        for id in affected.into_iter().filter(|id| self.rows[*id as usize].defines.is_none()) {
            let terms = self.rows[id as usize].form.terms.iter();
            let changes = terms.filter_map(|(x, coefficient)| Some(coefficient * moving.get(x)?));
            let rate = changes.fold(Rational::ZERO, |sum, change| sum + change);
            if rate.is_negative() {
                step = step.min(self.reach(id, &rate));
            }
        }
        for (x, rate) in moving {
            self.column_mut(x).coordinate.advance(&step, &rate);
        }
    }

    /// A row that nothing can raise is a constant less positive multiples of rows that are at δ.
    fn obstacle(&self, id: RowId, work: &mut RepairBuffers) -> Obstacle {
        let mut shares = vec![(id, Rational::ONE)];
        shares.append(&mut work.stops);
        for (variable, coefficient) in &work.terms {
            if let Role::Slack(row) = self.basis.role(*variable) {
                shares.push((row, -coefficient));
            }
        }
        Obstacle { shares, sum_is_zero: work.shortfall.real.is_zero() }
    }
}
