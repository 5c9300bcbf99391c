//! Exact numbers and spans as text.

use rug::float::Round;
use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use crate::reference::meaning::numeric::{End, Real, Span};

/// The most significant digits of a number that is written as a decimal.
const MOST_DIGITS: i32 = 40;
const SHORT_BITS: u32 = 24;

/// The power of ten that the first digit of a number counts. It may be one too small or too large.
pub fn magnitude(value: &Rational) -> i32 {
    Float::with_val(53, value).abs().log10().to_i32_saturating_round(Round::Down).unwrap_or(0)
}

/// The span, widened to decimals with about this many digits. A point stays as it is.
pub fn widened(span: &Span, digits: i32) -> Span {
    let down = |end: &End| match end.value.rational().filter(|value| **value != 0) {
        Some(value) => {
            let unit = Rational::from(10).pow(magnitude(&value) + 1 - digits);
            let rounded = Real::from((&*value / unit.clone()).floor() * unit);
            let is_open = end.is_open() || rounded != end.value;
            End::lower(rounded, is_open)
        }
        None => end.clone(),
    };
    if span.as_point().is_some() {
        return span.clone();
    }
    let high = Span { low: down(&span.negated().low), ..Span::ALL }.negated().high;
    Span { low: down(&span.low), high }
}

/// The exact value as a decimal, if it has a short one.
pub fn decimal(value: &Rational) -> Option<String> {
    if *value == 0 {
        return Some("0".to_owned());
    }
    let last = magnitude(value) - MOST_DIGITS;
    let scaled =
        Some(value.clone().abs() / Rational::from(10).pow(last)).filter(|it| it.is_integer())?;
    let digits = scaled.to_string();
    let exponent = last + digits.len() as i32 - 1;
    let digits = digits.trim_end_matches('0');
    let whole = exponent.unsigned_abs() as usize + 1;
    let size = match exponent {
        ..-5 | 21.. => format!("{}.{:0<1}e{exponent}", &digits[..1], &digits[1..]),
        ..0 => format!("0.{}{digits}", "0".repeat(whole - 2)),
        _ if digits.len() <= whole => format!("{digits:0<whole$}"),
        _ => format!("{}.{}", &digits[..whole], &digits[whole..]),
    };
    Some(format!("{}{size}", if *value < 0 { "-" } else { "" }))
}

/// The exact value as a hexadecimal float, if its denominator is a power of two.
fn hexadecimal(value: &Rational) -> Option<String> {
    let size = value.numer().clone().abs();
    let zeros = size.find_one(0).filter(|_| value.denom().is_power_of_two())?;
    let exponent = i64::from(size.significant_bits()) - i64::from(value.denom().significant_bits());
    let odd: Integer = size >> zeros;
    let padding = (4 - (odd.significant_bits() - 1) % 4) % 4;
    let digits = (odd << padding).to_string_radix(16);
    let point = if digits.len() > 1 { "." } else { "" };
    Some(format!("{}0x1{point}{}p{exponent:+}", if *value < 0 { "-" } else { "" }, &digits[1..]))
}

/// The exact value in a form that a binary64 claim reads back: a fraction if it is short, and else
/// a hexadecimal float if it can be.
pub fn numeral(value: &Rational) -> String {
    let bits = value.numer().significant_bits().max(value.denom().significant_bits());
    hexadecimal(value).filter(|_| bits > SHORT_BITS).unwrap_or_else(|| value.to_string())
}

/// A hexadecimal float or an infinity, with the sign of a zero.
pub fn write_binary64(value: f64) -> String {
    let size = Rational::from_f64(value.abs())
        .map(|exact| hexadecimal(&exact).unwrap_or("0x0p+0".to_owned()));
    format!(
        "{}{}",
        if value.is_sign_negative() { "-" } else { "" },
        size.as_deref().unwrap_or("inf")
    )
}

/// A span as a pseudo-term of Prolog IV, such as `oo(1,2)` or `ge(0)`.
pub fn domain(span: &Span, write: impl Fn(&Rational) -> String) -> String {
    let [low, high] = [&span.low, &span.high].map(|end| end.value.rational().map(|it| write(&it)));
    let choose = |end: &End, open, closed| if end.is_open() { open } else { closed };
    match (low, high) {
        (Some(low), Some(high)) => {
            format!("{}{}({low},{high})", choose(&span.low, "o", "c"), choose(&span.high, "o", "c"))
        }
        (Some(low), None) => format!("{}({low})", choose(&span.low, "gt", "ge")),
        (None, Some(high)) => format!("{}({high})", choose(&span.high, "lt", "le")),
        (None, None) => "real".to_owned(),
    }
}
