//! The sum of an array of numbers.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "sum",
    parameters: &[Array(&Number)],
    yields: Yields::Number,
    sorts: NUMERIC,
    evaluate: |values| Ok(values.numbers(0)?.into_iter().sum()),
    lower: |circuit, nodes| Ok(circuit.sum(nodes.array(0)?)),
    plant: Planting::AnyArguments,
};
