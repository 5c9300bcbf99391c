//! The second array is the first in increasing order.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "sort",
    parameters: &[Array(&Simple), Array(&Simple)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate: |values| truth(sorted(values.numbers(0)?) == values.numbers(1)?),
    lower,
    plant: Planting::With(plant),
};

/// A network that sorts by insertion.
fn lower(circuit: &mut Lowering, nodes: &Nodes) -> Result<Node, NoValue> {
    let (numbers, given) = (nodes.array(0)?, nodes.array(1)?);
    if numbers.len() != given.len() {
        return Ok(circuit.number(0));
    }
    let mut ordered: Vec<Node> = Vec::new();
    for mut carried in numbers {
        for place in &mut ordered {
            let both = [*place, carried];
            *place = circuit.apply(Relation::Min, &both);
            carried = circuit.apply(Relation::Max, &both);
        }
        ordered.push(carried);
    }
    let mut conditions = vec![circuit.chain(Relation::Ble, &given)];
    conditions
        .extend(given.into_iter().zip(ordered).map(|(a, b)| circuit.apply(Relation::Beq, &[a, b])));
    Ok(circuit.all(conditions))
}

fn plant(planter: &mut Planter) -> Vec<Expr> {
    let numbers = planter.array(0);
    vec![Expr::integers(numbers.clone()), Expr::integers(sorted(numbers))]
}
