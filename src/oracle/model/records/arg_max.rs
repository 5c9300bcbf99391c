//! An index, which counts from 1, is the first at which an array has its greatest number.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "arg_max",
    parameters: &[Array(&Simple), Simple],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let numbers = values.numbers(0)?;
    let greatest = numbers.iter().max();
    let first = numbers.iter().position(|number| Some(number) == greatest);
    truth(first.is_some() && first == position(values.number(1)?, numbers.len()))
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let numbers = nodes.array(0)?;
    let Some(greatest) = circuit.fold(Relation::Max, numbers.clone()) else {
        return Ok(circuit.number(0));
    };
    Ok(circuit.is_first_index(nodes.node(1)?, &numbers, greatest))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let numbers = planter.array(1);
    let before = numbers.iter().take_while(|&it| Some(it) != numbers.iter().max()).count();
    vec![Expr::integers(numbers), Expr::int(before as i64 + 1)]
}
