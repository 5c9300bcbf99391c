//! Numerals as an interval library prints them: decimals that stand for the nearest binary64
//! number, and hexadecimal floats.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Float, Zero};

use super::error::{MAX_EXPONENT, SyntaxProblem};
use super::numeral;

/// The binary64 number nearest to a decimal.
pub(super) fn nearest(decimal: &str) -> Result<BigRational, SyntaxProblem> {
    let value = decimal.parse::<f64>().ok().filter(|value| value.is_finite());
    let (mantissa, exponent, _) = value.ok_or(SyntaxProblem::FloatTooLarge)?.integer_decode();
    Ok(dyadic(mantissa.into(), exponent.into()))
}

/// The hexadecimal float at the start of a text, such as `0x1.8p-3`: its length and exact value.
/// With neither a fraction nor an exponent it is an integer, and is not read here.
pub(super) fn hexadecimal(text: &str) -> Option<(usize, Result<BigRational, SyntaxProblem>)> {
    fn digits(text: &str, radix: u32) -> (&str, &str) {
        text.split_at(text.find(|c: char| !c.is_digit(radix)).unwrap_or(text.len()))
    }
    let (whole, after_whole) = digits(text.strip_prefix("0x").or(text.strip_prefix("0X"))?, 16);
    let (fraction, rest) =
        after_whole.strip_prefix('.').map_or(("", after_whole), |it| digits(it, 16));
    let power = rest.strip_prefix(['p', 'P']).and_then(|signed| {
        let (size, rest) = digits(signed.strip_prefix(['+', '-']).unwrap_or(signed), 10);
        (!size.is_empty()).then(|| (&signed[..signed.len() - rest.len()], rest))
    });
    let (exponent, rest) = power.or((!fraction.is_empty()).then_some(("0", rest)))?;
    let value = numeral::integer(&[whole, fraction].concat(), 16).and_then(|mantissa| {
        let exponent = exponent.parse::<i32>().ok().filter(|it| it.unsigned_abs() <= MAX_EXPONENT);
        Ok(dyadic(
            mantissa,
            exponent.ok_or(SyntaxProblem::ExponentTooLarge)? - 4 * fraction.len() as i32,
        ))
    });
    Some((text.len() - rest.len(), value))
}

/// `mantissa`·2^`exponent`, reduced without a greatest common divisor, which is slow.
fn dyadic(mantissa: BigInt, exponent: i32) -> BigRational {
    let Some(zeros) = mantissa.trailing_zeros() else { return BigRational::zero() };
    let exponent = i64::from(exponent) + zeros as i64;
    BigRational::new_raw(
        (mantissa >> zeros) << exponent.max(0),
        BigInt::from(1) << (-exponent).max(0),
    )
}
