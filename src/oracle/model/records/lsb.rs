//! The position, from 0, of the lowest bit of a positive integer.

use super::bits::integer;
use super::prelude::*;

pub const RECORD: Record = Record {
    name: "lsb",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::AnyArguments,
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let integer = integer(values, 0)?;
    integer.find_one(0).filter(|_| *integer > 0).map(Rational::from).ok_or(NoValue::Undefined)
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let integer = nodes.node(0)?;
    let mut divides = Vec::new();
    for position in 1..circuit.width(integer)? {
        let factors = [circuit.power_of_two(position), circuit.shifted_right(integer, position)];
        let multiple = circuit.apply(Relation::Times, &factors);
        divides.push(circuit.apply(Relation::Beq, &[integer, multiple]));
    }
    circuit.needs_at_least(integer, 1);
    Ok(circuit.sum(divides))
}
