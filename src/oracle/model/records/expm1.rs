//! The exponential, less 1.

use super::real::*;

pub const RECORD: Record = Record {
    name: "expm1",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Expm1, values),
    lower,
    plant: Planting::With(|_| vec![Expr::int(0)]),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let power = circuit.relate(Relation::Exp, nodes)?;
    Ok(with(circuit, Relation::Minus, power, 1))
}
