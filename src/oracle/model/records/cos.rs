//! The cosine of an angle in radians.

use super::real::*;

pub const RECORD: Record = Record {
    name: "cos",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Cos, values),
    lower: |circuit, nodes| circuit.relate(Relation::Cos, nodes),
    plant: Planting::With(|_| vec![Expr::int(0)]),
};
