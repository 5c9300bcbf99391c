//! An array has a number in it exactly so many times.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "count",
    parameters: &[Array(&Simple), Simple, Simple],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    truth(*values.number(2)? == occurrences(&values.numbers(0)?, &values.number(1)?))
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let count = circuit.count(&nodes.array(0)?, nodes.node(1)?);
    Ok(circuit.apply(Relation::Beq, &[nodes.node(2)?, count]))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let numbers = planter.array(0);
    let wanted = planter.often_among(&numbers);
    let count = occurrences(&numbers, &wanted) as i64;
    vec![Expr::integers(numbers), Expr::int(wanted), Expr::int(count)]
}
