//! The product of two numbers.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "mul",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: NUMERIC,
    evaluate: |values| Ok((values.number(0)? * values.number(1)?).into()),
    lower: |circuit, nodes| circuit.relate(Relation::Times, nodes),
    plant: Planting::AnyArguments,
};
