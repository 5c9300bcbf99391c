//! The inverse of the hyperbolic sine: ln(x + √(x² + 1)).

use super::real::*;

pub const RECORD: Record = Record {
    name: "asinh",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Asinh, values),
    lower,
    plant: Planting::With(|_| vec![Expr::int(0)]),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let x = nodes.node(0)?;
    let square = circuit.apply(Relation::Square, &[x]);
    let radicand = with(circuit, Relation::Plus, square, 1);
    let root = circuit.apply(Relation::Sqrt, &[radicand]);
    let sum = circuit.apply(Relation::Plus, &[x, root]);
    Ok(circuit.apply(Relation::Ln, &[sum]))
}
