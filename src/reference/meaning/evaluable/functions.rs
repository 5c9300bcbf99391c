//! The evaluable functors of each system, on GMP and MPFR.

use std::cmp::Ordering;

use rug::float::Round;
use rug::ops::{DivRounding, Pow, PowAssignRound, RemRounding};
use rug::{Float, Integer, Rational};

use super::{Arithmetic, MOST_BITS, NoResult, OUT_OF_RANGE, System, Value, finite};
use crate::syntax::{Atom, Mode};

/// Names that some system evaluates, and that have no meaning here.
const NOT_MODELLED: &str = "inf infinite nan random random_float cputime realtime max_integer
    min_integer max_tagged_integer min_tagged_integer log log2 log10 msb lsb popcount cot acot
    asinh acosh atanh copysign nexttoward truncate trunc succ plus cmpflags divmod rdiv rational
    rationalize numerator denominator gamma lgamma erf erfc inc dec lcm getbit powm eval maxr minr
    atan integer roundtoward cmpr nth_integer_root_and_remainder . [|] [] :";

type Outcome = Result<Value, NoResult>;

fn integer(value: &Value) -> Result<&Integer, NoResult> {
    match value {
        Value::Exact(exact) if exact.is_integer() => Ok(exact.numer()),
        _ => Err(NoResult::NotInteger(value.clone())),
    }
}

fn precise(value: &Value) -> Result<Float, NoResult> {
    Ok(Float::with_val(f64::MANTISSA_DIGITS, value.float()?))
}

impl Arithmetic {
    pub(super) fn compute(&mut self, name: Atom, operands: &[Value]) -> Outcome {
        let text = name.name();
        let outcome = match operands {
            [] if text == "pi" => Some(Ok(Value::Float(std::f64::consts::PI))),
            [] if text == "e" => Some(Ok(Value::Float(std::f64::consts::E))),
            [] if text == "epsilon" => Some(Ok(Value::Float(f64::EPSILON))),
            [x] => self.unary(text, x).transpose(),
            [x, y] => self.binary(text, x, y).transpose(),
            _ => None,
        };
        outcome.unwrap_or_else(|| match NOT_MODELLED.split_whitespace().any(|it| it == text) {
            true => Err(NoResult::Differs("the functions that they evaluate")),
            false => Err(NoResult::NotEvaluable(name, operands.len())),
        })
    }

