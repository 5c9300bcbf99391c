//! The opposite of a number.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "neg",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: NUMERIC,
    evaluate: |values| Ok(-values.number(0)?.clone()),
    lower: |circuit, nodes| circuit.relate(Relation::Uminus, nodes),
    plant: Planting::AnyArguments,
};
