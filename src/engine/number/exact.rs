//! Powers, roots, logarithms and primality of exact numbers, each at a bounded cost.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};
use rug::Float;
use rug::float::{Constant, Round};
use rug::integer::Order;

use crate::exact::Rational;

/// The most bits, about 315 000 digits, in the numerator or the denominator of a power.
pub const MAX_POWER_BITS: u64 = 1 << 20;

/// Miller and Rabin's test on `WITNESSES` is a proof below this (Sorenson and Webster, 2015).
const PROVEN_BELOW: u128 = 3_317_044_064_679_887_385_961_981;
const WITNESSES: [u32; 13] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];
/// Larger numbers are only tried for a small factor.
const MAX_TESTED_BITS: u64 = 4096;

pub fn is_even(integer: &Rational) -> bool {
    match integer.small() {
        Some((small, _)) => small % 2 == 0,
        None => !integer.to_big().numer().bit(0),
    }
}

/// `base` to a natural `exponent`, unless that would pass [`MAX_POWER_BITS`].
pub fn power(base: &Rational, exponent: &Rational) -> Option<Rational> {
    if exponent.is_zero() {
        return Some(Rational::ONE);
    }
    if base.is_zero() || base.abs().is_one() || exponent.is_one() {
        return Some(if is_even(exponent) { base.abs() } else { base.clone() });
    }
    let exponent = u32::try_from(exponent.to_i64()?).ok()?;
    if let Some(small) = base.to_i64().and_then(|base| base.checked_pow(exponent)) {
        return Some(small.into());
    }
    let fits = log_height(base) * f64::from(exponent) <= MAX_POWER_BITS as f64;
    fits.then(|| unbounded_power(base, exponent))
}

fn unbounded_power(base: &Rational, exponent: u32) -> Rational {
    let (numerator, denominator) = base.to_big().into_raw();
    BigRational::new_raw(numerator.pow(exponent), denominator.pow(exponent)).into()
}

/// The binary logarithm of the larger of the numerator and the denominator.
fn log_height(value: &Rational) -> f64 {
    let (numerator, denominator) = value.to_big().into_raw();
    let height = numerator.abs().max(denominator);
    let dropped = height.bits().saturating_sub(64);
    libm::log2((height >> dropped).to_f64().unwrap_or(1.0)) + dropped as f64
}

/// The rational whose power of this positive `degree` is `value`, with the sign of `value`.
pub fn root(value: &Rational, degree: &Rational) -> Option<Rational> {
    if value.is_negative() && is_even(degree) {
        return None;
    }
    if value.is_zero() || value.abs().is_one() {
        return Some(value.clone());
    }
    let degree = u32::try_from(degree.to_i64()?).ok()?;
    let of = |whole: BigInt| Some(whole.nth_root(degree)).filter(|root| root.pow(degree) == whole);
    let (numerator, denominator) = value.to_big().into_raw();
    Some(BigRational::new_raw(of(numerator)?, of(denominator)?).into())
}

/// The natural exponent that takes `base`, which is not 0, 1 or -1, to `value`.
pub fn logarithm(value: &Rational, base: &Rational) -> Option<Rational> {
    let exponent = (log_height(value) / log_height(base)).round() as u32;
    (unbounded_power(base, exponent) == *value).then(|| i64::from(exponent).into())
}

/// Whether an integer is prime. `None` if it is too large for a proof, and was not shown composite.
pub fn is_prime(integer: &Rational) -> Option<bool> {
    if *integer <= Rational::ONE {
        return Some(false);
    }
    if let Some(small) = integer.to_i64().filter(|&small| small < 1 << 26) {
        return Some(
            (2..=small.isqrt() as u32).all(|factor| !(small as u32).is_multiple_of(factor)),
        );
    }
    let n = integer.to_big().into_raw().0.into_parts().1;
    if WITNESSES.iter().any(|&factor| (&n % factor).is_zero())
        || (n.bits() <= MAX_TESTED_BITS && WITNESSES.iter().any(|&base| shows_composite(base, &n)))
    {
        return Some(false);
    }
    (n < PROVEN_BELOW.into()).then_some(true)
}

fn shows_composite(base: u32, odd: &BigUint) -> bool {
    let minus_one = odd - 1u32;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let first = BigUint::from(base).modpow(&(&minus_one >> twos), odd);
    let squares = std::iter::successors(Some(first.clone()), |x| Some(x * x % odd));
    !first.is_one() && !squares.take(twos as usize).any(|x| x == minus_one)
}

pub fn is_below_pi(value: &Rational) -> bool {
    if (value.to_f64() - std::f64::consts::PI).abs() > 1e-9 {
        return value.to_f64() < std::f64::consts::PI;
    }
    let in_gmp = |n: &BigInt| rug::Integer::from_digits(&n.to_u64_digits().1, Order::Lsf);
    let value = value.to_big();
    let value = rug::Rational::from((in_gmp(value.numer()), in_gmp(value.denom())));
    let mut precision = 128;
    // π is irrational, so some precision tells them apart.
    loop {
        let pi = |round| Float::with_val_round(precision, Constant::Pi, round).0;
        if pi(Round::Down) >= value || pi(Round::Up) <= value {
            return pi(Round::Down) >= value;
        }
        precision *= 2;
    }
}
