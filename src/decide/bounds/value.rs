//! The numbers of the simplex, which may have an infinitesimal part.

use crate::exact::Rational;
use crate::proof::bounds::Bound;

/// `real + tiny·δ`, for a positive δ that is small enough. Strict bounds are so made closed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Value {
    pub real: Rational,
    pub tiny: Rational,
}

impl Value {
    pub const ZERO: Value = Value { real: Rational::ZERO, tiny: Rational::ZERO };

    /// The last value that a bound allows.
    pub fn of(bound: &Bound<Rational>) -> Value {
        let inward = if bound.is_lower { 1 } else { -1 };
        Value { real: bound.value.clone(), tiny: (inward * i64::from(bound.is_strict)).into() }
    }

    pub fn plus_multiple(&self, factor: &Rational, other: &Value) -> Value {
        let real = self.real.plus_product(factor, &other.real);
        Value { real, tiny: self.tiny.plus_product(factor, &other.tiny) }
    }

    /// How far another value is above this one, in units of this size.
    pub fn steps_to(&self, other: &Value, unit: &Rational) -> Value {
        Value::ZERO.plus_multiple(&inverse(unit), &other.plus_multiple(&-Rational::ONE, self))
    }

    pub fn is_integer(&self) -> bool {
        self.real.is_integer() && self.tiny.is_zero()
    }

    pub fn floor(&self) -> Rational {
        let is_just_below = self.real.is_integer() && self.tiny.is_negative();
        self.real.floor() - Rational::from(i64::from(is_just_below))
    }

    /// The nearest integer whose size is at most this.
    pub fn nearest(&self, largest: i64) -> i64 {
        self.real.to_i64().unwrap_or(self.real.to_f64().round() as i64).clamp(-largest, largest)
    }
}

/// The inverse of a number that is not zero.
pub fn inverse(number: &Rational) -> Rational {
    number.recip().unwrap_or(Rational::ZERO)
}
