//! A number is one of some constants.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "member",
    parameters: &[Simple, Array(&Constant)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate: |values| truth(values.numbers(1)?.contains(&values.number(0)?)),
    lower,
    plant: Planting::With(plant),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
let number = nodes.node(0)?;
let matches = nodes.array(1)?.into_iter().map(|it| circuit.apply(Relation::Beq, &[number, it]));
let matches = matches.collect();
Ok(circuit.any(matches))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
let count = planter.length(1);
let values = planter.any_values(count);
vec![Expr::int(values[planter.below(count)]), Expr::integers(values)]
}
