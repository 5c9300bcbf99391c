//! The tangent of an angle whose cosine is not 0.

use super::real::*;

pub const RECORD: Record = Record {
    name: "tan",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Tan, values),
    lower,
    plant: Planting::With(|_| vec![Expr::int(0)]),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let x = nodes.node(0)?;
    let cosine = circuit.apply(Relation::Cos, &[x]);
    let is_off_pole = with(circuit, Relation::Bdif, cosine, 0);
    let x = circuit.guarded(is_off_pole, x, 0);
    Ok(circuit.apply(Relation::Tan, &[x]))
}
