//! The exponential.

use super::real::*;

pub const RECORD: Record = Record {
    name: "exp",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Exp, values),
    lower: |circuit, nodes| circuit.relate(Relation::Exp, nodes),
    plant: Planting::With(|_| vec![Expr::int(0)]),
};
