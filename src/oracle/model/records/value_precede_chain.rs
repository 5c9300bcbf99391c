//! In an array, each of some constants occurs only after the one before it has.

use super::prelude::*;
use super::value_precede::precedes;

pub const RECORD: Record = Record {
    name: "value_precede_chain",
    parameters: &[Array(&Constant), Array(&Simple)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let numbers = values.numbers(1)?;
    truth(values.numbers(0)?.is_sorted_by(|earlier, later| precedes(earlier, later, &numbers)))
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let mut conditions = Vec::new();
    for pair in nodes.array(0)?.windows(2) {
        let arguments = [pair[0].into(), pair[1].into(), nodes.array(1)?.into()];
        conditions.push(circuit.call(Op::ValuePrecede, arguments)?);
    }
    Ok(circuit.all(conditions))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let numbers = planter.array(1);
    let mut chain = distinct((0..3).map(|_| planter.often_among(&numbers)).collect());
    chain.sort_by_key(|value| numbers.iter().take_while(|&it| it != value).count());
    vec![Expr::integers(chain), Expr::integers(numbers)]
}
