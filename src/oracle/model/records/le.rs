//! A number is at most another.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "le",
    parameters: &[Number, Number],
    yields: Yields::Formula,
    sorts: NUMERIC,
    evaluate: |values| truth(values.number(0)? <= values.number(1)?),
    lower: |circuit, nodes| circuit.relate(Relation::Ble, nodes),
    plant: Planting::AnyArguments,
};
