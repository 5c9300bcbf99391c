//! Satisfiability and entailment for conjunctions, on the simplex.
//!
//! Finitely many holes cannot cover a convex set unless one of them does, so it is enough to watch
//! for a hole whose forms have all become zero. A strict inequality is a loose one and a hole.

use rustc_hash::FxHashMap;

use super::{Constraint, Form, Variable};
use crate::decide::{Budget, GaveUp};
use crate::exact::Rational;
use crate::exact::simplex::{self, Sense, Simplex, Unknown};

type Row = (Vec<(Unknown, Rational)>, Rational);

pub struct Solver<'a> {
    simplex: Simplex,
    unknowns: FxHashMap<Variable, Unknown>,
    /// The keys of `unknowns`, oldest first.
    variables: Vec<Variable>,
    holes: Vec<Vec<Row>>,
    pub budget: &'a Budget,
}

#[derive(Clone, Copy)]
pub struct Mark {
    simplex: simplex::Mark,
    variables: usize,
    holes: usize,
}

impl<'a> Solver<'a> {
    pub fn new(budget: &'a Budget) -> Solver<'a> {
        let (simplex, unknowns) = (Simplex::new(false), FxHashMap::default());
        Solver { simplex, unknowns, variables: Vec::new(), holes: Vec::new(), budget }
    }

    pub fn mark(&mut self) -> Mark {
        Mark {
            simplex: self.simplex.mark(),
            variables: self.variables.len(),
            holes: self.holes.len(),
        }
    }

    pub fn backtrack(&mut self, mark: Mark) {
        self.simplex.backtrack(mark.simplex);
        self.holes.truncate(mark.holes);
        for x in self.variables.drain(mark.variables..) {
            self.unknowns.remove(&x);
        }
    }

    /// Adds constraints, and says whether a solution remains. If none does, the caller backtracks.
    pub fn assume<'c>(
        &mut self,
        constraints: impl IntoIterator<Item = &'c Constraint>,
    ) -> Result<bool, GaveUp> {
        let mut checked = self.holes.len();
        for constraint in constraints {
            self.budget.tick()?;
            let rows: Vec<_> = constraint.forms().iter().map(|form| self.row(form)).collect();
            let sense = match constraint {
                Constraint::Zero(_) => Some(Sense::Zero),
                Constraint::NonNegative(_) | Constraint::Positive(_) => Some(Sense::NonNegative),
                Constraint::Hole(_) => None,
            };
            if sense
                .is_some_and(|sense| self.simplex.add(&rows[0].0, &rows[0].1, sense, 0).is_err())
            {
                return Ok(false);
            }
            if matches!(constraint, Constraint::Positive(_) | Constraint::Hole(_)) {
                self.holes.push(rows);
            }
        }
        while self.simplex.pop_touched().is_some() {
            checked = 0;
        }
        let mut vanishes = |(terms, constant): &Row| {
            let (terms, constant) = self.simplex.reduce(terms, constant);
            terms.is_empty() && constant.is_zero()
        };
        Ok(!self.holes[checked..].iter().any(|hole| hole.iter().all(&mut vanishes)))
    }

    /// Whether the constraints could be added.
    pub fn admits<'c>(
        &mut self,
        constraints: impl IntoIterator<Item = &'c Constraint>,
    ) -> Result<bool, GaveUp> {
        let mark = self.mark();
        let admitted = self.assume(constraints);
        self.backtrack(mark);
        admitted
    }

    pub fn entails(&mut self, constraint: &Constraint) -> Result<bool, GaveUp> {
        Ok(!self.admits(&constraint.negation())?)
    }

    /// A form that is the same for two forms just when they agree on every solution.
    pub fn reduce(&mut self, form: &Form) -> Form {
        let (terms, constant) = self.row(form);
        let (terms, constant) = self.simplex.reduce(&terms, &constant);
        let terms = terms.into_iter().map(|(x, a)| (self.variables[x as usize], a)).collect();
        Form { terms, constant }
    }

    pub fn vanishes(&mut self, form: &Form) -> bool {
        self.reduce(form) == Form::ZERO
    }

    fn row(&mut self, form: &Form) -> Row {
        let terms = form.terms.iter().map(|(&x, coefficient)| {
            let unknown = self.unknowns.entry(x).or_insert_with(|| {
                self.variables.push(x);
                self.simplex.new_unknown()
            });
            (*unknown, coefficient.clone())
        });
        (terms.collect(), form.constant.clone())
    }
}
