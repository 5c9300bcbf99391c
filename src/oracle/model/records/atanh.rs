//! The inverse of the hyperbolic tangent, between -1 and 1: ln((1 + x)/(1 - x))/2.

use super::real::*;

pub const RECORD: Record = Record {
    name: "atanh",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Atanh, values),
    lower,
    plant: Planting::With(|_| vec![Expr::int(0)]),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let x = confined(circuit, nodes.node(0)?, &[(Relation::Bgt, -1), (Relation::Blt, 1)], 0);
    let one = circuit.number(1);
    let parts = [Relation::Plus, Relation::Minus].map(|it| circuit.apply(it, &[one, x]));
    let ratio = circuit.apply(Relation::Div, &parts);
    let logarithm = circuit.apply(Relation::Ln, &[ratio]);
    Ok(with(circuit, Relation::Div, logarithm, 2))
}
