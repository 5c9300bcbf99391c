//! The greater of two numbers.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "max",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: NUMERIC,
    evaluate: |values| Ok(values.number(0)?.max(values.number(1)?).clone()),
    lower: |circuit, nodes| circuit.relate(Relation::Max, nodes),
    plant: Planting::AnyArguments,
};
