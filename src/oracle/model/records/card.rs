//! Exactly so many formulas of an array hold.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "card",
    parameters: &[Constant, Array(&Truth)],
    yields: Yields::Formula,
    sorts: LOGICAL,
    evaluate: |values| truth(*values.number(0)? == values.numbers(1)?.into_iter().sum::<Rational>()),
    lower,
    plant: Planting::With(plant),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
let count = circuit.sum(nodes.array(1)?);
Ok(circuit.apply(Relation::Beq, &[nodes.node(0)?, count]))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let truths: Vec<i64> = (0..planter.length(1)).map(|_| planter.within(0..=1)).collect();
    vec![Expr::int(truths.iter().sum()), Expr::integers(truths)]
}
