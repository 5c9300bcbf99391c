//! A number is the greatest of an array. An empty array has none.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "maximum",
    parameters: &[Simple, Array(&Simple)],
    yields: Yields::Global,
    sorts: NUMERIC,
    evaluate: |values| truth(values.numbers(1)?.into_iter().max() == Some(values.number(0)?)),
    lower,
    plant: Planting::With(plant),
};

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let Some(greatest) = circuit.fold(Relation::Max, nodes.array(1)?) else {
        return Ok(circuit.number(0));
    };
    Ok(circuit.apply(Relation::Beq, &[nodes.node(0)?, greatest]))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let numbers = planter.array(1);
    let greatest = numbers.iter().copied().fold(numbers[0], i64::max);
    vec![Expr::int(greatest), Expr::integers(numbers)]
}
