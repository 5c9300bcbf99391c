//! The sine of an angle in radians.

use super::real::*;

pub const RECORD: Record = Record {
    name: "sin",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Sin, values),
    lower: |circuit, nodes| circuit.relate(Relation::Sin, nodes),
    plant: Planting::With(|_| vec![Expr::int(0)]),
};
