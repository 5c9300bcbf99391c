//! An index, which counts from 1, is the first at which an array has its least number.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "arg_min",
    parameters: &[Array(&Simple), Simple],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let numbers = values.numbers(0)?;
    let least = numbers.iter().min();
    let first = numbers.iter().position(|number| Some(number) == least);
    truth(first.is_some() && first == position(values.number(1)?, numbers.len()))
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let numbers = nodes.array(0)?;
    let Some(least) = circuit.fold(Relation::Min, numbers.clone()) else {
        return Ok(circuit.number(0));
    };
    Ok(circuit.is_first_index(nodes.node(1)?, &numbers, least))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let numbers = planter.array(1);
    let before = numbers.iter().take_while(|&it| Some(it) != numbers.iter().min()).count();
    vec![Expr::integers(numbers), Expr::int(before as i64 + 1)]
}
