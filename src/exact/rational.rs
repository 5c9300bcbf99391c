//! Exact rationals that stay in machine integers for as long as they fit.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};

use super::unreduced::{Unreduced, gcd};

/// An exact rational. Each value has one representation, so equality and hashing are structural.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Rational(Repr);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    /// In lowest terms with a positive denominator. The numerator is never `i64::MIN`, so it can be negated.
    Small(i64, i64),
    /// A value that `Small` cannot hold.
    Big(Arc<BigRational>),
}

use Repr::{Big, Small};

impl Rational {
    pub const ZERO: Self = Self(Small(0, 1));
    pub const ONE: Self = Self(Small(1, 1));

    /// The exact value of a finite float.
    pub fn from_f32(value: f32) -> Option<Self> {
        Self::from_f64(f64::from(value))
    }

    /// The exact value of a finite float.
    pub fn from_f64(value: f64) -> Option<Self> {
        if value == 0.0 {
            return Some(Self::ZERO);
        }
        if !value.is_finite() {
            return None;
        }
        let (mantissa, exponent, sign) = num_traits::Float::integer_decode(value);
        let zeros = mantissa.trailing_zeros();
        let odd = i128::from(mantissa >> zeros) * i128::from(sign);
        match i32::from(exponent) + zeros as i32 {
            shift @ 0..=62 => Some(Self::from_lowest_terms(odd << shift, 1)),
            shift @ -62..0 => Some(Self::from_lowest_terms(odd, 1 << -shift)),
            _ => BigRational::from_float(value).map(Self::from),
        }
    }

