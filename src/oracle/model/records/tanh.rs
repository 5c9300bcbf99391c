//! The hyperbolic tangent.

use super::real::*;

pub const RECORD: Record = Record {
    name: "tanh",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Tanh, values),
    lower: |circuit, nodes| circuit.relate(Relation::Tanh, nodes),
    plant: Planting::With(|_| vec![Expr::int(0)]),
};
