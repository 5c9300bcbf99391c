//! Each number of an array is less than the next.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "strictly_increasing",
    parameters: &[Array(&Simple)],
    yields: Yields::Global,
    sorts: NUMERIC,
    evaluate: |values| truth(values.numbers(0)?.is_sorted_by(|a, b| a < b)),
    lower: |circuit, nodes| Ok(circuit.chain(Relation::Blt, &nodes.array(0)?)),
    plant: Planting::With(plant),
};

fn plant(planter: &mut Planter) -> Vec<Expr> {
    vec![Expr::integers(distinct(planter.array(0)))]
}
