//! A real without its fraction.

use super::real::*;

pub const RECORD: Record = Record {
    name: "trunc",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Trunc, values),
    lower,
    plant: Planting::AnyArguments,
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let x = nodes.node(0)?;
    let is_negative = with(circuit, Relation::Blt, x, 0);
    let [up, down] = [Relation::Ceil, Relation::Floor].map(|it| circuit.apply(it, &[x]));
    Ok(circuit.apply(Relation::If, &[is_negative, up, down]))
}
