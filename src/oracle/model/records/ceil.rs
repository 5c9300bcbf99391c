//! The least integer that is not below a real.

use super::real::*;

pub const RECORD: Record = Record {
    name: "ceil",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Ceil, values),
    lower: |circuit, nodes| circuit.relate(Relation::Ceil, nodes),
    plant: Planting::AnyArguments,
};