    /// The nearest double; an infinity beyond their range.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        const EXACT: i64 = 1 << f64::MANTISSA_DIGITS;
        match &self.0 {
            Small(n, d) if *d == 1 || (n.abs() <= EXACT && *d <= EXACT) => *n as f64 / *d as f64,
            _ => self.large_to_f64(),
        }
    }

    #[cold]
    fn large_to_f64(&self) -> f64 {
        self.to_big().to_f64().unwrap_or(f64::NAN)
    }

    pub fn to_big(&self) -> BigRational {
        match &self.0 {
            Small(n, d) => BigRational::new_raw((*n).into(), (*d).into()),
            Big(big) => BigRational::clone(big),
        }
    }

    /// The value, if it is an integer that fits.
    pub fn to_i64(&self) -> Option<i64> {
        match &self.0 {
            Small(n, d) => (*d == 1).then_some(*n),
            Big(big) => big.numer().to_i64().filter(|_| big.is_integer()),
        }
    }

    /// The numerator and the positive denominator, if both are at most `i64::MAX` in magnitude.
    #[inline]
    pub fn small(&self) -> Option<(i64, i64)> {
        match self.0 {
            Small(n, d) => Some((n, d)),
            Big(_) => None,
        }
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, Small(0, _))
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, Small(1, 1))
    }

    #[inline]
    pub fn is_integer(&self) -> bool {
        match &self.0 {
            Small(_, d) => *d == 1,
            Big(big) => big.is_integer(),
        }
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        match &self.0 {
            Small(n, _) => *n < 0,
            Big(big) => big.is_negative(),
        }
    }

    #[inline]
    pub fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    pub fn floor(&self) -> Self {
        match &self.0 {
            Small(n, d) => n.div_euclid(*d).into(),
            Big(big) => big.floor().into(),
        }
    }

    pub fn ceil(&self) -> Self {
        -(-self).floor()
    }

    /// The greatest number of which both are integer multiples; zero if both are zero.
    pub fn gcd(&self, other: &Self) -> Self {
        if let (Some((a, 1)), Some((b, 1))) = (self.small(), other.small()) {
            return a.gcd(&b).into();
        }
        let ((a, b), (c, d)) = (self.to_big().into_raw(), other.to_big().into_raw());
        BigRational::new_raw(a.gcd(&c), b.lcm(&d)).into()
    }

    /// The size: the bits of the numerator plus those of the denominator.
    pub fn bits(&self) -> u64 {
        match &self.0 {
            Small(n, d) => u64::from(128 - n.abs().leading_zeros() - d.leading_zeros()),
            Big(big) => big.numer().bits() + big.denom().bits(),
        }
    }

    /// The inverse, which zero lacks.
    #[inline]
    pub fn recip(&self) -> Option<Self> {
        match &self.0 {
            Small(0, _) => None,
            Small(n, d) => Some(Self(Small(n.signum() * d, n.abs()))),
            Big(big) => Some(big.recip().into()),
        }
    }

    #[inline]
    pub fn checked_div(&self, divisor: &Self) -> Option<Self> {
        Some(self * &divisor.recip()?)
    }

    /// `self + a·b`
    #[inline]
    pub fn plus_product(&self, a: &Self, b: &Self) -> Self {
        self.plus_products(std::iter::once((a, b)))
    }

    /// Adds the product of each pair, and reduces only the total if machine integers can hold it.
    #[inline]
    pub fn plus_products<'a>(
        &self,
        pairs: impl Iterator<Item = (&'a Self, &'a Self)> + Clone,
    ) -> Self {
        let quick = || {
            let mut sum = self.unreduced()?;
            for (a, b) in pairs.clone() {
                sum = sum.plus(a.unreduced()?.times(b.unreduced()?)?)?;
            }
            Self::reduced(sum)
        };
        quick().unwrap_or_else(|| self.plus_large_products(pairs))
    }

    #[cold]
    fn plus_large_products<'a>(&self, pairs: impl Iterator<Item = (&'a Self, &'a Self)>) -> Self {
        pairs.fold(self.clone(), |sum, (a, b)| sum + a * b)
    }

    #[inline]
    fn unreduced(&self) -> Option<Unreduced> {
        self.small().map(|(n, d)| Unreduced(n, d))
    }

    #[inline]
    fn reduced(fraction: Unreduced) -> Option<Self> {
        let (n, d) = fraction.lowest_terms();
        (n != i64::MIN).then_some(Self(Small(n, d)))
    }

    #[inline]
    fn from_lowest_terms(numerator: i128, denominator: i128) -> Self {
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (Ok(n), Ok(d)) if n != i64::MIN => Self(Small(n, d)),
            _ => Self::oversized(numerator, denominator),
        }
    }

    #[cold]
    fn oversized(numerator: i128, denominator: i128) -> Self {
        Self(Big(Arc::new(BigRational::new_raw(numerator.into(), denominator.into()))))
    }

    /// Knuth's sum (TAOCP 4.5.1), which keeps the arguments of each gcd small.
    fn add_fractions(&self, other: &Self) -> Self {
        if let Some(sum) = (|| Self::reduced(self.unreduced()?.plus(other.unreduced()?)?))() {
            return sum;
        }
        if let (Some((a, b)), Some((c, d))) = (self.small(), other.small()) {
            let common = gcd(b, d);
            let sum = wide(a, d / common) + wide(c, b / common);
            if common == 1 {
                return Self::from_lowest_terms(sum, wide(b, d));
            }
            let left = gcd((sum % i128::from(common)) as i64, common);
            return Self::from_lowest_terms(sum / i128::from(left), wide(b / common, d / left));
        }
        let ((a, b), (c, d)) = (self.to_big().into_raw(), other.to_big().into_raw());
        let common = big_gcd(&b, &d);
        let b = b / &common;
        let sum = a * (&d / &common) + c * &b;
        let left = big_gcd(&sum, &common);
        BigRational::new_raw(sum / &left, b * (d / left)).into()
    }

    fn multiply_fractions(&self, other: &Self) -> Self {
        if let Some(product) = (|| Self::reduced(self.unreduced()?.times(other.unreduced()?)?))() {
            return product;
        }
        if let (Some((a, b)), Some((c, d))) = (self.small(), other.small()) {
            let (g, h) = (gcd(a, d), gcd(c, b));
            return Self::from_lowest_terms(wide(a / g, c / h), wide(b / h, d / g));
        }
        let ((a, b), (c, d)) = (self.to_big().into_raw(), other.to_big().into_raw());
        let (g, h) = (big_gcd(&a, &d), big_gcd(&c, &b));
        BigRational::new_raw((a / &g) * (c / &h), (b / h) * (d / g)).into()
    }
}

#[inline]
fn wide(a: i64, b: i64) -> i128 {
    i128::from(a) * i128::from(b)
}

