//! An array, which may hold variables, has a number in it.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "contains",
    parameters: &[Array(&Simple), Simple],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate: |values| truth(values.numbers(0)?.contains(&values.number(1)?)),
    lower: |circuit, nodes| Ok(circuit.contains(&nodes.array(0)?, nodes.node(1)?)),
    plant: Planting::With(plant),
};

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let numbers = planter.array(1);
    let member = numbers[planter.below(numbers.len())];
    vec![Expr::integers(numbers), Expr::int(member)]
}
