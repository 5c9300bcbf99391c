//! A number is greater than another.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "gt",
    parameters: &[Number, Number],
    yields: Yields::Formula,
    sorts: NUMERIC,
    evaluate: |values| truth(values.number(0)? > values.number(1)?),
    lower: |circuit, nodes| circuit.relate(Relation::Bgt, nodes),
    plant: Planting::AnyArguments,
};
