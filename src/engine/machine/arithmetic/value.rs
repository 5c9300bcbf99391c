//! The value of an arithmetic expression.

use std::cmp::Ordering;

use num_bigint::BigInt;

use crate::engine::number::exact::MAX_POWER_BITS;
use crate::exact::Rational;
use crate::syntax::{Mode, Number, View, read_term, write_float};

#[derive(Clone, Debug)]
pub enum Value {
    Exact(Rational),
    Float(f64),
}

/// Why an operation has no value.
pub enum EvaluationError {
    Type(&'static str, Value),
    Evaluation(&'static str),
    TooLarge,
}

pub const UNDEFINED: EvaluationError = EvaluationError::Evaluation("undefined");
pub const ZERO_DIVISOR: EvaluationError = EvaluationError::Evaluation("zero_divisor");

pub type Outcome<T = Value> = Result<T, EvaluationError>;

impl From<BigInt> for Value {
    fn from(integer: BigInt) -> Value {
        Value::Exact(integer.into())
    }
}

impl Value {
    pub fn float(&self) -> Outcome<f64> {
        let float = match self {
            Value::Exact(number) => number.to_f64(),
            Value::Float(float) => *float,
        };
        match float {
            _ if float.is_nan() => Err(UNDEFINED),
            _ if float.is_infinite() => Err(EvaluationError::Evaluation("float_overflow")),
            _ => Ok(float),
        }
    }

    pub fn exact(&self) -> Rational {
        match self {
            Value::Exact(number) => number.clone(),
            Value::Float(float) => Rational::from_f64(*float).unwrap_or(Rational::ZERO),
        }
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Value::Exact(number) if number.is_integer())
    }

    pub fn integer(self) -> Outcome<BigInt> {
        match self.is_integer() {
            true => Ok(self.exact().to_big().into_raw().0),
            false => Err(EvaluationError::Type("integer", self)),
        }
    }

    /// As ISO has it, an exact number that meets a float is first rounded to one.
    pub fn compare(&self, other: &Value) -> Ordering {
        let is_exact = matches!((self, other), (Value::Exact(_), Value::Exact(_)));
        let floats = (!is_exact).then(|| self.float().ok()?.partial_cmp(&other.float().ok()?));
        floats.flatten().unwrap_or_else(|| self.exact().cmp(&other.exact()))
    }

    /// Refuses what is out of range. Prolog IV has no floats, so there one becomes the decimal that it prints as.
    pub fn checked(self, mode: Mode) -> Outcome {
        match &self {
            Value::Exact(number) if number.bits() > 2 * MAX_POWER_BITS => {
                Err(EvaluationError::TooLarge)
            }
            Value::Exact(_) => Ok(self),
            Value::Float(_) if mode == Mode::Iso => self.float().map(Value::Float),
            Value::Float(_) => {
                let term = read_term(&write_float(self.float()?), mode).map_err(|_| UNDEFINED)?;
                match term.view(term.root()) {
                    View::Number(Number::Exact(decimal)) => {
                        Ok(Value::Exact(decimal.clone().into()))
                    }
                    _ => Err(UNDEFINED),
                }
            }
        }
    }
}
