//! What the records share.

use rug::Integer;
pub use rug::Rational;
use rug::ops::Pow;
pub use rustc_hash::FxHashSet;

pub use super::arrays::*;
pub use crate::oracle::model::Parameter::*;
pub use crate::oracle::model::lowering::Nodes;
pub use crate::oracle::model::point::Values;
pub use crate::oracle::model::record::*;
pub use crate::oracle::model::{Expr, Lowering, Op, Planter, Sort};
pub use crate::reference::kernel::circuit::Node;
pub use crate::syntax::Relation;

/// The most bits in a power that is computed exactly.
const MOST_POWER_BITS: u64 = 1 << 20;

/// The elements of two arrays that must be equally long, side by side.
pub fn zipped<A, B>(a: Vec<A>, b: Vec<B>) -> Result<impl Iterator<Item = (A, B)>, NoValue> {
    (a.len() == b.len()).then(|| a.into_iter().zip(b)).ok_or(UNEQUAL_LENGTHS)
}

/// Each element, with each one after it.
pub fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    items.iter().enumerate().flat_map(|(at, a)| items[at + 1..].iter().map(move |b| (a, b)))
}

/// The first argument over the second.
pub fn quotient(values: Values) -> Result<Rational, NoValue> {
    let (dividend, divisor) = values.pair()?;
    (*divisor != 0).then(|| (dividend / divisor).into()).ok_or(NoValue::Undefined)
}

/// What a division of the first argument by the second leaves over.
pub fn remainder(division: Op, values: Values) -> Result<Rational, NoValue> {
    let (dividend, divisor) = values.pair()?;
    Ok(dividend - (division.record().evaluate)(values)? * divisor)
}

pub fn lower_remainder(
    division: Op,
    circuit: &mut Lowering,
    nodes: &Nodes,
) -> Result<Node, NoValue> {
    let (dividend, divisor) = nodes.pair()?;
    let quotient = circuit.call(division, [dividend.into(), divisor.into()])?;
    let multiple = circuit.apply(Relation::Times, &[divisor, quotient]);
    Ok(circuit.apply(Relation::Minus, &[dividend, multiple]))
}

/// A power with an exponent that is not negative, where 0⁰ is 1.
pub fn exact_power(base: &Rational, exponent: &Integer) -> Result<Rational, NoValue> {
    let bits = base.numer().significant_bits().max(base.denom().significant_bits());
    if bits <= 1 && *exponent > 0 {
        return Ok(if exponent.is_odd() { base.clone() } else { base.clone().abs() });
    }
    let exponent =
        exponent.to_u32().filter(|&it| u64::from(it) * u64::from(bits) <= MOST_POWER_BITS);
    Ok(base.clone().pow(exponent.ok_or(NoValue::TooLarge)?))
}
