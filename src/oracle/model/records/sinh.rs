//! The hyperbolic sine.

use super::real::*;

pub const RECORD: Record = Record {
    name: "sinh",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Sinh, values),
    lower: |circuit, nodes| circuit.relate(Relation::Sinh, nodes),
    plant: Planting::With(|_| vec![Expr::int(0)]),
};
