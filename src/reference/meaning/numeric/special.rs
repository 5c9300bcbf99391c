//! Logarithms and hyperbolic functions. Each function asks whether `a = f(b)` somewhere in the box.

use rug::Float;

use super::Answer;
use super::enclosure::{Increasing, compare};
use super::span::{End, Span};

/// Whether the function takes one of `inputs`, which lie in its domain, to one of `outputs`.
fn reaches(function: Increasing, inputs: &Span, outputs: &Span) -> Answer {
    let order = |input: &End, output: &End| {
        compare(function, &input.value, &output.value)
            .map(|order| order.then(input.nudge.cmp(&output.nudge)))
    };
    Ok(!inputs.is_empty()
        && order(&inputs.low, &outputs.high)?.is_le()
        && order(&inputs.high, &outputs.low)?.is_ge())
}

pub fn ln(a: &Span, b: &Span) -> Answer {
    reaches(Float::ln_round, &b.positive(), a)
}

/// MPFR holds 1000 exactly, but not 1/1000: small numbers go through their inverses.
pub fn log(a: &Span, b: &Span) -> Answer {
    Ok(reaches(Float::log10_round, &b.at_least(1), a)?
        || reaches(Float::log10_round, &b.inverses().at_least(1), &a.negated())?)
}

pub fn sinh(a: &Span, b: &Span) -> Answer {
    reaches(Float::asinh_round, a, b)
}

pub fn cosh(a: &Span, b: &Span) -> Answer {
    let a = a.at_least(1);
    Ok(reaches(Float::acosh_round, &a, b)? || reaches(Float::acosh_round, &a, &b.negated())?)
}

pub fn tanh(a: &Span, b: &Span) -> Answer {
    reaches(Float::atanh_round, &a.meet(&Span::open(-1, 1)), b)
}

pub fn coth(a: &Span, b: &Span) -> Answer {
    Ok(tanh(&a.inverses(), b)? || tanh(&a.negated().inverses(), &b.negated())?)
}
