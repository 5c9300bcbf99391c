//! The cube root of any real.

use super::real::*;

pub const RECORD: Record = Record {
    name: "cbrt",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Cbrt, values),
    lower: |circuit, nodes| Ok(with(circuit, Relation::Root, nodes.node(0)?, 3)),
    plant: Planting::With(|planter| vec![Expr::int(planter.value().pow(3))]),
};
