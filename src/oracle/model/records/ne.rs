//! Two numbers differ.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "ne",
    parameters: &[Number, Number],
    yields: Yields::Formula,
    sorts: NUMERIC,
    evaluate: |values| truth(values.number(0)? != values.number(1)?),
    lower: |circuit, nodes| circuit.relate(Relation::Bdif, nodes),
    plant: Planting::AnyArguments,
};
