//! The connectives, as truth tables, and what every relation that yields a boolean shares.

use super::{Construction, Deduction, Status};
use crate::engine::domain::Interval;
use crate::exact::Rational;
use crate::syntax::Relation;

/// A set of assignments. Assignment r gives argument i the value of bit i of r.
type Rows = u8;

/// The assignments in which each argument is 1.
const TRUE_AT: [Rows; 3] = [0b1010_1010, 0b1100_1100, 0b1111_0000];

#[inline]
fn solutions(relation: Relation) -> Rows {
    let [a, b, c] = TRUE_AT;
    let same = |x: Rows, y: Rows| !(x ^ y);
    match relation {
        Relation::Not => !a & !b & !c,
        Relation::Xor | Relation::Bnot => (a ^ b) & !c,
        Relation::Or => (a | b) & !c,
        Relation::And => a & b & !c,
        Relation::Impl => (!a | b) & !c,
        Relation::Equiv => same(a, b) & !c,
        Relation::Bxor => same(a, b ^ c),
        Relation::Bor => same(a, b | c),
        Relation::Band => same(a, b & c),
        Relation::Bimpl => same(a, !b | c),
        _ => same(a, same(b, c)),
    }
}

#[inline]
fn allowed(true_at: Rows, zero: bool, one: bool) -> Rows {
    (!true_at * Rows::from(zero)) | (true_at * Rows::from(one))
}

#[inline]
pub fn narrow(relation: Relation, arguments: &mut [Interval]) -> Status {
    let mut rows = solutions(relation);
    for (&argument, true_at) in arguments.iter().zip(TRUE_AT) {
        rows &=
            allowed(true_at, Interval::ZERO.is_subset(argument), Interval::ONE.is_subset(argument));
    }
    for (argument, true_at) in arguments.iter_mut().zip(TRUE_AT) {
        *argument = hull_of(rows & !true_at != 0, rows & true_at != 0);
    }
    Status::of(rows != 0, rows.is_power_of_two())
}

#[inline]
fn hull_of(zero: bool, one: bool) -> Interval {
    const HULLS: [Interval; 4] = [Interval::EMPTY, Interval::ZERO, Interval::ONE, Interval::UNIT];
    HULLS[usize::from(zero) + 2 * usize::from(one)]
}

pub fn construct(relation: Relation, fixed: &[Option<Rational>]) -> Construction {
    let mut rows = solutions(relation);
    for (value, true_at) in fixed.iter().zip(TRUE_AT) {
        if let Some(value) = value {
            rows &= allowed(true_at, value.is_zero(), value.is_one());
        }
    }
    if !rows.is_power_of_two() {
        return Construction::false_if(rows == 0);
    }
    let free = (0..fixed.len()).filter(|&at| fixed[at].is_none());
    Construction::all(free.map(|at| Deduction::Value(at, bit(rows & TRUE_AT[at] != 0))).collect())
}

pub fn bit(truth: bool) -> Rational {
    if truth { Rational::ONE } else { Rational::ZERO }
}

/// Narrows "`flag` is 1 if a condition holds, and else 0". Once the flag is known, `impose` narrows
/// the other arguments by the condition or by its negation.
#[inline(always)]
pub fn reify(
    flag: &mut Interval,
    can_hold: bool,
    can_fail: bool,
    impose: impl FnOnce(bool) -> Status,
) -> Status {
    let zero = can_fail & Interval::ZERO.is_subset(*flag);
    let one = can_hold & Interval::ONE.is_subset(*flag);
    *flag = hull_of(zero, one);
    match (zero, one) {
        (false, false) => Status::Failed,
        (true, true) => Status::Pending,
        _ if can_hold & can_fail => impose(one),
        _ => Status::Entailed,
    }
}

/// Whether a fixed flag is neither 0 nor 1.
pub fn is_not_boolean(flag: &Option<Rational>) -> bool {
    flag.as_ref().is_some_and(|flag| !flag.is_zero() && !flag.is_one())
}
