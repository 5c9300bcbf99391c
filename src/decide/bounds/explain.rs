//! The literals from which a constraint inferred another, or found itself violated.

use super::narrowing::Row;
use super::trail::{LARGEST, Literal, NO_BOUND, Reason, Trail, View};
use super::{Halt, Referee, Searcher};
use crate::proof::bounds::ConstraintId;

/// The moment of an inference: the trail up to a position, and the opposite of what was inferred.
struct Moment<'a> {
    trail: &'a Trail,
    position: usize,
    denial: Option<Literal>,
    premises: &'a mut Vec<Literal>,
}

impl<R: Referee> Searcher<R> {
    /// Lists literals that held before this position, and with which the constraint is violated
    /// unless `gives` holds. Gives the id of the constraint.
    pub(super) fn explain(
        &mut self,
        reason: Reason,
        gives: Option<Literal>,
        position: usize,
        premises: &mut Vec<Literal>,
    ) -> Result<ConstraintId, Halt> {
        premises.clear();
        let mut moment =
            Moment { trail: &self.trail, position, denial: gives.map(|it| !it), premises };
        let id = match reason {
            Reason::Decision => return Err(Halt::Inconsistent),
            Reason::Clause(index) => {
                let clause = &mut self.clauses.all[index as usize];
                clause.used = self.learning.conflicts;
                clause.literals.iter().for_each(|&literal| moment.need(!literal));
                clause.id
            }
            Reason::Row(index) => {
                let row = &self.rows.all[index as usize];
                row.escapes.iter().for_each(|&literal| moment.need(!literal));
                if row.is_disequality {
                    row.terms.iter().for_each(|&(view, _)| moment.need_both(view));
                } else {
                    moment.need_excess(row);
                }
                row.id
            }
            Reason::Product(index) => {
                let product = self.rows.products[index as usize];
                let inferred = product
                    .views
                    .iter()
                    .position(|it| gives.is_some_and(|g| g.view.cell() == it.cell()));
                (0..3)
                    .filter(|&at| Some(at) != inferred)
                    .for_each(|at| moment.need_both(product.views[at]));
                product.id
            }
        };
        self.steps += 2 + premises.len() as u64;
        Ok(id)
    }
}

impl Moment<'_> {
    fn lower(&self, view: View) -> i64 {
        let known = self.trail.lower_before(view, self.position);
        self.denial.filter(|it| it.view == view).map_or(known, |it| known.max(it.least))
    }

    fn is_denied(&self, literal: Literal) -> bool {
        self.denial.is_some_and(|it| it.implies(literal))
    }

    fn need(&mut self, literal: Literal) {
        if literal.least != NO_BOUND && !self.is_denied(literal) {
            self.premises.push(literal);
        }
    }

    fn need_both(&mut self, view: View) {
        for view in [view, view.opposite()] {
            self.need(view.at_least(self.lower(view)));
        }
    }

    /// Needs bounds at which the sum passes its limit, each as weak as that leaves room for.
    fn need_excess(&mut self, row: &Row) {
        let least =
            |&(view, factor): &(View, i64)| i128::from(factor) * i128::from(self.lower(view));
        let mut spare = row.terms.iter().map(least).sum::<i128>() - row.limit - 1;
        for &(view, factor) in &row.terms {
            let lower = self.lower(view);
            let risen = i128::from(lower) - i128::from(self.trail.root(view));
            if risen <= 0 || self.is_denied(view.at_least(lower)) {
                continue;
            }
            let factor = i128::from(factor);
            let room = if spare < factor { 0 } else { spare / factor };
            let weakened = room.min(risen).min(i128::from(lower) + i128::from(LARGEST)).max(0);
            spare -= weakened * factor;
            self.need(view.at_least(lower - weakened as i64));
        }
    }
}
