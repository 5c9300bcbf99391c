//! Sparse linear forms, and the coordinates at which they are evaluated.

use std::cmp::Ordering;

use super::Unknown;
use crate::exact::Rational;

pub type Terms = Vec<(Unknown, Rational)>;

/// A sum of non-zero terms, in order of unknown, and a constant.
#[derive(Clone)]
pub struct Form {
    pub terms: Terms,
    pub constant: Rational,
}

impl Form {
    pub const ZERO: Self = Self { terms: Vec::new(), constant: Rational::ZERO };

    /// The sum of terms given in any order.
    pub fn collect(mut terms: Terms, constant: Rational) -> Self {
        terms.sort_unstable_by_key(|(x, _)| *x);
        terms.dedup_by(|later, kept| {
            let same = later.0 == kept.0;
            if same {
                kept.1 = &kept.1 + &later.1;
            }
            same
        });
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        Self { terms, constant }
    }

    /// The index of the term in `x`.
    #[inline]
    pub fn position(&self, x: Unknown) -> Option<usize> {
        self.terms.binary_search_by_key(&x, |(y, _)| *y).ok()
    }

    /// Roughly the signed distance from a point to where the form is zero, unless the form is
    /// positive there by far more than any rounding error.
    pub fn distance_unless_positive<'a>(
        &self,
        at: impl Fn(Unknown) -> &'a Rational,
    ) -> Option<f64> {
        let mut value = self.constant.to_f64();
        let (mut magnitude, mut norm) = (1.0 + value.abs(), 0.0);
        for (x, coefficient) in &self.terms {
            let coefficient = coefficient.to_f64();
            let term = coefficient * at(*x).to_f64();
            value += term;
            magnitude += term.abs();
            norm += coefficient.abs();
        }
        let error = 1e-14 * magnitude * (self.terms.len() + 1) as f64;
        if value > error { None } else { Some(value / norm) }
    }

    pub fn scale(&mut self, factor: &Rational) {
        if !factor.is_one() {
            for coefficient in self
                .terms
                .iter_mut()
                .map(|(_, coefficient)| coefficient)
                .chain([&mut self.constant])
            {
                *coefficient = &*coefficient * factor;
            }
        }
    }

    /// One part of the form's value at a point, if `start` is that part of its constant.
    #[inline]
    pub fn value<'a>(
        &'a self,
        start: &Rational,
        at: impl Fn(Unknown) -> &'a Rational + Copy,
    ) -> Rational {
        start.plus_products(self.terms.iter().map(move |(x, coefficient)| (coefficient, at(*x))))
    }

    /// The form with `by` in place of the unknown at `index`, built in the empty buffer `terms`.
    /// Reports each unknown that it gains.
    pub fn substituted(
        &self,
        index: usize,
        by: &Self,
        mut terms: Terms,
        mut gained: impl FnMut(Unknown),
    ) -> Self {
        let (x, factor) = &self.terms[index];
        terms.reserve(self.terms.len() + by.terms.len() - 1);
        let mut own = &self.terms[..];
        for (y, coefficient) in &by.terms {
            let mut present = None;
            while let [(z, value), rest @ ..] = own
                && z <= y
            {
                own = rest;
                if z == y {
                    present = Some(value);
                } else if z != x {
                    terms.push((*z, value.clone()));
                }
            }
            let sum = present.unwrap_or(&Rational::ZERO).plus_product(factor, coefficient);
            if present.is_none() {
                gained(*y);
            }
            if !sum.is_zero() {
                terms.push((*y, sum));
            }
        }
        for term in own.iter().filter(|(z, _)| z != x) {
            terms.push(term.clone());
        }
        Self { terms, constant: self.constant.plus_product(factor, &by.constant) }
    }
}

/// Buffers of short rows that are no longer in use, since a search makes and drops rows all the time.
#[derive(Default)]
pub struct Spares(Vec<Terms>);

impl Spares {
    const MOST: usize = 1024;
    const LONGEST: usize = 32;

    #[inline]
    pub fn take(&mut self) -> Terms {
        self.0.pop().unwrap_or_default()
    }

    #[inline]
    pub fn give(&mut self, Form { mut terms, .. }: Form) {
        if self.0.len() < Self::MOST && (1..=Self::LONGEST).contains(&terms.capacity()) {
            terms.clear();
            self.0.push(terms);
        }
    }
}

/// Whether a term falls when its unknown moves in this direction.
#[inline]
pub fn falls(coefficient: &Rational, direction: Ordering) -> bool {
    direction == if coefficient.is_negative() { Ordering::Greater } else { Ordering::Less }
}

/// The number `real + deltas * δ`, for a positive infinitesimal δ.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Coordinate {
    pub real: Rational,
    pub deltas: Rational,
}

impl Default for Coordinate {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Coordinate {
    pub const ZERO: Self = Self { real: Rational::ZERO, deltas: Rational::ZERO };

    pub fn sign(&self) -> Ordering {
        self.cmp(&Self::ZERO)
    }

    pub fn times(&self, factor: &Rational) -> Self {
        Self { real: &self.real * factor, deltas: &self.deltas * factor }
    }

    pub fn advance(&mut self, step: &Self, rate: &Rational) {
        self.real = self.real.plus_product(&step.real, rate);
        self.deltas = self.deltas.plus_product(&step.deltas, rate);
    }
}
