//! The square root of a number that is not negative.

use super::real::*;

pub const RECORD: Record = Record {
    name: "sqrt",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Sqrt, values),
    lower,
    plant: Planting::With(|planter| vec![Expr::int(planter.value().pow(2))]),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let x = confined(circuit, nodes.node(0)?, &[(Relation::Bge, 0)], 0);
    Ok(circuit.apply(Relation::Sqrt, &[x]))
}
