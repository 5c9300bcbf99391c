//! The position, from 0, of the highest bit of a positive integer.

use super::bits::integer;
use super::prelude::*;

pub const RECORD: Record = Record {
    name: "msb",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::AnyArguments,
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let integer = integer(values, 0)?;
    (*integer > 0).then(|| (integer.significant_bits() - 1).into()).ok_or(NoValue::Undefined)
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let integer = nodes.node(0)?;
    let mut reached = Vec::new();
    for position in 1..circuit.width(integer)? {
        let power = circuit.power_of_two(position);
        reached.push(circuit.apply(Relation::Bge, &[integer, power]));
    }
    circuit.needs_at_least(integer, 1);
    Ok(circuit.sum(reached))
}
