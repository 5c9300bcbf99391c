//! At most so many numbers of an array equal a constant.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "at_most",
    parameters: &[Constant, Array(&Simple), Constant],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    truth(*values.number(0)? >= occurrences(&values.numbers(1)?, &values.number(2)?))
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let count = circuit.count(&nodes.array(1)?, nodes.node(2)?);
    Ok(circuit.apply(Relation::Bge, &[nodes.node(0)?, count]))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let numbers = planter.array(0);
    let wanted = planter.often_among(&numbers);
    let count = occurrences(&numbers, &wanted) as i64;
    vec![Expr::int(count + planter.within(0..=1)), Expr::integers(numbers), Expr::int(wanted)]
}
