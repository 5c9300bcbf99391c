//! The angle from -π/2 to π/2 that has this sine.

use super::real::*;

pub const RECORD: Record = Record {
    name: "asin",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Asin, values),
    lower,
    plant: Planting::With(|_| vec![Expr::int(0)]),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let x = confined(circuit, nodes.node(0)?, &[(Relation::Bge, -1), (Relation::Ble, 1)], 0);
    Ok(circuit.apply(Relation::Arcsin, &[x]))
}
