//! The greatest integer that is not above a real.

use super::real::*;

pub const RECORD: Record = Record {
    name: "floor",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Floor, values),
    lower: |circuit, nodes| circuit.relate(Relation::Floor, nodes),
    plant: Planting::AnyArguments,
};
