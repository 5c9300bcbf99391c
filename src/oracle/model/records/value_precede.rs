//! In an array, the second of two constants occurs only after the first has.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "value_precede",
    parameters: &[Constant, Constant, Array(&Simple)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let (earlier, later) = values.pair()?;
    truth(precedes(&earlier, &later, &values.numbers(2)?))
}

pub fn precedes<T: PartialEq>(earlier: &T, later: &T, array: &[T]) -> bool {
    array.iter().position(|it| it == later).is_none_or(|first| array[..first].contains(earlier))
}

fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let (earlier, later) = nodes.pair()?;
    let mut has_occurred = circuit.number(0);
    let mut conditions = Vec::new();
    for number in nodes.array(2)? {
        let is_later = circuit.apply(Relation::Beq, &[number, later]);
        conditions.push(circuit.apply(Relation::Bimpl, &[is_later, has_occurred]));
        let is_earlier = circuit.apply(Relation::Beq, &[number, earlier]);
        has_occurred = circuit.any(vec![has_occurred, is_earlier]);
    }
    Ok(circuit.all(conditions))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let numbers = planter.array(0);
    let a = planter.often_among(&numbers);
    let b = planter.often_among(&numbers);
    let b = if a == b { a + 1 } else { b };
    let (earlier, later) = if precedes(&a, &b, &numbers) { (a, b) } else { (b, a) };
    vec![Expr::int(earlier), Expr::int(later), Expr::integers(numbers)]
}
