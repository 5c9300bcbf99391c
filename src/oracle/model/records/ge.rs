//! A number is at least another.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "ge",
    parameters: &[Number, Number],
    yields: Yields::Formula,
    sorts: NUMERIC,
    evaluate: |values| truth(values.number(0)? >= values.number(1)?),
    lower: |circuit, nodes| circuit.relate(Relation::Bge, nodes),
    plant: Planting::AnyArguments,
};
