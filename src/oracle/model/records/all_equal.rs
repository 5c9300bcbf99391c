//! All the numbers of an array are equal.

use super::prelude::*;

pub const RECORD: Record = Record {
    name: "all_equal",
    parameters: &[Array(&Simple)],
    yields: Yields::Global,
    sorts: INTEGER,
    evaluate: |values| truth(values.numbers(0)?.is_sorted_by(|a, b| a == b)),
    lower: |circuit, nodes| Ok(circuit.chain(Relation::Beq, &nodes.array(0)?)),
    plant: Planting::With(plant),
};

fn plant(planter: &mut Planter) -> Vec<Expr> {
    vec![Expr::integers(vec![planter.value(); planter.length(0)])]
}
