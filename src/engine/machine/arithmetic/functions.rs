//! The evaluable functors.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::value::{EvaluationError, Outcome, UNDEFINED, Value, ZERO_DIVISOR};
use crate::engine::number::exact::{MAX_POWER_BITS, power};
use crate::exact::Rational;
use crate::syntax::{Atom, Mode};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
    FloorQuotient,
    Modulo,
    Min,
    Max,
    ShiftRight,
    ShiftLeft,
    And,
    Or,
    Xor,
    Gcd,
    FloatPower,
    Power,
    Atan2,
    ExactDivide,
    Logarithm,
}

impl Operation {
    pub fn named(name: Atom) -> Option<Operation> {
        use Operation::*;
        Some(match name.name() {
            "+" => Add,
            "-" => Subtract,
            "*" => Multiply,
            "/" => Divide,
            "//" => Quotient,
            "rem" => Remainder,
            "div" => FloorQuotient,
            "mod" => Modulo,
            "min" => Min,
            "max" => Max,
            ">>" => ShiftRight,
            "<<" => ShiftLeft,
            r"/\" => And,
            r"\/" => Or,
            "xor" => Xor,
            "gcd" => Gcd,
            "**" => FloatPower,
            "^" => Power,
            "atan2" | "atan" => Atan2,
            "rdiv" => ExactDivide,
            "log" => Logarithm,
            _ => return None,
        })
    }

    /// The result on integers that fit in a cell, where it is quick to find.
    #[inline(always)]
    pub fn on_small(self, a: i64, b: i64) -> Option<i64> {
        use Operation::*;
        match self {
            Add => Some(a + b),
            Subtract => Some(a - b),
            Multiply => a.checked_mul(b),
            Quotient => a.checked_div(b),
            Remainder => a.checked_rem(b),
            FloorQuotient if b > 0 => Some(a.div_euclid(b)),
            Modulo if b > 0 => Some(a.rem_euclid(b)),
            Min => Some(a.min(b)),
            Max => Some(a.max(b)),
            ShiftRight if (0..63).contains(&b) => Some(a >> b),
            ShiftLeft if (0..63).contains(&b) => a.checked_mul(1 << b),
            And => Some(a & b),
            Or => Some(a | b),
            Xor => Some(a ^ b),
            _ => None,
        }
    }

    pub fn apply(self, a: Value, b: Value, mode: Mode) -> Outcome {
        use Operation::*;
        use Value::{Exact, Float};
        let stays_exact = mode == Mode::Prolog4 || !a.is_integer() || !b.is_integer();
        Ok(match (self, &a, &b) {
            (Add, Exact(a), Exact(b)) => Exact(a + b),
            (Subtract, Exact(a), Exact(b)) => Exact(a - b),
            (Multiply, Exact(a), Exact(b)) => Exact(a * b),
            (Add, ..) => Float(a.float()? + b.float()?),
            (Subtract, ..) => Float(a.float()? - b.float()?),
            (Multiply, ..) => Float(a.float()? * b.float()?),
            (Divide, Exact(a), Exact(b)) => {
                let quotient = Exact(a.checked_div(b).ok_or(ZERO_DIVISOR)?);
                if stays_exact { quotient } else { Float(quotient.float()?) }
            }
            (ExactDivide, ..) => Exact(a.exact().checked_div(&b.exact()).ok_or(ZERO_DIVISOR)?),
            (Logarithm, ..) => Float(logarithm(b.float()?) / logarithm(a.float()?)),
            (Divide, ..) if b.exact().is_zero() => return Err(ZERO_DIVISOR),
            (Divide, ..) => Float(a.float()? / b.float()?),
            (Min | Max, ..) if a.compare(&b).is_le() == (self == Min) => a,
            (Min | Max, ..) => b,
            (Power | FloatPower, Exact(base), Exact(exponent))
                if exponent.is_integer() && (self == Power || stays_exact) =>
            {
                let result = exact_power(base, exponent)?;
                if !stays_exact && !result.is_integer() {
                    return Err(EvaluationError::Type("float", a));
                }
                Exact(result)
            }
            (Power | FloatPower, ..) if a.exact().is_zero() && b.exact().is_negative() => {
                return Err(UNDEFINED);
            }
            (Power | FloatPower, ..) => Float(libm::pow(a.float()?, b.float()?)),
            (Atan2, ..) if a.exact().is_zero() && b.exact().is_zero() => return Err(UNDEFINED),
            (Atan2, ..) => Float(libm::atan2(a.float()?, b.float()?)),
            _ => self.on_integers(a.integer()?, b.integer()?)?.into(),
        })
    }

    fn on_integers(self, a: BigInt, b: BigInt) -> Outcome<BigInt> {
        use Operation::*;
        Ok(match self {
            Quotient | Remainder | FloorQuotient | Modulo if b.is_zero() => {
                return Err(ZERO_DIVISOR);
            }
            Quotient => a / b,
            Remainder => a % b,
            FloorQuotient => a.div_floor(&b),
            Modulo => a.mod_floor(&b),
            ShiftLeft => shift(a, &b)?,
            ShiftRight => shift(a, &-b)?,
            And => a & b,
            Or => a | b,
            Xor => a ^ b,
            _ => a.gcd(&b),
        })
    }
}

