//! An array has exactly so many different numbers.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "nvalue",
    parameters: &[Simple, Array(&Simple)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate,
    lower,
    plant: Planting::With(plant),
};

fn evaluate(values: Values) -> Result<Rational, NoValue> {
    let different: FxHashSet<_> = values.numbers(1)?.into_iter().collect();
    truth(*values.number(0)? == different.len())
}

/// Counts the elements that differ from all those before them.
fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let numbers = nodes.array(1)?;
    let mut firsts = Vec::new();
    for (at, &number) in numbers.iter().enumerate() {
        let is_repeat = circuit.contains(&numbers[..at], number);
        firsts.push(circuit.apply(Relation::Bnot, &[is_repeat]));
    }
    let count = circuit.sum(firsts);
    Ok(circuit.apply(Relation::Beq, &[nodes.node(0)?, count]))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let numbers = planter.array(0);
    vec![Expr::int(distinct(numbers.clone()).len() as i64), Expr::integers(numbers)]
}
