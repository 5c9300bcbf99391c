//! The difference of two numbers.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "sub",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: NUMERIC,
    evaluate: |values| Ok((values.number(0)? - values.number(1)?).into()),
    lower: |circuit, nodes| circuit.relate(Relation::Minus, nodes),
    plant: Planting::AnyArguments,
};
