//! The inverse of the hyperbolic cosine, from 1 on: ln(x + √(x² - 1)).

use super::real::*;

pub const RECORD: Record = Record {
    name: "acosh",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Acosh, values),
    lower,
    plant: Planting::With(|_| vec![Expr::int(1)]),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let x = confined(circuit, nodes.node(0)?, &[(Relation::Bge, 1)], 1);
    let square = circuit.apply(Relation::Square, &[x]);
    let radicand = with(circuit, Relation::Minus, square, 1);
    let root = circuit.apply(Relation::Sqrt, &[radicand]);
    let sum = circuit.apply(Relation::Plus, &[x, root]);
    Ok(circuit.apply(Relation::Ln, &[sum]))
}