    fn unary(&mut self, name: &str, x: &Value) -> Result<Option<Value>, NoResult> {
        use Value::{Exact, Float};
        let is_lenient = matches!(self.system, System::Pi4 | System::Swi);
        Ok(Some(match (name, x) {
            ("+", _) => x.clone(),
            ("-", Exact(x)) => Exact(-x.clone()),
            ("-", Float(x)) => Float(-x),
            ("abs", Exact(x)) => Exact(x.clone().abs()),
            ("abs", Float(x)) => Float(x.abs()),
            ("sign", Exact(x)) => Exact(x.clone().signum()),
            ("sign", Float(x)) if *x != 0.0 || x.is_sign_positive() => {
                Float(if *x == 0.0 { 0.0 } else { x.signum() })
            }
            (r"\", _) => Exact((!integer(x)?.clone()).into()),
            ("float", _) => Float(x.float()?),
            ("sqrt", _) => Float(x.float()?.sqrt()),
            ("msb", _) if self.system != System::Pi4 && *integer(x)? > 0 => {
                Exact((integer(x)?.significant_bits() - 1).into())
            }
            ("integer", _) if is_lenient => Exact(x.exact().round()),
            ("floor" | "ceiling" | "truncate" | "round", Exact(_)) if !is_lenient => {
                return Err(NoResult::Differs("rounding an integer"));
            }
            ("floor", _) => Exact(x.exact().floor()),
            ("ceiling", _) => Exact(x.exact().ceil()),
            ("truncate", _) => Exact(x.exact().trunc()),
            ("round", Float(x)) if self.system == System::Gnu => {
                Exact(Float(x.round_ties_even()).exact())
            }
            ("round", _) => Exact(x.exact().round()),
            ("float_integer_part", Exact(x)) if is_lenient => Exact(x.clone().trunc()),
            ("float_fractional_part", Exact(x)) if is_lenient => Exact(x.clone().rem_trunc()),
            ("float_integer_part", Float(x)) if *x > 0.0 || *x <= -1.0 => Float(x.trunc()),
            ("float_fractional_part", Float(x)) if *x > 0.0 || x.fract() != 0.0 => Float(x.fract()),
            ("sign" | "float_integer_part" | "float_fractional_part", _) => {
                return Err(NoResult::Differs("the parts of an integer, and the sign of a zero"));
            }
            _ => return self.elementary(name, x),
        }))
    }

    fn elementary(&mut self, name: &str, x: &Value) -> Result<Option<Value>, NoResult> {
        let function: fn(&mut Float, Round) -> Ordering = match name {
            "exp" => Float::exp_round,
            "log" => Float::ln_round,
            "sin" => Float::sin_round,
            "cos" => Float::cos_round,
            "tan" => Float::tan_round,
            "asin" => Float::asin_round,
            "acos" => Float::acos_round,
            "atan" => Float::atan_round,
            "sinh" => Float::sinh_round,
            "cosh" => Float::cosh_round,
            "tanh" => Float::tanh_round,
            _ => return Ok(None),
        };
        self.rounded(x, |x| function(x, Round::Nearest)).map(Some)
    }

    fn rounded(&mut self, x: &Value, function: impl FnOnce(&mut Float) -> Ordering) -> Outcome {
        let mut result = precise(x)?;
        self.is_approximate |= function(&mut result).is_ne();
        finite(&result).map(Value::Float)
    }

    fn binary(&mut self, name: &str, x: &Value, y: &Value) -> Result<Option<Value>, NoResult> {
        use Value::{Exact, Float};
        Ok(Some(match (name, x, y) {
            ("+", Exact(x), Exact(y)) => Exact((x + y).into()),
            ("-", Exact(x), Exact(y)) => Exact((x - y).into()),
            ("*", Exact(x), Exact(y)) => Exact((x * y).into()),
            ("+", ..) => Float(x.float()? + y.float()?),
            ("-", ..) => Float(x.float()? - y.float()?),
            ("*", ..) => Float(x.float()? * y.float()?),
            ("/", ..) => self.divide(x, y)?,
            ("rdiv", Exact(_), Exact(y)) if *y == 0 => return Err(NoResult::Differs("rdiv by 0")),
            ("rdiv", Exact(x), Exact(y))
                if matches!(self.system, System::Swi | System::Standard) =>
            {
                Exact((x / y).into())
            }
            ("min" | "max", ..) => extreme(name == "min", x, y)?,
            ("**" | "^", ..) => self.power(name == "^", x, y)?,
            ("atan2", ..) | ("atan", ..) if name == "atan2" || self.system != System::Gnu => {
                if x.exact() == 0 && y.exact() == 0 {
                    return Err(OUT_OF_RANGE);
                }
                let y = precise(y)?;
                self.rounded(x, |x| x.atan2_round(&y, Round::Nearest))?
            }
            ("//" | "rem" | "div" | "mod" | "gcd" | "<<" | ">>" | r"/\" | r"\/" | "xor", ..) => {
                if integer(x).is_err() && integer(y).is_err() {
                    return Err(NoResult::Differs("which of two arithmetic errors is raised"));
                }
                return Ok(self
                    .on_integers(name, integer(x)?, integer(y)?)?
                    .map(|it| Exact(it.into())));
            }
            _ => return Ok(None),
        }))
    }

    fn on_integers(
        &self,
        name: &str,
        x: &Integer,
        y: &Integer,
    ) -> Result<Option<Integer>, NoResult> {
        let longest_shift = if self.system == System::Gnu { 60 } else { MOST_BITS };
        let shift = || y.to_u32().filter(|&bits| bits <= longest_shift);
        let shift = || shift().ok_or(NoResult::Differs("a shift that is negative or long"));
        let x = x.clone();
        Ok(Some(match name {
            "//" | "rem" | "div" | "mod" if *y == 0 => return Err(NoResult::ZeroDivisor),
            "//" => x.div_trunc(y),
            "rem" => x.rem_trunc(y),
            "div" => x.div_floor(y),
            "mod" => x.rem_floor(y),
            "gcd" => x.gcd(y),
            "<<" => x << shift()?,
            ">>" => x >> shift()?,
            r"/\" => x & y,
            r"\/" => x | y,
            "xor" => x ^ y,
            _ => return Ok(None),
        }))
    }

    /// Whether `/` and `**` keep these exact numbers exact, whatever the result.
    fn stays_exact(&self, x: &Rational, y: &Rational) -> bool {
        self.mode == Mode::Prolog4 || !x.is_integer() || !y.is_integer()
    }

    fn divide(&self, x: &Value, y: &Value) -> Outcome {
        if y.exact() == 0 {
            let is_agreed = x.exact() != 0 || matches!(self.system, System::Pi4 | System::Gnu);
            return Err(if is_agreed { NoResult::ZeroDivisor } else { OUT_OF_RANGE });
        }
        let floating = || Ok(Value::Float(x.float()? / y.float()?));
        let (Value::Exact(top), Value::Exact(bottom)) = (x, y) else { return floating() };
        let quotient = Rational::from(top / bottom);
        let is_whole = self.system == System::Swi && quotient.is_integer();
        if is_whole || (self.stays_exact(top, bottom) && self.system != System::Standard) {
            return Ok(Value::Exact(quotient));
        }
        let rounded_once = Value::Float(Value::Exact(quotient).float()?);
        match self.system {
            System::Pi4 => Ok(rounded_once),
            System::Gnu => floating(),
            _ if floating()? == rounded_once && !self.stays_exact(top, bottom) => floating(),
            _ => Err(NoResult::Differs("dividing long integers or fractions")),
        }
    }

    fn power(&mut self, is_caret: bool, x: &Value, y: &Value) -> Outcome {
        let differs = NoResult::Differs("this power");
        if x.exact() == 0 && y.exact() < 0 {
            return Err(differs);
        }
        match (x, y, self.system) {
            (Value::Exact(base), Value::Exact(exponent), _)
                if exponent.is_integer()
                    && (is_caret
                        || self.system == System::Swi
                        || self.stays_exact(base, exponent)) =>
            {
                let size = base.numer().significant_bits().max(base.denom().significant_bits());
                let times = exponent.numer().to_i32().ok_or(NoResult::TooLarge)?;
                if u64::from(size) * u64::from(times.unsigned_abs()) > u64::from(MOST_BITS) {
                    return Err(NoResult::TooLarge);
                }
                let result = base.clone().pow(times);
                match self.system {
                    // GNU Prolog computes it in floats.
                    System::Gnu if result.numer().significant_bits() > 53 => Err(differs),
                    _ if result.is_integer() || self.stays_exact(base, exponent) => {
                        Ok(Value::Exact(result))
                    }
                    System::Swi => self.float_power(x, y),
                    _ => Err(differs),
                }
            }
            // SWI-Prolog looks for exact roots, and gives the integer 1 for some floats.
            (Value::Exact(_), Value::Exact(_), System::Swi) => Err(differs),
            (_, _, System::Swi) if y.exact() == 0 || x.exact() == 0 || x.exact().abs() == 1 => {
                Err(differs)
            }
            _ => self.float_power(x, y),
        }
    }

    fn float_power(&mut self, x: &Value, y: &Value) -> Outcome {
        let exponent = precise(y)?;
        self.rounded(x, |base| base.pow_assign_round(&exponent, Round::Nearest))
    }
}

fn extreme(is_least: bool, x: &Value, y: &Value) -> Outcome {
    let bits = |value: &Value| if let Value::Float(it) = value { Some(it.to_bits()) } else { None };
    match x.compare(y)? {
        Ordering::Equal if bits(x) != bits(y) => {
            Err(NoResult::Differs("the least or greatest of two equal numbers"))
        }
        order => Ok(if order.is_lt() == is_least { x } else { y }.clone()),
    }
}
