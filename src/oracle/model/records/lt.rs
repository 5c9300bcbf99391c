//! A number is less than another.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "lt",
    parameters: &[Number, Number],
    yields: Yields::Formula,
    sorts: NUMERIC,
    evaluate: |values| truth(values.number(0)? < values.number(1)?),
    lower: |circuit, nodes| circuit.relate(Relation::Blt, nodes),
    plant: Planting::AnyArguments,
};
