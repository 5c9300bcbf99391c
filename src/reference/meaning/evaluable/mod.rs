//! The arithmetic of `is/2` and the comparisons, in each Prolog system.

mod functions;

use std::cmp::Ordering;

use rug::{Float, Rational};

use super::number::from_exact;
use crate::syntax::{Atom, Mode, Number, View, read_term, write_float};

/// The Prolog whose built-ins are meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum System {
    /// Either of our two modes. Each clause has its own.
    Pi4,
    Swi,
    Gnu,
    /// One that keeps to the standard and has unbounded integers, as Scryer and Trealla do.
    Standard,
}

/// GNU Prolog's integers have this many bits beside the sign, and wrap around.
const GNU_BITS: u32 = 60;
/// The most bits in a result.
const MOST_BITS: u32 = 1 << 22;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Exact(Rational),
    /// It is finite.
    Float(f64),
}

impl Value {
    /// The nearest float.
    pub fn float(&self) -> Result<f64, NoResult> {
        match self {
            Value::Float(value) => Ok(*value),
            Value::Exact(value) => finite(&Float::with_val(f64::MANTISSA_DIGITS, value)),
        }
    }

    pub fn exact(&self) -> Rational {
        match self {
            Value::Exact(value) => value.clone(),
            Value::Float(value) => Rational::from_f64(*value).unwrap_or_default(),
        }
    }

    /// Systems compare an exact number with a float either exactly or after rounding it.
    pub fn compare(&self, other: &Value) -> Result<Ordering, NoResult> {
        if let (Value::Exact(left), Value::Exact(right)) = (self, other) {
            return Ok(left.cmp(right));
        }
        let order = self.exact().cmp(&other.exact());
        match self.float()?.partial_cmp(&other.float()?) == Some(order) {
            true => Ok(order),
            false => Err(NoResult::Differs("comparing a float with a number that is none")),
        }
    }
}

/// A result of 53 bits as a float, where it needs no second rounding.
fn finite(value: &Float) -> Result<f64, NoResult> {
    let float = value.to_f64();
    (float.is_normal() || value.is_zero()).then_some(float).ok_or(OUT_OF_RANGE)
}

const OUT_OF_RANGE: NoResult = NoResult::Differs("a float that is undefined or out of range");

/// The first four are the errors of the standard. The others are no verdict on the expression.
#[derive(Clone, Debug, PartialEq)]
pub enum NoResult {
    Unbound,
    ZeroDivisor,
    NotInteger(Value),
    NotEvaluable(Atom, usize),
    TooLarge,
    /// Systems differ on this.
    Differs(&'static str),
}

pub struct Arithmetic {
    system: System,
    mode: Mode,
    /// Whether a result was rounded by a function that not every library rounds correctly.
    pub is_approximate: bool,
}

impl Arithmetic {
    pub fn new(system: System, mode: Mode) -> Arithmetic {
        Arithmetic { system, mode, is_approximate: false }
    }

    /// The value of an evaluable functor. A constant has no operands.
    pub fn apply(&mut self, name: Atom, operands: &[Value]) -> Result<Value, NoResult> {
        let value = self.compute(name, operands)?;
        self.representable(value)
    }

    fn representable(&self, value: Value) -> Result<Value, NoResult> {
        let most = if self.system == System::Gnu { GNU_BITS } else { MOST_BITS };
        match &value {
            Value::Exact(exact) if exact.numer().significant_bits() > most => {
                Err(NoResult::TooLarge)
            }
            Value::Exact(exact) if exact.denom().significant_bits() > most => {
                Err(NoResult::TooLarge)
            }
            Value::Float(float) if !float.is_finite() => Err(OUT_OF_RANGE),
            // Prolog IV has no floats. There one becomes the decimal that it prints as.
            Value::Float(float) if self.mode == Mode::Prolog4 => {
                let decimal =
                    read_term(&write_float(float.abs()), self.mode).map_err(|_| OUT_OF_RANGE)?;
                let View::Number(Number::Exact(size)) = decimal.view(decimal.root()) else {
                    return Err(OUT_OF_RANGE);
                };
                Ok(Value::Exact(from_exact(size) * if *float < 0.0 { -1 } else { 1 }))
            }
            _ => Ok(value),
        }
    }
}
