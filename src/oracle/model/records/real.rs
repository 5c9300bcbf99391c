//! What the records of real functions share.

pub use super::prelude::*;
pub use crate::reference::meaning::function::Function;

/// Enough bits to hold a rational value that is a few times longer than its arguments.
const SPARE_BITS: u32 = 256;

/// The value of a function at the arguments, where it is rational.
pub fn exactly(function: Function, values: Values) -> Result<Rational, NoValue> {
    let arguments = (0..function.arity()).map(|position| values.number(position));
    let arguments = arguments.collect::<Result<Vec<_>, _>>()?;
    let bits = |it: &&Rational| it.numer().significant_bits() + it.denom().significant_bits();
    let bits = arguments.iter().map(bits).fold(SPARE_BITS, u32::saturating_add);
    let value =
        function.at(&arguments, Some(bits).filter(|&it| it < 1 << 16).ok_or(NoValue::TooLarge)?);
    match value.as_point().and_then(|point| point.rational()) {
        Some(exact) => Ok(exact.into_owned()),
        None if value.is_empty() => Err(NoValue::Undefined),
        None if function == Function::Pown => Err(NoValue::TooLarge),
        None => Err(NoValue::Irrational),
    }
}

/// The value of a pseudo-term on a node and a number.
pub fn with(
    circuit: &mut Lowering,
    relation: Relation,
    node: Node,
    number: impl Into<Rational>,
) -> Node {
    let number = circuit.number(number);
    circuit.apply(relation, &[node, number])
}

/// An operand that must pass each comparison. `fallback` is a number that does.
pub fn confined(
    circuit: &mut Lowering,
    operand: Node,
    limits: &[(Relation, i64)],
    fallback: i64,
) -> Node {
    let tests = limits.iter().map(|&(comparison, limit)| with(circuit, comparison, operand, limit));
    let tests = tests.collect();
    let is_inside = circuit.all(tests);
    circuit.guarded(is_inside, operand, fallback)
}
