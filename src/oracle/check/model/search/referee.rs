//! The reference's system, as the referee of the search. Each side keeps its own numbers.

use rug::Rational;

use crate::decide::bounds::{Halt, Referee};
use crate::exact;
use crate::proof::bounds::{Constraint, ConstraintId, Step};
use crate::reference::kernel::circuit::System;
use crate::reference::meaning::number::{from_exact, to_exact};
use crate::reference::meaning::numeric::{Real, Span, project};
use crate::syntax::Relation;

impl Referee for System {
    fn integers(&self) -> &[bool] {
        System::integers(self)
    }

    fn next_id(&self) -> ConstraintId {
        System::next_id(self)
    }

    fn constraint(&self, id: ConstraintId) -> Option<Constraint<exact::Rational>> {
        Some(System::constraint(self, id)?.map(for_search))
    }

    fn accept(&mut self, step: Step<exact::Rational>) -> Result<(), Halt> {
        System::accept(self, step.map(real)).map_err(|error| Halt::Refused(error.to_string()))
    }

    fn evaluate(
        &self,
        function: Relation,
        at: &[exact::Rational],
    ) -> Result<Option<exact::Rational>, Halt> {
        let operands = at.iter().map(|it| Span::point(real(it)));
        let result =
            project(function, &[Span::ALL].into_iter().chain(operands).collect::<Vec<_>>(), 0);
        if result.is_empty() {
            return Ok(None);
        }
        result.as_point().map(|it| Some(for_search(it))).ok_or(Halt::NoExactValue)
    }
}

pub fn rational(number: &exact::Rational) -> Rational {
    number.to_i64().map_or_else(|| from_exact(&number.to_big()), Rational::from)
}

pub fn real(number: &exact::Rational) -> Real {
    let small = number.to_i64().and_then(|it| i32::try_from(it).ok());
    small.map_or_else(|| rational(number).into(), Real::from)
}

/// No constraint has an infinite number in it.
fn for_search(number: &Real) -> exact::Rational {
    let near = number.approximation() as i32;
    if *number == Real::from(near) {
        return i64::from(near).into();
    }
    to_exact(&number.rational().unwrap_or_default()).into()
}
