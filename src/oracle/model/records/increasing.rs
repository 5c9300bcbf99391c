//! No number of an array is greater than the next.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "increasing",
    parameters: &[Array(&Simple)],
    yields: Yields::Global,
    sorts: NUMERIC,
    evaluate: |values| truth(values.numbers(0)?.is_sorted()),
    lower: |circuit, nodes| Ok(circuit.chain(Relation::Ble, &nodes.array(0)?)),
    plant: Planting::With(plant),
};

fn plant(planter: &mut Planter) -> Vec<Expr> {
    vec![Expr::integers(sorted(planter.array(0)))]
}
