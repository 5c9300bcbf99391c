//! The angle from 0 to π that has this cosine.

use super::real::*;

pub const RECORD: Record = Record {
    name: "acos",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Acos, values),
    lower,
    plant: Planting::With(|_| vec![Expr::int(1)]),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let x = confined(circuit, nodes.node(0)?, &[(Relation::Bge, -1), (Relation::Ble, 1)], 1);
    Ok(circuit.apply(Relation::Arccos, &[x]))
}
