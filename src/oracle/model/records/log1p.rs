//! The natural logarithm of 1 + x.

use super::real::*;

pub const RECORD: Record = Record {
    name: "log1p",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Log1p, values),
    lower,
    plant: Planting::With(|_| vec![Expr::int(0)]),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let sum = with(circuit, Relation::Plus, nodes.node(0)?, 1);
    circuit.call(Op::Ln, [sum.into()])
}
