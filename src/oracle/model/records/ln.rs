//! The natural logarithm of a positive number.

use super::real::*;

pub const RECORD: Record = Record {
    name: "ln",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Ln, values),
    lower,
    plant: Planting::With(|_| vec![Expr::int(1)]),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let x = confined(circuit, nodes.node(0)?, &[(Relation::Bgt, 0)], 1);
    Ok(circuit.apply(Relation::Ln, &[x]))
}
