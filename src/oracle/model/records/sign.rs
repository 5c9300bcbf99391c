//! The sign of a number: -1, 0 or 1.

use super::real::*;

pub const RECORD: Record = Record {
    name: "sign",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Sign, values),
    lower,
    plant: Planting::AnyArguments,
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let x = nodes.node(0)?;
    let sides = [Relation::Bgt, Relation::Blt].map(|it| with(circuit, it, x, 0));
    Ok(circuit.apply(Relation::Minus, &sides))
}
