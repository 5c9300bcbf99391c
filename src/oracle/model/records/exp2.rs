//! 2 to a real power.

use super::real::*;

pub const RECORD: Record = Record {
    name: "exp2",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Exp2, values),
    lower,
    plant: Planting::AnyArguments,
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let base = circuit.number(2);
    circuit.call(Op::RealPow, [base.into(), nodes.node(0)?.into()])
}