fn exact_power(base: &Rational, exponent: &Rational) -> Outcome<Rational> {
    let magnitude = power(base, &exponent.abs()).ok_or(EvaluationError::TooLarge)?;
    if exponent.is_negative() { magnitude.recip().ok_or(ZERO_DIVISOR) } else { Ok(magnitude) }
}

fn shift(value: BigInt, left: &BigInt) -> Outcome<BigInt> {
    let distance = left.abs().to_u64().unwrap_or(u64::MAX);
    if left.is_negative() || value.is_zero() {
        let distance = distance.min(value.bits());
        Ok(value >> distance)
    } else if distance <= MAX_POWER_BITS {
        Ok(value << distance)
    } else {
        Err(EvaluationError::TooLarge)
    }
}

fn constant(name: &str) -> Option<Value> {
    Some(match name {
        "pi" => Value::Float(std::f64::consts::PI),
        "e" => Value::Float(std::f64::consts::E),
        "epsilon" => Value::Float(f64::EPSILON),
        _ => return None,
    })
}

enum Unary {
    /// Computed on floats.
    Real(fn(f64) -> f64),
    /// Computed exactly, and giving an integer.
    Rounding(fn(&Rational) -> Rational),
    /// Computed exactly, and giving a float for a float.
    Alike(fn(&Rational) -> Rational),
    Other(fn(Value) -> Outcome),
}

fn truncate(x: &Rational) -> Rational {
    if x.is_negative() { x.ceil() } else { x.floor() }
}

/// Half away from zero.
fn round(x: &Rational) -> Rational {
    truncate(&(x + x)) - truncate(x)
}

fn logarithm(x: f64) -> f64 {
    if x > 0.0 { libm::log(x) } else { f64::NAN }
}

/// The first convergent of a float's continued fraction that rounds to the float.
fn simplest_near(exact: Rational, float: f64) -> Rational {
    let mut older = [Rational::ZERO, Rational::ONE];
    let mut newer = [Rational::ONE, Rational::ZERO];
    let mut rest = Some(exact.clone());
    while let Some(value) = rest {
        let whole = value.floor();
        let next = [0, 1].map(|part| older[part].plus_product(&whole, &newer[part]));
        if let Some(near) = next[0].checked_div(&next[1]).filter(|it| it.to_f64() == float) {
            return near;
        }
        older = std::mem::replace(&mut newer, next);
        rest = (value - whole).recip();
    }
    exact
}

fn unary(name: &str) -> Option<Unary> {
    use Unary::*;
    Some(match name {
        "-" => Other(|x| match x {
            Value::Exact(x) => Ok(Value::Exact(-x)),
            Value::Float(x) => Ok(Value::Float(-x)),
        }),
        "+" => Other(Ok),
        r"\" => Other(|x| Ok((!x.integer()?).into())),
        "abs" => Alike(Rational::abs),
        "sign" => Alike(|x| (x.cmp(&Rational::ZERO) as i64).into()),
        "float_integer_part" => Alike(truncate),
        "float_fractional_part" => Alike(|x| x - &truncate(x)),
        "floor" => Rounding(Rational::floor),
        "ceiling" => Rounding(Rational::ceil),
        "truncate" => Rounding(truncate),
        "round" | "integer" => Rounding(round),
        "float" => Real(|x| x),
        "sqrt" => Real(f64::sqrt),
        "exp" => Real(libm::exp),
        "log" => Real(logarithm),
        "log2" => Real(|x| if x > 0.0 { libm::log2(x) } else { f64::NAN }),
        "log10" => Real(|x| if x > 0.0 { libm::log10(x) } else { f64::NAN }),
        "rational" => Other(|x| Ok(Value::Exact(x.exact()))),
        "rationalize" => Other(|x| match x {
            Value::Float(float) => Ok(Value::Exact(simplest_near(x.exact(), float))),
            exact => Ok(exact),
        }),
        "numerator" => Other(|x| Ok(x.exact().to_big().numer().clone().into())),
        "denominator" => Other(|x| Ok(x.exact().to_big().denom().clone().into())),
        "sin" => Real(libm::sin),
        "cos" => Real(libm::cos),
        "tan" => Real(libm::tan),
        "asin" => Real(libm::asin),
        "acos" => Real(libm::acos),
        "atan" => Real(libm::atan),
        "sinh" => Real(libm::sinh),
        "cosh" => Real(libm::cosh),
        "tanh" => Real(libm::tanh),
        _ => return None,
    })
}

pub fn is_evaluable(name: Atom, arity: usize) -> bool {
    match arity {
        0 => constant(name.name()).is_some(),
        1 => unary(name.name()).is_some(),
        _ => arity == 2 && Operation::named(name).is_some(),
    }
}

/// The value of an evaluable functor.
pub fn apply(name: Atom, mut arguments: impl Iterator<Item = Value>, mode: Mode) -> Outcome {
    let Some(x) = arguments.next() else { return constant(name.name()).ok_or(UNDEFINED) };
    if let Some(y) = arguments.next() {
        return Operation::named(name).ok_or(UNDEFINED)?.apply(x, y, mode);
    }
    Ok(match (unary(name.name()).ok_or(UNDEFINED)?, &x) {
        (Unary::Real(function), _) => Value::Float(function(x.float()?)),
        (Unary::Alike(function), Value::Float(_)) => Value::Float(function(&x.exact()).to_f64()),
        (Unary::Rounding(function) | Unary::Alike(function), _) => {
            Value::Exact(function(&x.exact()))
        }
        (Unary::Other(function), _) => function(x)?,
    })
}
