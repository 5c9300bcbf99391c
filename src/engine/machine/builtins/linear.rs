//! The greatest value that the linear constraints allow, for `library(clpq)`. It deduces nothing.

use indexmap::IndexSet;

use super::{Native, Natives};
use crate::engine::answer::{Linear, Residual};
use crate::engine::limit::{Alarm, Limit};
use crate::engine::log::Log;
use crate::engine::machine::{Control, Done, Machine};
use crate::engine::store::Cell;
use crate::exact::Rational;
use crate::exact::simplex::{Certificate, Sense, Simplex, Tag, Unknown};

/// The tag of the constraint that is being tried.
const TRIAL: Tag = Tag::MAX;

impl<'a, L: Log> Natives<'a, L> {
    pub const LINEAR: &'a [Native<L>] = &[("$linear_maximum", 4, |m, _| m.linear_maximum())];
}

/// A copy of the store's linear constraints, each tagged with its place in `constants`.
struct System {
    simplex: Simplex,
    unknowns: IndexSet<Cell>,
    constants: Vec<Rational>,
}

impl System {
    /// With `keeps_constants` false, it holds the directions in which the solutions have no end.
    fn new(constraints: &[Linear], keeps_constants: bool) -> Option<System> {
        let mut system = System {
            simplex: Simplex::new(true),
            unknowns: IndexSet::new(),
            constants: Vec::new(),
        };
        for Linear { constant, terms, sense } in constraints {
            let terms: Vec<_> =
                terms.iter().map(|(k, x)| (system.unknown(*x), k.clone())).collect();
            let constant = if keeps_constants { constant.clone() } else { Rational::ZERO };
            system.add(&terms, constant, *sense)?;
        }
        Some(system)
    }

    fn unknown(&mut self, variable: Cell) -> Unknown {
        let (index, is_new) = self.unknowns.insert_full(variable);
        if is_new { self.simplex.new_unknown() } else { index as Unknown }
    }

    fn add(
        &mut self,
        terms: &[(Unknown, Rational)],
        constant: Rational,
        sense: Sense,
    ) -> Option<()> {
        self.simplex.add(terms, &constant, sense, self.constants.len() as Tag).ok()?;
        self.constants.push(constant);
        Some(())
    }

    /// Whether `term` can be `least` or more, and otherwise why not.
    fn reaches(&mut self, term: &(Unknown, Rational), least: &Rational) -> Result<(), Certificate> {
        let mark = self.simplex.mark();
        let outcome =
            self.simplex.add(std::slice::from_ref(term), &-least, Sense::NonNegative, TRIAL);
        self.simplex.backtrack(mark);
        outcome
    }

    /// The maximum of a term that has one. Each refutation of a value gives a lower bound to try,
    /// and there are finitely many.
    fn maximum(&mut self, term: &(Unknown, Rational), alarm: &Alarm) -> Result<Rational, Limit> {
        let (mut bound, mut is_upper_bound) = (Rational::ONE, false);
        loop {
            alarm.check()?;
            match self.reaches(term, &bound) {
                Ok(()) if is_upper_bound => return Ok(bound),
                Ok(()) => bound = &bound * &bound + Rational::ONE,
                Err(certificate) => {
                    let (mut sum, mut weight) = (Rational::ZERO, Rational::ZERO);
                    for (tag, multiplier) in certificate {
                        match self.constants.get(tag as usize) {
                            Some(constant) => sum = sum.plus_product(constant, &multiplier),
                            None => weight = weight + multiplier,
                        }
                    }
                    bound = sum.checked_div(&weight).ok_or(Limit::NumberSize)?;
                    is_upper_bound = true;
                }
            }
        }
    }
}

/// Fixes variables one after the other, each at an end of what those before have left to it.
struct Corner<'a> {
    solutions: System,
    directions: System,
    alarm: &'a Alarm,
}

impl Corner<'_> {
    /// Fixes a variable where `sign` times it is greatest, unless that has no bound.
    fn push(&mut self, variable: Cell, sign: Rational) -> Result<Option<Rational>, Limit> {
        let direction = (self.directions.unknown(variable), sign.clone());
        if self.directions.reaches(&direction, &Rational::ONE).is_ok() {
            return Ok(None);
        }
        let term = (self.solutions.unknown(variable), sign.clone());
        let value = self.solutions.maximum(&term, self.alarm)? * sign;
        Ok(self.fix(variable, value))
    }

    fn fix(&mut self, variable: Cell, value: Rational) -> Option<Rational> {
        for (system, constant) in
            [(&mut self.solutions, -&value), (&mut self.directions, Rational::ZERO)]
        {
            let term = (system.unknown(variable), Rational::ONE);
            system.add(&[term], constant, Sense::Zero)?;
        }
        Some(value)
    }

    fn settle(&mut self, variable: Cell) -> Result<Option<Rational>, Limit> {
        for sign in [-Rational::ONE, Rational::ONE] {
            if let Some(value) = self.push(variable, sign)? {
                return Ok(Some(value));
            }
        }
        Ok(self.fix(variable, Rational::ZERO))
    }
}

impl<L: Log> Machine<L> {
    /// `'$linear_maximum'(Z, Xs, Maximum, Values)`, where the Xs have those values at some point
    /// where Z is greatest. Strict bounds count as reached. Fails if Z has no upper bound.
    fn linear_maximum(&mut self) -> Done {
        let constraints = Residual::of(&self.store).linear;
        let system = |keeps| System::new(&constraints, keeps).ok_or(Control::Backtrack);
        let mut corner = Corner {
            solutions: system(true)?,
            directions: system(false)?,
            alarm: &self.store.alarm,
        };
        let mut values = Vec::new();
        for term in [vec![self.argument(0)], self.list(self.argument(1))?].concat() {
            let value = match self.store.number(term) {
                _ if term.is_reference() && values.is_empty() => {
                    corner.push(term, Rational::ONE)?
                }
                _ if term.is_reference() => corner.settle(term)?,
                number => number,
            };
            values.push(value.ok_or(Control::Backtrack)?);
        }
        let values: Vec<Cell> = values.into_iter().map(|it| self.store.number_cell(it)).collect();
        self.give(2, values[0])?;
        self.give_list(3, &values[1..])
    }
}
