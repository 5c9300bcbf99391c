//! The number of bits that are set in a natural number.

use super::bits::integer;
use super::prelude::*;

pub const RECORD: Record = Record {
    name: "popcount",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: INTEGER,
    evaluate: |values| integer(values, 0)?.count_ones().map(Rational::from).ok_or(NoValue::Undefined),
    lower,
    plant: Planting::AnyArguments,
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let integer = nodes.node(0)?;
    let bits = (0..circuit.width(integer)?).map(|it| circuit.bit(integer, it)).collect();
    circuit.needs_at_least(integer, 0);
    Ok(circuit.sum(bits))
}
