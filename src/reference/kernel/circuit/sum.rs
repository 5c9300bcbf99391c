//! A constant plus multiples of unknowns.

use crate::proof::bounds::{Comparison, Row, Unknown};
use crate::reference::meaning::numeric::Real;

#[derive(Clone, Debug, PartialEq)]
pub struct Sum {
    /// In the order of the unknowns, each once, and none with the factor zero.
    terms: Vec<(Unknown, Real)>,
    pub constant: Real,
}

impl Sum {
    pub fn new(mut terms: Vec<(Unknown, Real)>, constant: Real) -> Sum {
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|later, first| {
            let is_same = later.0 == first.0;
            if is_same {
                first.1 = &first.1 + &later.1;
            }
            is_same
        });
        terms.retain(|term| !term.1.is_zero());
        Sum { terms, constant }
    }

    pub fn number(constant: impl Into<Real>) -> Sum {
        Sum { terms: Vec::new(), constant: constant.into() }
    }

    pub fn of(unknown: Unknown) -> Sum {
        Sum { terms: vec![(unknown, Real::ONE)], constant: Real::ZERO }
    }

    pub fn terms(&self) -> &[(Unknown, Real)] {
        &self.terms
    }

    pub fn as_number(&self) -> Option<&Real> {
        self.terms.is_empty().then_some(&self.constant)
    }

    pub fn plus(&self, other: &Sum) -> Sum {
        Sum::new([&self.terms[..], &other.terms].concat(), &self.constant + &other.constant)
    }

    pub fn minus(&self, other: &Sum) -> Sum {
        self.plus(&other.negated())
    }

    pub fn times(&self, factor: &Real) -> Sum {
        let terms = self.terms.iter().map(|(unknown, it)| (*unknown, it * factor));
        Sum::new(terms.collect(), &self.constant * factor)
    }

    pub fn negated(&self) -> Sum {
        self.times(&Real::from(-1))
    }

    /// The row that compares this sum with zero.
    pub fn compared(self, comparison: Comparison) -> Row<Real> {
        Row { limit: -&self.constant, terms: self.terms, comparison }
    }
}

pub fn is_whole(number: &Real) -> bool {
    number.floor() == *number
}

/// The inverse of a number that is not zero.
pub fn reciprocal(number: &Real) -> Real {
    if *number < Real::ZERO { -&(-number).inverse() } else { number.inverse() }
}

/// Whether a number is worth multiplying by. Squaring again and again would fill any memory.
pub fn is_short(number: &Real) -> bool {
    number
        .rational()
        .is_none_or(|it| it.numer().significant_bits().max(it.denom().significant_bits()) < 1 << 14)
}
