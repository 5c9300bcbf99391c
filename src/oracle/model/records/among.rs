//! So many numbers of an array are among some constants.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "among",
    parameters: &[Simple, Array(&Simple), Array(&Constant)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let wanted: FxHashSet<_> = values.numbers(2)?.into_iter().collect();
    let count = values.numbers(1)?.into_iter().filter(|it| wanted.contains(it)).count();
    truth(*values.number(0)? == count)
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let wanted = nodes.array(2)?;
    let hits = nodes.array(1)?.into_iter().map(|it| circuit.contains(&wanted, it)).collect();
    let count = circuit.sum(hits);
    Ok(circuit.apply(Relation::Beq, &[nodes.node(0)?, count]))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let numbers = planter.array(0);
    let wanted = distinct(planter.array(0));
    let count = numbers.iter().filter(|it| wanted.contains(it)).count();
    vec![Expr::int(count as i64), Expr::integers(numbers), Expr::integers(wanted)]
}
