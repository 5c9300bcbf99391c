//! Keeps the equations in solved form, and every row over the parameters alone.

use std::cmp::Ordering;

use super::derivation::Derivation;
use super::row::{Form, falls};
use super::{RowId, Saved, Simplex, Unknown, inverse};
use crate::exact::Rational;

/// A definition longer than this is not worth passing on to the next equation of a chain.
pub(super) const LONG_ROW: usize = 12;

/// A parameter that is about to be defined.
struct Pivot {
    unknown: Unknown,
    form: Form,
    derivation: Derivation,
    /// Which way the unknown moves when it takes the value of the form.
    direction: Ordering,
}

impl Simplex {
    pub(super) fn over_parameters(
        &mut self,
        terms: &[(Unknown, Rational)],
        constant: &Rational,
        mut derivation: Derivation,
    ) -> (Form, Derivation) {
        let (mut all, mut constant) = (self.spares.take(), constant.clone());
        for (x, factor) in terms {
            let Some(id) = self.columns[*x as usize].definition else {
                all.push((*x, factor.clone()));
                continue;
            };
            let row = &self.rows[id as usize];
            all.extend(row.form.terms.iter().map(|(y, coefficient)| (*y, factor * coefficient)));
            constant = constant.plus_product(factor, &row.form.constant);
            derivation = self.derivations.add(derivation, factor, row.derivation);
        }
        (Form::collect(all, constant), derivation)
    }

    /// The term of an equation to solve for: the one that changes fewest rows.
    fn choose_pivot(&self, form: &Form, written: &[(Unknown, Rational)]) -> Option<usize> {
        let cost = |index: &usize| self.columns[form.terms[*index].0 as usize].rows.len();
        // The unknowns just written are likely to be used next. Were they always solved for, the rows of a running
        // sum would grow without end.
        if form.terms.len() > LONG_ROW && written.len() <= LONG_ROW {
            let inherited = (0..form.terms.len())
                .filter(|&i| written.iter().all(|(x, _)| *x != form.terms[i].0));
            if let Some(index) = inherited.min_by_key(cost).filter(|index| cost(index) <= LONG_ROW)
            {
                return Some(index);
            }
        }
        (0..form.terms.len()).rev().min_by_key(cost)
    }

    /// Solves `form = 0` for a parameter and removes it from every row. Fails with what derives a negative constant.
    pub(super) fn eliminate(
        &mut self,
        mut form: Form,
        derivation: Derivation,
        written: &[(Unknown, Rational)],
    ) -> Result<(), Derivation> {
        let Some(index) = self.choose_pivot(&form, written) else { return Ok(()) };
        let (x, coefficient) = form.terms.remove(index);
        let factor = -inverse(&coefficient);
        form.scale(&factor);
        let derivation = self.derivations.scale(derivation, &factor);
        let mentions = self.columns[x as usize].rows.len();
        let direction = if mentions == 0 { Ordering::Equal } else { self.direction(x, &form) };
        let pivot = Pivot { unknown: x, form, derivation, direction };
        for position in 0..mentions {
            self.substitute(self.columns[x as usize].rows[position], &pivot)?;
        }
        let id = self.push_row(pivot.form, Some(x), derivation);
        self.column_mut(x).definition = Some(id);
        self.touch(x);
        Ok(())
    }

    fn direction(&self, x: Unknown, to: &Form) -> Ordering {
        let from = &self.columns[x as usize].coordinate;
        self.real_value(to)
            .cmp(&from.real)
            .then_with(|| self.deltas(to, &Rational::ZERO).cmp(&from.deltas))
    }

    fn substitute(&mut self, id: RowId, pivot: &Pivot) -> Result<(), Derivation> {
        let Some(index) = self.rows[id as usize].form.position(pivot.unknown) else {
            return Ok(());
        };
        let old = std::mem::replace(&mut self.rows[id as usize].form, Form::ZERO);
        let buffer = self.spares.take();
        let form = old.substituted(index, &pivot.form, buffer, |gained| {
            self.column_mut(gained).rows.push(id)
        });
        let (row, factor) = (&mut self.rows[id as usize], &old.terms[index].1);
        let (earlier, has_fallen) = (row.derivation, falls(factor, pivot.direction));
        row.form = form;
        row.derivation = self.derivations.add(earlier, factor, pivot.derivation);
        if row.saved_in == self.epoch {
            self.spares.give(old);
        } else {
            row.saved_in = self.epoch;
            self.trail.push(Saved::Row { id, form: old, derivation: earlier });
        }
        match row.defines {
            Some(defined) => self.touch(defined),
            None if row.form.terms.is_empty() && row.form.constant.is_negative() => {
                return Err(row.derivation);
            }
            None if has_fallen && !row.form.terms.is_empty() => self.suspect(id),
            None => {}
        }
        Ok(())
    }
}
