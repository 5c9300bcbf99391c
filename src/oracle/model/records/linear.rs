//! The sum of the products of some coefficients and as many numbers.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "linear",
    parameters: &[Array(&Constant), Array(&Simple)],
    yields: Yields::Number,
    sorts: NUMERIC,
    evaluate,
    lower,
    plant: Planting::AnyArguments,
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
let pairs = zipped(values.numbers(0)?, values.numbers(1)?)?;
Ok(pairs.map(|(coefficient, number)| Rational::from(coefficient * number)).sum())
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
let pairs = zipped(nodes.array(0)?, nodes.array(1)?)?;
let products = pairs.map(|(a, b)| circuit.apply(Relation::Times, &[a, b])).collect();
Ok(circuit.sum(products))
}
