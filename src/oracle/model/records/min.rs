//! The lesser of two numbers.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "min",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: NUMERIC,
    evaluate: |values| Ok(values.number(0)?.min(values.number(1)?).clone()),
    lower: |circuit, nodes| circuit.relate(Relation::Min, nodes),
    plant: Planting::AnyArguments,
};
