//! The absolute value of a number.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "abs",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: NUMERIC,
    evaluate: |values| Ok(values.number(0)?.clone().abs()),
    lower: |circuit, nodes| circuit.relate(Relation::Abs, nodes),
    plant: Planting::AnyArguments,
};
