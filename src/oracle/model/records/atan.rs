//! The angle between -π/2 and π/2 that has this tangent.

use super::real::*;

pub const RECORD: Record = Record {
    name: "atan",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Atan, values),
    lower: |circuit, nodes| circuit.relate(Relation::Arctan, nodes),
    plant: Planting::With(|_| vec![Expr::int(0)]),
};
