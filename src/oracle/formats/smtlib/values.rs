//! Values as solvers print them.

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::algebraic;
use super::sexp::Sexp;
use crate::oracle::model::{Sort, Value};

/// No solver nests signs and fractions deeper than this.
const DEEPEST: usize = 8;

pub fn sort_name(sort: Sort) -> &'static str {
    match sort {
        Sort::Bool => "Bool",
        Sort::Int => "Int",
        Sort::Real => "Real",
        Sort::Tree => "Tree",
    }
}

/// Reads `12` or `0.25`.
pub fn numeral(word: &str) -> Option<Rational> {
    let (whole, fraction) = word.split_once('.').unwrap_or((word, ""));
    let digits = [whole, fraction].concat();
    if whole.is_empty() || !digits.bytes().all(|it| it.is_ascii_digit()) {
        return None;
    }
    Some(
        (
            digits.parse::<Integer>().ok()?,
            Integer::from(10).pow(u32::try_from(fraction.len()).ok()?),
        )
            .into(),
    )
}

pub fn truth(sexp: Sexp) -> Option<bool> {
    sexp.word()?.parse().ok()
}

/// A truth value, a rational, or an enclosure of an algebraic number.
pub fn read(sexp: Sexp) -> Option<Value> {
    match (truth(sexp), sexp.head(), &sexp.items()[..]) {
        (Some(truth), ..) => Some(Value::Exact(u8::from(truth).into())),
        (_, Some("root-obj"), &[_, polynomial, rank]) => {
            algebraic::root(polynomial, rank.text().parse().ok()?).map(Value::Interval)
        }
        _ => rational(sexp, DEEPEST).map(Value::Exact),
    }
}

fn rational(sexp: Sexp, room: usize) -> Option<Rational> {
    let part = |it: Sexp| rational(it, room.checked_sub(1)?);
    match (sexp.head(), &sexp.items()[..]) {
        (Some("-"), &[_, number]) => part(number).map(|it| -it),
        (Some("to_real"), &[_, number]) => part(number),
        (Some("/"), &[_, above, below]) => Some(part(above)? / part(below).filter(|it| *it != 0)?),
        _ => numeral(sexp.word()?),
    }
}

pub fn write(value: &Rational, sort: Sort) -> String {
    let above = value.numer().as_abs().to_string();
    let size = match sort {
        Sort::Bool => return (*value == 1).to_string(),
        _ if !value.is_integer() => format!("(/ {above}.0 {}.0)", value.denom()),
        Sort::Real => format!("{above}.0"),
        Sort::Int | Sort::Tree => above,
    };
    if *value < 0 { format!("(- {size})") } else { size }
}
