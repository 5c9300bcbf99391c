//! The end of a branch: what still waits is refuted, satisfied, or split into cases.

use super::cases::Split;
use super::machine::{Alternative, Machine};
use super::reals::{Solvability, System};
use super::store::{Cell, Id};
use super::{Doubt, Witness};
use crate::reference::meaning::numeric::Span;

/// What a look at one constraint on reals counts for, in steps.
const STEPS_PER_CONSTRAINT: u64 = 100;

impl Machine<'_> {
    /// Ends a branch that has no goal left: with a solution, with more branches, or with neither.
    pub(super) fn conclude(&mut self) -> Option<Witness> {
        let next_clause = self.search.clause(self.path.stage);
        let next_cases = loop {
            if !self.store.settle(self.effort.steps) || self.is_spent() {
                return None;
            }
            match if next_clause.is_none() { self.store.next_cases() } else { None } {
                Some((Split::Needless, _)) => {}
                cases => break cases,
            }
        };
        let system = System::of(&self.store);
        self.store.steps.update(|it| it + STEPS_PER_CONSTRAINT * system.size() as u64);
        if let Some(clause) = next_clause {
            if !self.is_negating(self.path.stage + 1) || !system.is_refuted() {
                self.fork(None, [Alternative::Stage(clause)].into_iter());
            }
            return None;
        }
        let Some((split, cases)) = next_cases else {
            return self.solution(&system);
        };
        // Trying trees is of no use while the reals stand in the way.
        let is_worth_it = match split {
            Split::Guesses => self.reals(&system).is_some(),
            Split::Length if self.path.growth == 0 => {
                !matches!(system.solve(&mut self.allowance), Solvability::No)
            }
            _ => !system.is_refuted(),
        };
        let is_too_long = split == Split::Length && self.path.growth >= self.most_growth;
        if is_worth_it && (is_too_long || split == Split::Guesses) {
            self.allowance.fell_short |= is_too_long;
            self.leave_open(Doubt::Unsettled, |_| None);
        }
        if is_worth_it && !is_too_long {
            self.path.growth += usize::from(split == Split::Length);
            self.fork(None, cases.into_iter().map(Alternative::Case));
        }
        None
    }

    /// A box around a solution of the constraints on reals.
    fn reals(&mut self, system: &System) -> Option<Vec<Span>> {
        match system.solve(&mut self.allowance) {
            Solvability::Yes(spans) => return Some(spans),
            Solvability::No => {}
            Solvability::Unknown(hull) => {
                self.leave_open(Doubt::Unsettled, |id| system.span(&hull, id))
            }
        }
        None
    }

    fn solution(&mut self, system: &System) -> Option<Witness> {
        let spans = self.reals(system)?;
        let span = |id| system.span(&spans, id).unwrap_or(Span::point(0));
        let witness = Witness::extract(&self.store, &self.head, span);
        let confirmed = match self.search.confirm {
            Some(confirm) => confirm(witness),
            None => self.path.doubt.is_none().then_some(witness),
        };
        if confirmed.is_none() {
            self.rejections += 1;
            self.leave_open(self.path.doubt.unwrap_or(Doubt::Unconfirmed), |_| None);
        }
        confirmed
    }

    /// Notes that this branch may have solutions, whose unknown reals lie in these spans.
    fn leave_open(&mut self, doubt: Doubt, span: impl Fn(Id) -> Option<Span>) {
        let span = |&(_, id): &(&str, Id)| match self.store.cell(id) {
            Cell::Number(value) => Span::point(value.clone()),
            _ => span(self.store.root(id)).unwrap_or(Span::ALL),
        };
        let here = self.head.iter().map(span);
        self.gap = Some(match self.gap.take() {
            Some((first, hull)) => (first, here.zip(hull).map(|(x, y)| x.hull(&y)).collect()),
            None => (self.path.doubt.unwrap_or(doubt), here.collect()),
        });
    }
}
