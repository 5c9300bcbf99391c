//! The distance of the point (x, y) from the origin.

use super::real::*;

pub const RECORD: Record = Record {
    name: "hypot",
    parameters: &[Number, Number],
    yields: Yields::Number,
    sorts: REAL,
    evaluate: |values| exactly(Function::Hypot, values),
    lower,
    plant: Planting::With(|planter| {
        let scale = planter.value();
        vec![Expr::int(3 * scale), Expr::int(4 * scale)]
    }),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let (x, y) = nodes.pair()?;
    let squares = [x, y].map(|it| circuit.apply(Relation::Square, &[it]));
    let sum = circuit.apply(Relation::Plus, &squares);
    Ok(circuit.apply(Relation::Sqrt, &[sum]))
}
