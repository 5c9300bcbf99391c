//! A constant times a number.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "scale",
    parameters: &[Constant, Number],
    yields: Yields::Number,
    sorts: NUMERIC,
    evaluate: |values| Ok((values.number(0)? * values.number(1)?).into()),
    lower: |circuit, nodes| circuit.relate(Relation::Times, nodes),
    plant: Planting::AnyArguments,
};
