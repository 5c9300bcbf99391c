//! A product and a sum, x·y + z.

use super::real::*;

pub const RECORD: Record = Record {
    name: "fma",
    parameters: &[Number, Number, Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Fma, values),
    lower,
    plant: Planting::AnyArguments,
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let (x, y) = nodes.pair()?;
    let product = circuit.apply(Relation::Times, &[x, y]);
    Ok(circuit.apply(Relation::Plus, &[product, nodes.node(2)?]))
}
