//! The square of a real.

use super::real::*;

pub const RECORD: Record = Record {
    name: "sqr",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Square, values),
    lower: |circuit, nodes| circuit.relate(Relation::Square, nodes),
    plant: Planting::AnyArguments,
};
