//! The decimal logarithm of a positive number.

use super::real::*;

pub const RECORD: Record = Record {
    name: "log10",
    parameters: &[Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Log10, values),
    lower,
    plant: Planting::With(|planter| vec![Expr::int(10i64.pow(planter.below(4) as u32))]),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let x = confined(circuit, nodes.node(0)?, &[(Relation::Bgt, 0)], 1);
    Ok(circuit.apply(Relation::Log, &[x]))
}