/// Lehmer's gcd (TAOCP 4.5.2), since the library's takes a pass over both numbers for each bit.
fn big_gcd(a: &BigInt, positive: &BigInt) -> BigInt {
    const LEADING_BITS: u64 = 61;
    if positive.is_one() {
        return BigInt::one();
    }
    let (mut u, mut v) = (positive.clone(), (a % positive).abs());
    while v.bits() > 0 {
        if let (Some(u), Some(v)) = (u.to_u64(), v.to_u64()) {
            return u.gcd(&v).into();
        }
        let leading = |n: &BigInt| (n >> (u.bits() - LEADING_BITS)).to_i64().unwrap_or(0);
        let (mut x, mut y) = (leading(&u), leading(&v));
        let (mut a, mut b, mut c, mut d) = (1, 0, 0, 1);
        while y + c != 0 && y + d != 0 {
            let q = (x + a) / (y + c);
            if q != (x + b) / (y + d) {
                break;
            }
            (a, b, c, d, x, y) = (c, d, a - q * c, b - q * d, y, x - q * y);
        }
        (u, v) = if b == 0 { (v.clone(), u % v) } else { (&u * a + &v * b, u * c + v * d) };
    }
    u
}

impl From<i64> for Rational {
    #[inline]
    fn from(value: i64) -> Self {
        Self::from_lowest_terms(value.into(), 1)
    }
}

impl From<BigInt> for Rational {
    fn from(value: BigInt) -> Self {
        BigRational::from_integer(value).into()
    }
}

impl From<BigRational> for Rational {
    fn from(value: BigRational) -> Self {
        match (value.numer().to_i64(), value.denom().to_i64()) {
            (Some(n), Some(d)) if n != i64::MIN => Self(Small(n, d)),
            _ => Self(Big(Arc::new(value))),
        }
    }
}

impl Add for &Rational {
    type Output = Rational;

    #[inline]
    fn add(self, other: Self) -> Rational {
        match (&self.0, &other.0) {
            (Small(a, 1), Small(b, 1)) => {
                Rational::from_lowest_terms(i128::from(*a) + i128::from(*b), 1)
            }
            (Small(0, _), _) => other.clone(),
            (_, Small(0, _)) => self.clone(),
            _ => self.add_fractions(other),
        }
    }
}

impl Sub for &Rational {
    type Output = Rational;

    #[inline]
    fn sub(self, other: Self) -> Rational {
        match (&self.0, &other.0) {
            (Small(a, 1), Small(b, 1)) => {
                Rational::from_lowest_terms(i128::from(*a) - i128::from(*b), 1)
            }
            _ => self + &-other,
        }
    }
}

impl Mul for &Rational {
    type Output = Rational;

    #[inline]
    fn mul(self, other: Self) -> Rational {
        match (&self.0, &other.0) {
            (Small(a, 1), Small(b, 1)) => Rational::from_lowest_terms(wide(*a, *b), 1),
            (Small(0, _), _) | (_, Small(0, _)) => Rational::ZERO,
            _ => self.multiply_fractions(other),
        }
    }
}

impl Neg for &Rational {
    type Output = Rational;

    #[inline]
    fn neg(self) -> Rational {
        match &self.0 {
            Small(n, d) => Rational(Small(-n, *d)),
            Big(big) => Rational(Big(Arc::new(-&**big))),
        }
    }
}

impl Neg for Rational {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        -&self
    }
}

macro_rules! by_value {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Rational {
            type Output = Rational;

            #[inline]
            fn $method(self, other: Rational) -> Rational {
                (&self).$method(&other)
            }
        }

        impl $operator<&Rational> for Rational {
            type Output = Rational;

            #[inline]
            fn $method(self, other: &Rational) -> Rational {
                (&self).$method(other)
            }
        }

        impl $operator<Rational> for &Rational {
            type Output = Rational;

            #[inline]
            fn $method(self, other: Rational) -> Rational {
                self.$method(&other)
            }
        }
    )*};
}

by_value!(Add add, Sub sub, Mul mul);

impl Ord for Rational {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Small(a, b), Small(c, d)) = (&self.0, &other.0) {
            return wide(*a, *d).cmp(&wide(*c, *b));
        }
        // Cross products, since the library's comparison recurses along a continued fraction.
        let ((a, b), (c, d)) = (self.to_big().into_raw(), other.to_big().into_raw());
        (a * d).cmp(&(c * b))
    }
}

impl PartialOrd for Rational {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Small(n, 1) => write!(f, "{n}"),
            Small(n, d) => write!(f, "{n}/{d}"),
            Big(big) => write!(f, "{big}"),
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests;
