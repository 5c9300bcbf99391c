//! The hyperbolic cosine.

use super::real::*;

pub const RECORD: Record = Record {
    name: "cosh",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Cosh, values),
    lower: |circuit, nodes| circuit.relate(Relation::Cosh, nodes),
    plant: Planting::With(|_| vec![Expr::int(0)]),
};
