//! A number is the least of an array. An empty array has none.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "minimum",
    parameters: &[Simple, Array(&Simple)],
    yields: Yields::Global,
    sorts: NUMERIC,
    evaluate: |values| truth(values.numbers(1)?.into_iter().min() == Some(values.number(0)?)),
    lower,
    plant: Planting::With(plant),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let Some(least) = circuit.fold(Relation::Min, nodes.array(1)?) else {
        return Ok(circuit.number(0));
    };
    Ok(circuit.apply(Relation::Beq, &[nodes.node(0)?, least]))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let numbers = planter.array(1);
    let least = numbers.iter().copied().fold(numbers[0], i64::min);
    vec![Expr::int(least), Expr::integers(numbers)]
}
