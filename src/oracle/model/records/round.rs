//! The nearest integer. A tie goes away from zero.

use super::real::*;

pub const RECORD: Record = Record {
    name: "round",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Round, values),
    lower,
    plant: Planting::AnyArguments,
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let x = nodes.node(0)?;
    let sign = circuit.call(Op::Sign, [x.into()])?;
    let push = with(circuit, Relation::Div, sign, 2);
    let pushed = circuit.apply(Relation::Plus, &[x, push]);
    circuit.call(Op::Trunc, [pushed.into()])
}
